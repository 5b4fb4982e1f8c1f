/** Streams the headers and samples of SEG-Y and SU. */
import type { Samples } from '../../data/survey';
import { withReader } from '../../system/files';
import { decodeSamples, SAMPLE_TYPES, viewOf } from '../sample-types';
import type { Header } from './headers';
import type { TraceLayout } from './trace-layout';
import { traceStart } from './trace-layout';

/** Small enough to stay in the processor's cache. */
const CHUNK_BYTES = 2 ** 19;
/** Beyond this length it is quicker to read each header alone than to read the samples with it. */
const LONGEST_SKIMMED_TRACE = 8000;

type Visit = (view: DataView, at: number, index: number) => void;

/** Visits `count` traces from the `first`, and tells where each lies in the chunk that holds it. */
export function eachTrace(
  path: string,
  layout: TraceLayout,
  [first, count]: [number, number],
  visit: Visit,
): void {
  const perChunk = Math.ceil(CHUNK_BYTES / (layout.headerBytes + layout.samples * layout.type.bytes));
  withReader(path, (read) => {
    for (let done = 0; done < count; done += perChunk) {
      const end = Math.min(done + perChunk, count);
      const from = traceStart(layout, first + done);
      const view = viewOf(read(from, traceStart(layout, first + end) - from));
      for (let i = done; i < end; i++) visit(view, traceStart(layout, first + i) - from, i);
    }
  });
}

/** Visits the headers of the first `count` traces. A header is valid during its visit. */
export function eachHeader(
  path: string,
  layout: TraceLayout,
  count: number,
  visit: (header: Header, index: number) => void,
): void {
  const { littleEndian, headerBytes } = layout;
  let [view, at] = [viewOf(new Uint8Array()), 0];
  const header: Header = ({ byte, type }) => {
    if (type === 'int32') return view.getInt32(at + byte - 1, littleEndian);
    if (type === 'int16') return view.getInt16(at + byte - 1, littleEndian);
    return SAMPLE_TYPES[type].decode(view, at + byte - 1, littleEndian);
  };
  const visitAt: Visit = (chunk, position, index) => {
    view = chunk;
    at = position;
    visit(header, index);
  };
  if (layout.samples * layout.type.bytes <= LONGEST_SKIMMED_TRACE)
    return eachTrace(path, layout, [0, count], visitAt);
  withReader(path, (read) => {
    for (let i = 0; i < count; i++) visitAt(viewOf(read(traceStart(layout, i), headerBytes)), 0, i);
  });
}

/** Fills `into` with traces from the `first` on. Short ones are padded with zeros. */
export function readTraces<Values extends Samples>(
  path: string,
  layout: TraceLayout,
  first: number,
  into: Values,
): Values {
  const { samples, varying, type } = layout;
  eachTrace(path, layout, [first, into.length / samples], (view, at, i) => {
    const length = varying?.lengths[first + i] ?? samples;
    const end = at + traceStart(layout, first + i + 1) - traceStart(layout, first + i);
    decodeSamples(layout, view, end - length * type.bytes, into.subarray(i * samples, i * samples + length));
    into.fill(0, i * samples + length, (i + 1) * samples);
  });
  return into;
}
