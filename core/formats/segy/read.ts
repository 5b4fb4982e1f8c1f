import type { Axis } from '../../data/grid';
import { depthAxis, distanceAxis, timeAxis } from '../../data/grid';
import type { Samples } from '../../data/survey';
import { readBytes, withReader } from '../../system/files';
import { decodeSamples, viewOf } from '../sample-types';
import type { TraceFile, TraceStations } from '../trace-file';
import type { Header } from './headers';
import { BINARY, headerAt, headerValues, scaled, TEXT_BYTES, TRACE, TRACE_HEADER_BYTES } from './headers';
import type { SegyLayout } from './layout';
import { segyLayout } from './layout';
import { decodeText, parseGridCards } from './text-header';

const CHUNK_BYTES = 2 ** 22;
const FOOT = 0.3048;

/** Streams `count` traces from the `first`, and tells where each lies in the chunk that holds it. */
function eachTrace(
  path: string,
  { start, traceBytes }: SegyLayout,
  [first, count]: [number, number],
  visit: (view: DataView, at: number, index: number) => void,
): void {
  const perChunk = Math.ceil(CHUNK_BYTES / traceBytes);
  withReader(path, (read) => {
    for (let done = 0; done < count; done += perChunk) {
      const length = Math.min(perChunk, count - done);
      const view = viewOf(read(start + (first + done) * traceBytes, length * traceBytes));
      for (let i = 0; i < length; i++) visit(view, i * traceBytes, done + i);
    }
  });
}

function readStations(path: string, layout: SegyLayout, metres: number): TraceStations {
  const column = (): Float64Array => new Float64Array(layout.traces);
  const stations = {
    record: new Int32Array(layout.traces),
    sourceX: column(),
    sourceElevation: column(),
    sourceDepth: column(),
    receiverX: column(),
    receiverElevation: column(),
  };
  eachTrace(path, layout, [0, layout.traces], (view, at, i) => {
    const header = headerAt(view, at, layout.littleEndian);
    stations.record[i] = header(TRACE.record);
    for (const name of ['sourceX', 'receiverX'] as const) {
      stations[name][i] = metres * scaled(header(TRACE[name]), header(TRACE.coordinateScalar));
    }
    for (const name of ['sourceElevation', 'sourceDepth', 'receiverElevation'] as const) {
      stations[name][i] = metres * scaled(header(TRACE[name]), header(TRACE.elevationScalar));
    }
  });
  return stations;
}

/** The x axis, where one coordinate of the headers grows evenly from trace to trace. */
function lineAxis(traceHeader: (index: number) => Header, traces: number, metres: number): Axis | undefined {
  const indices = [0, 1, traces >> 1, traces - 1].filter((index) => index < traces);
  const headers = indices.map(traceHeader);
  for (const field of [TRACE.cdpX, TRACE.receiverX, TRACE.sourceX]) {
    const x = headers.map((header) => metres * scaled(header(field), header(TRACE.coordinateScalar)));
    const step = (x[x.length - 1] - x[0]) / (traces - 1);
    if (step > 0 && indices.every((index, i) => Math.abs(x[i] - x[0] - index * step) < 0.1 * step)) {
      return distanceAxis(traces, step, x[0]);
    }
  }
  return undefined;
}

export function openSegy(path: string): TraceFile {
  const layout = segyLayout(path);
  const { binary, firstTrace, traces, samples, littleEndian } = layout;
  const text = decodeText(readBytes(path, 0, TEXT_BYTES));
  const cards = parseGridCards(text, traces, samples);
  const metres = binary(BINARY.units) === 2 ? FOOT : 1;
  const interval = binary(BINARY.interval) || firstTrace(TRACE.interval);
  const delay = scaled(firstTrace(TRACE.delay), binary(BINARY.revision) ? firstTrace(TRACE.timeScalar) : 1);
  const headerTime = interval ? timeAxis(samples, interval / 1e6, delay / 1000) : undefined;
  const traceHeader = (index: number): Header =>
    headerAt(
      viewOf(readBytes(path, layout.start + index * layout.traceBytes, TRACE_HEADER_BYTES)),
      0,
      littleEndian,
    );
  return {
    path,
    format: 'segy',
    traces,
    samples,
    facts: {
      Samples: `${layout.type.title}, ${littleEndian ? 'little' : 'big'}-endian`,
      'Interval field': String(interval),
    },
    warnings: layout.warnings,
    quantity: cards.quantity,
    time: cards.z?.unit === 's' ? cards.z : headerTime,
    axes: () => ({
      x: cards.x ?? lineAxis(traceHeader, traces, metres),
      // In depth the interval field is commonly in millimetres.
      z: cards.z ?? (interval >= 100 ? depthAxis(samples, (metres * interval) / 1000) : undefined),
    }),
    stations: () => readStations(path, layout, metres),
    headers: {
      text,
      binary: headerValues(binary, BINARY),
      trace: (index) => headerValues(traceHeader(index), TRACE),
    },
    read<Values extends Samples>(first: number, into: Values): Values {
      eachTrace(path, layout, [first, into.length / samples], (view, at, i) =>
        decodeSamples(layout, view, at + TRACE_HEADER_BYTES, into.subarray(i * samples, (i + 1) * samples)),
      );
      return into;
    },
  };
}
