/** SEG-Y, revisions 0 to 2.1, and Seismic Unix, which is its traces alone. */
import type { Axis } from '../../data/grid';
import { depthAxis, distanceAxis, timeAxis } from '../../data/grid';
import { counted } from '../../data/quantities';
import { extent } from '../../data/statistics';
import { fileSize, readBytes, withReader } from '../../system/files';
import { encodingTitle, plausibility, SAMPLE_TYPES, viewOf } from '../sample-types';
import type { DeclaredShape, KnownAxes, TraceFile } from '../trace-file';
import { damageNotes } from '../trace-file';
import { FOOT } from '../units';
import { lineAxis, sectionAxes, segyLattice } from './axes';
import type { Header } from './headers';
import {
  BINARY,
  EXTENSION,
  FILE_HEADER_BYTES,
  headerValues,
  SU_AXES,
  TEXT_BYTES,
  TRACE,
  TRACE_HEADER_BYTES,
} from './headers';
import type { SegyLayout } from './layout';
import { segyLayout } from './layout';
import type { HeaderReading } from './stations';
import { degreesFor, delayOf, readStations } from './stations';
import { decodeText, parseGridCards } from './text-header';
import type { TraceLayout } from './trace-layout';
import { checkedLayout, readHeader, statedSamples, traceLayout, traceStart } from './trace-layout';
import { readTraces } from './traces';
import type { Flavour } from './write';
import { samplingFields, SU_DEPTH_KIND } from './write';

const MOST_TEXTS_SHOWN = 20;
const PROBED_BYTES = 16_000;

function headerReading(path: string, layout: TraceLayout, declared: DeclaredShape): HeaderReading {
  return {
    path,
    layout,
    fields: { ...TRACE, ...declared.headerFields },
    header: (index) => withReader(path, (read) => readHeader(read, layout, traceStart(layout, index))),
  };
}

/** Some stored samples of a trace in the middle. */
function probe(path: string, layout: TraceLayout): Buffer {
  const index = layout.traces >> 1;
  const length = Math.min(
    PROBED_BYTES,
    (layout.varying?.lengths[index] ?? layout.samples) * layout.type.bytes,
  );
  return readBytes(path, traceStart(layout, index + 1) - length, length);
}

/** What SEG-Y and SU have in common. `interval` is in microseconds. */
function traceFileOf(
  reading: HeaderReading,
  declared: DeclaredShape,
  interval: number,
  metres: number,
): Omit<TraceFile, 'format'> {
  const { path, layout, fields } = reading;
  const { traces, samples, varying } = layout;
  const first = reading.header(0);
  const delay = delayOf(first, reading);
  const { warnings, question } = damageNotes(path, traces, layout.damage, declared);
  const [shortest] = extent(varying?.lengths ?? [samples]);
  if (shortest < samples)
    warnings.push(
      `Its traces have from ${shortest} to ${samples} samples. The short ones are padded with zeros.`,
    );
  return {
    path,
    traces,
    samples,
    layout,
    metres,
    warnings,
    question,
    facts: { Samples: encodingTitle(layout), 'Interval field': String(interval) },
    time: interval ? timeAxis(samples, interval / 1e6, delay) : undefined,
    degrees: degreesFor(first(fields.coordinateUnits)),
    axes: () => sectionAxes(reading, metres, interval, delay),
    lattice: () => segyLattice(reading, metres),
    stations: (count = traces) => readStations(reading, Math.min(count, traces)),
    headers: {
      text: [],
      binary: [],
      trace: (index) =>
        headerValues(reading.header(index), { ...fields }).concat(
          layout.extended ? headerValues(reading.header(index), EXTENSION) : [],
        ),
    },
    read: (from, into) => readTraces(path, layout, from, into),
  };
}

