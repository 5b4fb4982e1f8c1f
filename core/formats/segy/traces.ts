/** Streams the headers and samples of SEG-Y and SU. */
import type { Samples } from '../../data/survey';
import { withReader } from '../../system/files';
import { decodeSamples, SAMPLE_TYPES, viewOf } from '../sample-types';
import type { HeaderField } from './headers';
import { TRACE_HEADER_BYTES } from './headers';
import type { TraceLayout } from './trace-layout';
import { traceStart } from './trace-layout';

/** Small enough to stay in the processor's cache. */
const CHUNK_BYTES = 2 ** 19;
/** Beyond this length it is quicker to read each header alone than to read the samples with it. */
const LONGEST_SKIMMED_TRACE = 24_000;
export const BATCH_TRACES = 256;

/** The headers of some consecutive traces. */
export interface HeaderBatch {
  first: number;
  count: number;
  /** Decodes one field of each into the start of `into`. A field at a time is several times quicker than a header at a time. */
  decode(field: HeaderField, into: Float64Array): Float64Array;
}

function decodeField(
  { byte, type }: HeaderField,
  view: DataView,
  starts: Int32Array,
  littleEndian: boolean,
  into: Float64Array,
): void {
  const offset = byte - 1;
  if (type === 'int32') {
    for (let i = 0; i < starts.length; i++) into[i] = view.getInt32(starts[i] + offset, littleEndian);
  } else if (type === 'int16') {
    for (let i = 0; i < starts.length; i++) into[i] = view.getInt16(starts[i] + offset, littleEndian);
  } else {
    const { decode } = SAMPLE_TYPES[type];
    for (let i = 0; i < starts.length; i++) into[i] = decode(view, starts[i] + offset, littleEndian);
  }
}

/** Visits the headers of the first `count` traces, at most `BATCH_TRACES` at a time. */
export function eachHeaderBatch(
  path: string,
  layout: TraceLayout,
  count: number,
  visit: (batch: HeaderBatch) => void,
): void {
  const traceBytes = layout.headerBytes + layout.samples * layout.type.bytes;
  const skips = traceBytes > LONGEST_SKIMMED_TRACE;
  const size = skips ? BATCH_TRACES : Math.min(BATCH_TRACES, Math.ceil(CHUNK_BYTES / traceBytes));
  const kept = Math.min(layout.headerBytes, 2 * TRACE_HEADER_BYTES);
  const gathered = new Uint8Array(skips ? size * kept : 0);
  const allStarts = new Int32Array(size);
  withReader(path, (read) => {
    for (let first = 0; first < count; first += size) {
      const starts = count - first < size ? allStarts.subarray(0, count - first) : allStarts;
      const from = traceStart(layout, first);
      for (let i = 0; i < starts.length; i++) {
        const at = traceStart(layout, first + i);
        starts[i] = skips ? i * kept : at - from;
        if (skips) gathered.set(read(at, kept), starts[i]);
      }
      const view = viewOf(skips ? gathered : read(from, traceStart(layout, first + starts.length) - from));
      const decode = (field: HeaderField, into: Float64Array): Float64Array => {
        decodeField(field, view, starts, layout.littleEndian, into);
        return into;
      };
      visit({ first, count: starts.length, decode });
    }
  });
}

/** Fills `into` with traces from the `first` on. Short ones are padded with zeros. */
export function readTraces<Values extends Samples>(
  path: string,
  layout: TraceLayout,
  first: number,
  into: Values,
): Values {
  const { samples, varying, type, headerBytes } = layout;
  const count = into.length / samples;
  const perChunk = Math.ceil(CHUNK_BYTES / (headerBytes + samples * type.bytes));
  withReader(path, (read) => {
    for (let done = 0; done < count; done += perChunk) {
      const end = Math.min(done + perChunk, count);
      const from = traceStart(layout, first + done);
      const view = viewOf(read(from, traceStart(layout, first + end) - from));
      for (let i = done; i < end; i++) {
        const length = varying?.lengths[first + i] ?? samples;
        const at = traceStart(layout, first + i + 1) - from - length * type.bytes;
        decodeSamples(layout, view, at, into.subarray(i * samples, i * samples + length));
        into.fill(0, i * samples + length, (i + 1) * samples);
      }
    }
  });
  return into;
}
