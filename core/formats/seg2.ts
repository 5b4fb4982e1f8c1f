/** SEG-2, the format of engineering seismographs and radars (Pullan, 1990). */
import { InputError } from '../data/errors';
import { timeAxis } from '../data/grid';
import type { Samples } from '../data/survey';
import type { ReadAt } from '../system/files';
import { fileSize, withReader } from '../system/files';
import type { SampleType } from './sample-types';
import { decodeSamples, SAMPLE_TYPES, viewOf } from './sample-types';
import type { DeclaredShape, TraceFile, TraceStations } from './trace-file';
import { damageNotes, stationColumns } from './trace-file';
import { inSi } from './units';

const FILE_ID = 0x3a55;
const TRACE_ID = 0x4422;
const BLOCK_BYTES = 32;
const MOST_STRING_BYTES = 65_535;
/** Short traces are padded to the longest, which must not swell the data beyond this many times its size. */
const MOST_PADDING = 100;

/** Four samples share ten bytes: a word of four exponents, then four mantissas in one's complement. */
const FLOAT20 = { ...SAMPLE_TYPES.int16, title: '20-bit float', bytes: 2.5 };
const FORMATS: (SampleType | undefined)[] = [
  undefined,
  SAMPLE_TYPES.int16,
  SAMPLE_TYPES.int32,
  FLOAT20,
  SAMPLE_TYPES.float32,
  SAMPLE_TYPES.float64,
];
/** As SEG-Y's trace identification codes. */
const KINDS = new Map([
  ['DEAD', 2],
  ['TEST_DATA', 3],
  ['UPHOLE', 5],
]);

type Strings = Map<string, string>;

interface Trace {
  start: number;
  samples: number;
  type: SampleType;
  strings: Strings;
}

export function isSeg2(head: Buffer): boolean {
  if (head.length < BLOCK_BYTES) return false;
  const revision = head.readUInt16LE(0) === FILE_ID ? head.readUInt16LE(2) : head.readUInt16BE(2);
  return [head.readUInt16LE(0), head.readUInt16BE(0)].includes(FILE_ID) && revision < 10;
}

/** Each string is its length, a keyword and a value. */
function stringsOf(bytes: Buffer, littleEndian: boolean): Strings {
  const strings: Strings = new Map();
  for (let at = 0, length; at + 2 < bytes.length; at += length) {
    length = viewOf(bytes).getUint16(at, littleEndian);
    if (length < 2) break;
    const [keyword, ...words] = bytes
      .toString('latin1', at + 2, at + length)
      .split(/[\s\p{C}]+/u)
      .filter(Boolean);
    if (keyword) strings.set(keyword.toUpperCase(), words.join(' '));
  }
  return strings;
}

function numbersOf({ strings }: Trace, keyword: string): number[] {
  // Some instruments write numbers in the operator's locale.
  const words = strings.get(keyword)?.split(' ') ?? [];
  return words
    .map((word) => Number(word.replace(',', '.')))
    .map((value) => (Number.isFinite(value) ? value : 0));
}

const dataBytes = ({ samples, type }: Trace): number =>
  type === FLOAT20 ? 10 * Math.ceil(samples / 4) : samples * type.bytes;

/** A trace, or what is wrong with it. */
function traceAt(read: ReadAt, position: number, size: number, littleEndian: boolean): Trace | string {
  const view = viewOf(read(position, BLOCK_BYTES));
  if (view.byteLength < BLOCK_BYTES) return 'lies beyond the end of the file';
  if (view.getUint16(0, littleEndian) !== TRACE_ID) return 'has no descriptor where the file says';
  const [length, samples, code] = [
    view.getUint16(2, littleEndian),
    view.getUint32(8, littleEndian),
    view.getUint8(12),
  ];
  const type = FORMATS[code];
  if (!type) return `has sample format ${code}, which is not one of SEG-2's`;
  const strings = stringsOf(read(position + BLOCK_BYTES, length - BLOCK_BYTES), littleEndian);
  const trace = { start: position + length, samples, type, strings };
  if (!samples) return 'has no samples';
  return trace.start + dataBytes(trace) > size ? 'is cut short' : trace;
}

function decodeTrace(trace: Trace, view: DataView, littleEndian: boolean, into: Samples): void {
  if (trace.type !== FLOAT20) return decodeSamples({ type: trace.type, littleEndian }, view, 0, into);
  for (let i = 0; i < into.length; i++) {
    const group = 10 * (i >> 2);
    const exponent = (view.getUint16(group, littleEndian) >> (4 * (i & 3))) & 15;
    const mantissa = view.getInt16(group + 2 + 2 * (i & 3), littleEndian);
    into[i] = (mantissa < 0 ? mantissa + 1 : mantissa) * 2 ** exponent;
  }
}

