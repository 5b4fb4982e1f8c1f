/** Writes a file's traces as SEG-Y or SU in their own order, with all that their headers say. */
import { basename } from 'node:path';
import type { Warn } from '../../data/errors';
import type { Axis } from '../../data/grid';
import { timeAxis } from '../../data/grid';
import { readBytes, withReader } from '../../system/files';
import type { TraceFile, TraceStations } from '../trace-file';
import { BINARY, FILE_HEADER_BYTES, scaled, TEXT_BYTES, TRACE, TRACE_HEADER_BYTES } from './headers';
import type { TraceLayout } from './trace-layout';
import { traceStart } from './trace-layout';
import type { Flavour, TraceValues } from './write';
import {
  describeTraces,
  put,
  samplingFields,
  scalarFor,
  segyFileHeader,
  storedTrace,
  traceBytes,
} from './write';

/** Runs of header fields of one width: the byte after each run, counted from 0, and that width. */
type Widths = [end: number, width: number][];

const COMMON_WIDTHS: Widths = [
  [28, 4],
  [36, 2],
  [68, 4],
  [72, 2],
  [88, 4],
  [180, 2],
];
const TRACE_WIDTHS: Record<string, Widths> = {
  segy: [...COMMON_WIDTHS, [200, 4], [204, 2], [208, 4], [224, 2], [228, 4], [232, 2]],
  su: [...COMMON_WIDTHS, [208, 4], [240, 2]],
};
const BINARY_WIDTHS: Widths = [
  [12, 4],
  [60, 2],
];

function swap(bytes: Buffer, widths: Widths): void {
  widths.forEach(([end, width], i) =>
    bytes.subarray(widths[i - 1]?.[0] ?? 0, end)[width === 2 ? 'swap16' : 'swap32'](),
  );
}

/** The header of a trace whose file has no SEG-Y headers, or has exact values in an extension. */
function positionFields(stations: TraceStations, i: number, metres: number): TraceValues {
  const at = (name: keyof TraceStations): number => metres * stations[name][i];
  const plan = {
    sourceX: at('sourceX'),
    sourceY: at('sourceY'),
    receiverX: at('receiverX'),
    receiverY: at('receiverY'),
  };
  const heights = {
    sourceElevation: at('sourceElevation'),
    sourceDepth: at('sourceDepth'),
    receiverElevation: at('receiverElevation') - at('receiverDepth'),
  };
  const [along, down] = [scalarFor(Object.values(plan)), scalarFor(Object.values(heights))];
  const [east, north] = [plan.receiverX - plan.sourceX, plan.receiverY - plan.sourceY];
  return {
    ...Object.fromEntries(Object.entries(plan).map(([name, value]) => [name, along.stored(value)])),
    ...Object.fromEntries(Object.entries(heights).map(([name, value]) => [name, down.stored(value)])),
    coordinateScalar: along.scalar,
    elevationScalar: down.scalar,
    record: stations.record[i],
    channel: stations.channel[i],
    kind: stations.kind[i],
    offset: at('offset') || Math.sign(east || north) * Math.hypot(east, north),
  };
}

function gainFields(gain?: number): TraceValues {
  const exponent = gain ? Math.floor(Math.log10(Math.abs(gain))) - 7 : 0;
  return gain ? { gainMantissa: gain / 10 ** exponent, gainExponent: exponent } : {};
}

function fileHeader(file: TraceFile, time: Axis): Buffer {
  if (file.format !== 'segy')
    return segyFileHeader(time, [`CONVERTED FROM ${basename(file.path)}`, ...(file.headers?.text ?? [])]);
  const layout = file.layout as TraceLayout;
  const bytes = readBytes(file.path, layout.base ?? 0, FILE_HEADER_BYTES);
  if (layout.littleEndian) swap(bytes.subarray(TEXT_BYTES), BINARY_WIDTHS);
  const after = (layout.base ?? 0) + FILE_HEADER_BYTES;
  const extendedTexts = Math.floor((layout.start - after) / TEXT_BYTES);
  put(describeTraces(bytes, time), BINARY, { extendedTexts });
  return Buffer.concat([bytes, readBytes(file.path, after, extendedTexts * TEXT_BYTES)]);
}

export function* copiedTraces(
  file: TraceFile,
  pieces: Iterable<Float32Array>,
  flavour: Flavour,
  warn: Warn,
): Generator<Uint8Array> {
  const { layout, samples, metres = 1 } = file;
  const time = file.time ?? timeAxis(samples, 0);
  // SU has no field for feet, and neither format that we write has the extension.
  const restated = !layout || layout.extended || (flavour === 'su' && metres !== 1);
  const stations = restated ? file.stations?.() : undefined;
  if (layout && layout.headerBytes > TRACE_HEADER_BYTES)
    warn('Extra trace headers are not copied, apart from their positions.');
  if (new Set(file.gains).size > 1)
    warn(
      'The values are copied as stored, and their descaling factors differ. The method process applies them.',
    );
  if (flavour === 'segy') yield fileHeader(file, time);
  let index = 0;
  for (const piece of pieces) {
    yield withReader(file.path, (read) => {
      const traces = [];
      for (let at = 0; at < piece.length; at += samples, index++) {
        const values = piece.subarray(at, at + samples);
        const position = stations
          ? positionFields(stations, index, layout && flavour === 'segy' ? 1 : metres)
          : {};
        if (!layout) {
          const own = { ...time, origin: time.origin + (stations?.lag[index] ?? 0) };
          traces.push(
            traceBytes(index, own, values, { ...position, ...gainFields(file.gains?.[index]) }, flavour),
          );
          continue;
        }
        const bytes = storedTrace(values, flavour);
        bytes.set(read(traceStart(layout, index), TRACE_HEADER_BYTES));
        if (layout.littleEndian) swap(bytes, TRACE_WIDTHS[file.format]);
        const { interval, samples: count } = samplingFields(time);
        const scalar = bytes.readInt16BE(TRACE.timeScalar.byte - 1);
        put(bytes, TRACE, { ...position, interval, samples: count });
        // The time scalar counts only in SEG-Y from revision 1 on.
        if (scalar && !layout.timeScalar && flavour === 'segy') put(bytes, TRACE, { timeScalar: 0 });
        if (scalar && layout.timeScalar && flavour === 'su') {
          const own = scaled(bytes.readInt16BE(TRACE.delay.byte - 1), scalar);
          put(bytes, TRACE, { delay: own, timeScalar: 0 });
        }
        traces.push(bytes);
      }
      return Buffer.concat(traces);
    });
  }
}
