/** A file whose numbers follow one another with nothing between, as in raw floats and .npy. */
import type { Samples } from '../data/survey';
import { withReader } from '../system/files';
import type { Encoding } from './sample-types';
import { decodeSamples, viewOf } from './sample-types';
import type { TraceFile } from './trace-file';

export interface PackedArray extends Encoding {
  path: string;
  start: number;
  traces: number;
  samples: number;
  /** Whether the trace index, not the sample index, varies fastest. */
  across: boolean;
}

export function packedReader(array: PackedArray): TraceFile['read'] {
  const { path, start, traces, samples, type } = array;
  return <Values extends Samples>(first: number, into: Values): Values =>
    withReader(path, (read) => {
      const decodeRun = (offset: number, run: Samples): void =>
        decodeSamples(array, viewOf(read(start + offset * type.bytes, run.length * type.bytes)), 0, run);
      if (!array.across) {
        decodeRun(first * samples, into);
        return into;
      }
      const row = new Float64Array(into.length / samples);
      for (let sample = 0; sample < samples; sample++) {
        decodeRun(sample * traces + first, row);
        for (let i = 0; i < row.length; i++) into[i * samples + sample] = row[i];
      }
      return into;
    });
}