/** The interval in microseconds, and what disagrees in the headers. */
function reconciled(reading: HeaderReading, layout: SegyLayout): { interval: number; warnings: string[] } {
  const { binary, revision } = layout;
  const first = reading.header(0);
  const warnings: string[] = [];
  const counts = [
    (revision >= 2 && binary(BINARY.extendedSamples)) || binary(BINARY.samples),
    statedSamples(first, layout),
  ];
  if (!layout.varying && counts.some((count) => count && count !== layout.samples)) {
    warnings.push(
      `The binary header says ${counts[0]} samples and the trace headers ${counts[1]}. The file's size fits ${layout.samples}.`,
    );
  }
  const [ofFile, ofTrace] = [binary(BINARY.interval), first(reading.fields.interval)];
  const exact = [
    layout.extended ? first(EXTENSION.interval) : 0,
    revision >= 2 ? binary(BINARY.extendedInterval) : 0,
  ];
  // An interval that would be negative if it were signed yields to one that would not.
  const plain = ofFile && (ofFile < 2 ** 15 || !ofTrace || ofTrace >= 2 ** 15) ? ofFile : ofTrace;
  const interval = exact.find((value) => value > 1e-9 && value < 1e12) ?? plain;
  if (ofFile && ofTrace && ofFile !== ofTrace) {
    warnings.push(
      `The binary header gives a sample interval of ${ofFile} and the trace headers ${ofTrace}. ${interval} is used.`,
    );
  }
  if (revision >= 2 && binary(BINARY.traces) > layout.traces) {
    warnings.push(
      `The binary header counts ${binary(BINARY.traces)} traces, and the file has ${layout.traces}.`,
    );
  }
  return { interval, warnings };
}

/** An IBM float's first hexadecimal digit is not zero, but one in sixteen IEEE floats would give that. */
function mislabelled(path: string, layout: TraceLayout): string[] {
  if (layout.type === SAMPLE_TYPES.gained)
    return ["Sample format 4 is obsolete. It is read as two's complement integers times 2^-gain."];
  if (layout.type !== SAMPLE_TYPES.ibm) return [];
  const view = viewOf(probe(path, layout));
  const fractions = Array.from(
    { length: view.byteLength / 4 },
    (_, i) => view.getUint32(4 * i, layout.littleEndian) & 0xffffff,
  );
  const odd = fractions.filter((fraction) => fraction && fraction < 0x100000).length;
  if (odd < 3 || odd < 0.02 * fractions.filter(Boolean).length) return [];
  return [
    'Many of its IBM floats are not normalised, as when IEEE floats are labelled IBM. If the values look wrong, set sampleFormat to float32.',
  ];
}

/** Whether a trace header holds what we would write for an axis. */
function sameSampling(z: Axis, header: Header, flavour: Flavour): boolean {
  const { interval, delay } = samplingFields(z, flavour);
  return interval === header(TRACE.interval) && delay === header(TRACE.delay);
}

/** Our own cards, as far as the trace headers agree: another program may have cut the traces and kept the text. */
function believedCards(reading: HeaderReading, text: string[]): ReturnType<typeof parseGridCards> {
  const { traces, samples } = reading.layout;
  const { x, z, quantity } = parseGridCards(text, traces, samples);
  const first = reading.header(0);
  const line = x?.unit === 'm' && !x.map ? lineAxis(reading, 1, traces) : undefined;
  const moved =
    x && line && Math.abs(line.origin - x.origin) + Math.abs(line.step - x.step) > 0.1 * Math.abs(x.step) + 1;
  return {
    quantity,
    x: moved ? undefined : x,
    z: z && sameSampling(z, first, 'segy') ? z : undefined,
  };
}

