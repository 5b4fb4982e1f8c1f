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
  /** Of a volume that is stored across: its traces are then stored with the row varying fastest. */
  rows?: number;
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
      const { rows = 1 } = array;
      const count = into.length / samples;
      const columns = traces / rows;
      const slice = new Float64Array(rows > 1 ? traces : count);
      for (let sample = 0; sample < samples; sample++) {
        decodeRun(sample * traces + (rows > 1 ? 0 : first), slice);
        for (let i = 0; i < count; i++) {
          const stored = rows > 1 ? ((first + i) % columns) * rows + Math.floor((first + i) / columns) : i;
          into[i * samples + sample] = slice[stored];
        }
      }
      return into;
    });
}