function stationsOf(traces: Trace[]): TraceStations {
  const stations = stationColumns(() => new Float64Array(traces.length));
  const delay = (trace: Trace): number => numbersOf(trace, 'DELAY')[0] ?? 0;
  traces.forEach((trace, i) => {
    for (const station of ['source', 'receiver'] as const) {
      const [x = 0, y = 0, elevation = 0] = numbersOf(trace, `${station.toUpperCase()}_LOCATION`);
      stations[`${station}X`][i] = x;
      stations[`${station}Y`][i] = y;
      stations[`${station}Elevation`][i] = elevation;
    }
    stations.record[i] = numbersOf(trace, 'SHOT_SEQUENCE_NUMBER')[0] ?? 1;
    stations.channel[i] = numbersOf(trace, 'CHANNEL_NUMBER')[0] ?? i + 1;
    stations.kind[i] = KINDS.get(trace.strings.get('TRACE_TYPE') ?? '') ?? 1;
    stations.lag[i] = delay(trace) - delay(traces[0]);
  });
  return stations;
}

function readIndex(path: string): {
  littleEndian: boolean;
  strings: Strings;
  traces: Trace[];
  damage?: string;
} {
  const size = fileSize(path);
  return withReader(path, (read) => {
    const head = Buffer.from(read(0, BLOCK_BYTES + MOST_STRING_BYTES));
    if (!isSeg2(head))
      throw new InputError(`${path} does not start as SEG-2 does. Check that it is the right file.`);
    const littleEndian = head.readUInt16LE(0) === FILE_ID;
    const view = viewOf(head);
    const [pointerBytes, count] = [view.getUint16(4, littleEndian), view.getUint16(6, littleEndian)];
    if (!count || 4 * count > Math.min(pointerBytes, head.length - BLOCK_BYTES)) {
      throw new InputError(`${path} counts ${count} traces, and has no list of as many. Copy it again.`);
    }
    const pointers = Array.from({ length: count }, (_, i) =>
      view.getUint32(BLOCK_BYTES + 4 * i, littleEndian),
    );
    const afterPointers = BLOCK_BYTES + pointerBytes;
    const strings = stringsOf(
      read(afterPointers, Math.min(MOST_STRING_BYTES, pointers[0] - afterPointers)),
      littleEndian,
    );
    const traces: Trace[] = [];
    for (const pointer of pointers) {
      const trace = traceAt(read, pointer, size, littleEndian);
      if (typeof trace === 'string')
        return { littleEndian, strings, traces, damage: `trace ${traces.length + 1} ${trace}` };
      traces.push(trace);
    }
    return { littleEndian, strings, traces };
  });
}

export function openSeg2(path: string, declared: DeclaredShape): TraceFile {
  const { littleEndian, strings, traces, damage } = readIndex(path);
  if (!traces.length) throw new InputError(`${path} is damaged: ${damage}. Copy it again.`);
  const samples = Math.max(...traces.map((trace) => trace.samples));
  if (samples * traces.length > MOST_PADDING * fileSize(path)) {
    throw new InputError(
      `${path} claims ${traces.length} traces of up to ${samples} samples, far more than it holds. Copy it again.`,
    );
  }
  const intervals = traces.map((trace) => numbersOf(trace, 'SAMPLE_INTERVAL')[0] ?? 0);
  const other = intervals.findIndex((interval) => interval !== intervals[0]);
  if (other >= 0) {
    throw new InputError(
      `Trace ${other + 1} of ${path} is sampled every ${intervals[other]} s, and the first every ${intervals[0]} s. Export them alike.`,
    );
  }
  const { warnings, question } = damageNotes(path, traces.length, damage, declared);
  if (traces.some((trace) => trace.samples < samples))
    warnings.push(`Traces shorter than ${samples} samples are padded with zeros.`);
  const time =
    intervals[0] > 0 ? timeAxis(samples, intervals[0], numbersOf(traces[0], 'DELAY')[0]) : undefined;
  const instrument = strings.get('INSTRUMENT');
  return {
    path,
    format: 'seg2',
    traces: traces.length,
    samples,
    facts: {
      Samples: `${traces[0].type.title}, ${littleEndian ? 'little' : 'big'}-endian`,
      ...(instrument && { Instrument: instrument }),
    },
    warnings,
    question,
    time,
    metres: inSi(strings.get('UNITS') ?? '')?.factor,
    gains: traces.map((trace) => numbersOf(trace, 'DESCALING_FACTOR')[0] || 1),
    axes: () => ({ z: time }),
    stations: (count) => stationsOf(traces.slice(0, count)),
    headers: {
      text: Array.from(strings, (pair) => pair.join(' ')),
      binary: [],
      trace: (index) =>
        Array.from(traces[index].strings, ([title, value], i) => ({ byte: i + 1, title, value })),
    },
    read: (first, into) =>
      withReader(path, (read) => {
        into.fill(0);
        traces.slice(first, first + into.length / samples).forEach((trace, i) => {
          const view = viewOf(read(trace.start, dataBytes(trace)));
          decodeTrace(trace, view, littleEndian, into.subarray(i * samples, i * samples + trace.samples));
        });
        return into;
      }),
  };
}