export function openSegy(path: string, declared: DeclaredShape): TraceFile {
  const layout = segyLayout(path, declared);
  const { binary, base, revision } = layout;
  const reading = headerReading(path, layout, declared);
  const { interval, warnings } = reconciled(reading, layout);
  const feet = binary(BINARY.units) === 2;
  const file = traceFileOf(reading, declared, interval, feet ? FOOT : 1);
  const extendedTexts = Math.floor((layout.start - base - FILE_HEADER_BYTES) / TEXT_BYTES);
  const starts = Array.from(
    { length: Math.min(extendedTexts, MOST_TEXTS_SHOWN) },
    (_, i) => FILE_HEADER_BYTES + i * TEXT_BYTES,
  );
  const text = [0, ...starts].flatMap((start) => decodeText(readBytes(path, base + start, TEXT_BYTES)));
  const cards = believedCards(reading, text);
  const extra = layout.headerBytes / TRACE_HEADER_BYTES - 1;
  return {
    ...file,
    format: 'segy',
    facts: {
      Revision: String(revision),
      ...file.facts,
      ...(feet && { Lengths: 'feet' }),
      ...(extendedTexts && { 'Extended text': counted(extendedTexts, 'record') }),
      ...(extra && { 'Extra headers': `${extra} for each trace` }),
    },
    warnings: [...warnings, ...file.warnings, ...(declared.sampleFormat ? [] : mislabelled(path, layout))],
    quantity: cards.quantity,
    time: cards.z ? (cards.z.unit === 's' ? cards.z : undefined) : file.time,
    axes() {
      if (cards.x && cards.z) return { x: cards.x, z: cards.z };
      const known = file.axes();
      return { ...known, x: cards.x ?? known.x, z: cards.z ?? known.z };
    },
    headers: file.headers && { ...file.headers, text, binary: headerValues(binary, BINARY) },
  };
}

/** d1, f1, d2 and f2, where they hold floats and not what SEG-Y keeps in their bytes. */
function suAxes(reading: HeaderReading, inTime: boolean): KnownAxes {
  const { traces, samples } = reading.layout;
  const [d1, f1, d2, f2] = Object.values(SU_AXES).map((field) =>
    Number(reading.header(0)(field).toPrecision(7)),
  );
  const axis = (make: typeof depthAxis, count: number, step: number, origin: number): Axis | undefined =>
    Math.abs(step) > 1e-15 && Math.abs(step) < 1e6 && Math.abs(origin) < 1e9
      ? make(count, step, origin)
      : undefined;
  return { x: axis(distanceAxis, traces, d2, f2), z: axis(inTime ? timeAxis : depthAxis, samples, d1, f1) };
}

export function openSu(path: string, declared: DeclaredShape): TraceFile {
  const region = {
    type: SAMPLE_TYPES.float32,
    start: 0,
    end: fileSize(path),
    headerBytes: TRACE_HEADER_BYTES,
    extended: false,
  };
  const orders = declared.byteOrder ? [declared.byteOrder === 'little'] : [false, true];
  const layouts = withReader(path, (read) =>
    orders.flatMap((littleEndian) => traceLayout(read, [{ ...region, littleEndian }], []) ?? []),
  );
  // A count such as 1028 reads the same in both byte orders, and then the samples decide.
  const merit = (one: TraceLayout): number =>
    one.traces ? (one.damage ? 0 : 0.5) + plausibility(one, probe(path, one)) : -1;
  const layout = checkedLayout(path, layouts.sort((a, b) => merit(b) - merit(a))[0]);
  const reading = headerReading(path, layout, declared);
  const first = reading.header(0);
  const file = traceFileOf(reading, declared, first(reading.fields.interval), 1);
  const inDepth = first(TRACE.kind) === SU_DEPTH_KIND;
  const own = suAxes(reading, !inDepth && first(TRACE.kind) === 1);
  const exact = own.z?.unit === 's' && sameSampling(own.z, first, 'su') ? own.z : undefined;
  return {
    ...file,
    format: 'su',
    time: inDepth ? undefined : (exact ?? file.time),
    axes() {
      const known = file.axes();
      return { ...known, x: known.x?.map ? known.x : (own.x ?? known.x), z: own.z ?? known.z };
    },
  };
}
