/** Where the traces of SEG-Y or SU lie. The headers are believed as far as the file's size bears them out. */
import { InputError } from '../../data/errors';
import { counted } from '../../data/quantities';
import type { ReadAt } from '../../system/files';
import type { Encoding } from '../sample-types';
import { viewOf } from '../sample-types';
import type { Header } from './headers';
import { EXTENSION, headerAt, TRACE, TRACE_HEADER_BYTES } from './headers';

export const MOST_TRACES = 50e6;
/** Short traces are padded to the longest, which must not swell the data beyond this many times its size. */
const MOST_PADDING = 100;

/** One reading of what a file's headers say. */
export interface TraceRegion extends Encoding {
  start: number;
  end: number;
  /** 240, and as much again for each extra header. */
  headerBytes: number;
  /** Whether the first extra header is the standard's extension 1. */
  extended: boolean;
}

export interface TraceLayout extends TraceRegion {
  traces: number;
  /** Of the longest trace. */
  samples: number;
  /** Where traces differ in length: the first byte of each and of what follows the last, and each one's samples. */
  varying?: { starts: number[]; lengths: number[] };
  /** What is wrong with the trace after the last whole one. */
  damage?: string;
  /** Where SEG-Y's text header starts. */
  base?: number;
  /** Before revision 1, and in SU, the time scalar's bytes are unassigned. */
  timeScalar?: boolean;
}

export function traceStart(
  { varying, start, headerBytes, samples, type }: TraceLayout,
  index: number,
): number {
  return varying ? varying.starts[index] : start + index * (headerBytes + samples * type.bytes);
}

/** The header at a position. It stays valid after further reads. */
export function readHeader(read: ReadAt, region: TraceRegion, position: number): Header {
  const bytes = new Uint8Array(2 * TRACE_HEADER_BYTES);
  bytes.set(read(position, Math.min(bytes.length, region.headerBytes)));
  return headerAt(viewOf(bytes), 0, region.littleEndian);
}

export function statedSamples(header: Header, { extended }: TraceRegion): number {
  return (extended && header(EXTENSION.samples)) || header(TRACE.samples);
}

/** Tells whether a header repeats the sampling of the first, as one that is found in the right place does. */
function likeFirst(read: ReadAt, region: TraceRegion): (position: number) => boolean {
  const sampling = (position: number): string => {
    const header = readHeader(read, region, position);
    return `${statedSamples(header, region)} ${header(TRACE.interval)}`;
  };
  const first = sampling(region.start);
  return (position) => sampling(position) === first;
}

/** As many traces of one length as there is room for. */
function evenLayout(region: TraceRegion, samples: number): TraceLayout {
  const traces = Math.floor((region.end - region.start) / (region.headerBytes + samples * region.type.bytes));
  return { ...region, samples, traces };
}

export function probedTraces(traces: number): number[] {
  const indices = [0, 1, 2, traces >> 2, traces >> 1, traces - 2, traces - 1];
  return [...new Set(indices.filter((index) => index >= 0 && index < traces))].sort((a, b) => a - b);
}

/** Follows each header's own length, for as long as the headers make sense. */
function walkedLayout(read: ReadAt, region: TraceRegion): TraceLayout {
  const [starts, lengths] = [[region.start], [] as number[]];
  const interval = readHeader(read, region, region.start)(TRACE.interval);
  let samples = 0;
  for (let at = region.start; at + TRACE_HEADER_BYTES <= region.end && lengths.length <= MOST_TRACES;) {
    const header = readHeader(read, region, at);
    const count = statedSamples(header, region);
    const extra = region.extended ? header(EXTENSION.extraHeaders) : 0;
    at += (extra ? TRACE_HEADER_BYTES * (1 + extra) : region.headerBytes) + count * region.type.bytes;
    if (!count || at > region.end || header(TRACE.interval) !== interval) break;
    starts.push(at);
    lengths.push(count);
    samples = Math.max(samples, count);
  }
  return { ...region, traces: lengths.length, samples, varying: { starts, lengths } };
}

const fills = (layout: TraceLayout): boolean =>
  layout.traces > 0 && traceStart(layout, layout.traces) === layout.end;

/** The traces before the first whose header is out of place, or that the file's end cuts. */
function wholePart(read: ReadAt, layout: TraceLayout): TraceLayout {
  const inPlace = likeFirst(read, layout);
  let traces = layout.varying ? layout.traces : 0;
  while (traces < layout.traces && inPlace(traceStart(layout, traces))) traces++;
  const at = traceStart(layout, traces);
  const left = layout.end - at;
  if (left < layout.headerBytes + layout.samples * layout.type.bytes || !traces) {
    return { ...layout, traces, damage: `trace ${traces + 1} is cut short after ${counted(left, 'byte')}` };
  }
  // Bytes were lost or added in the trace before the header that is out of place.
  const damage = `trace ${traces} is not followed by a trace header at byte ${at + 1}`;
  return { ...layout, traces: traces - 1, damage };
}

/**
 * The first reading that fills the file exactly with its headers in place, else traces of varying length, else any
 * that fills it, else the longest run of whole traces. `claims` are the counts of samples that the file header gives.
 */
export function traceLayout(read: ReadAt, regions: TraceRegion[], claims: number[]): TraceLayout | undefined {
  const even = regions.flatMap((region) =>
    [...new Set([...claims, statedSamples(readHeader(read, region, region.start), region)])]
      .filter(Boolean)
      .sort((a, b) => a - b)
      .map((samples) => evenLayout(region, samples)),
  );
  const filling = even.filter(fills);
  const regular = filling.find((layout) => {
    const inPlace = likeFirst(read, layout);
    return probedTraces(layout.traces).every((index) => inPlace(traceStart(layout, index)));
  });
  if (regular || even.some(({ traces }) => traces > MOST_TRACES)) return regular ?? even[0];
  const walked = regions.map((region) => walkedLayout(read, region));
  const whole = walked.find(fills) ?? filling[0];
  if (whole) return whole;
  const parts = [...even, ...walked.filter(({ traces }) => traces)].map((layout) => wholePart(read, layout));
  return parts.sort((a, b) => b.traces - a.traces)[0];
}

/** Refuses a layout that has no whole trace, or that is beyond the limits. */
export function checkedLayout(path: string, layout?: TraceLayout): TraceLayout {
  if (!layout)
    throw new InputError(`The headers of ${path} give no number of samples. Give it as nz.`, ['nz']);
  const { traces, samples, start, end, damage } = layout;
  if (!traces) {
    throw new InputError(
      `${path} has no whole trace of ${samples} samples: ${damage}. Copy or export it again.`,
    );
  }
  if (traces > MOST_TRACES) {
    throw new InputError(`${path} has more than the ${MOST_TRACES} traces that a file may have. Split it.`);
  }
  if (traces * samples > MOST_PADDING * (end - start)) {
    throw new InputError(
      `One trace of ${path} has ${samples} samples, far more than most of its ${traces}. Export them with one length.`,
    );
  }
  return layout;
}
