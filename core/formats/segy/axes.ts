/** The axes of a model or volume, from trace headers that were not designed to hold them. */
import type { Axis } from '../../data/grid';
import { depthAxis, distanceAxis } from '../../data/grid';
import type { MapPoint } from '../../data/map-line';
import { azimuthOf } from '../../data/map-line';
import { formatNumber } from '../../data/quantities';
import type { KnownAxes, Lattice } from '../trace-file';
import { EXTENSION, scaled } from './headers';
import type { HeaderReading } from './stations';
import { probedTraces } from './trace-layout';
import { eachHeaderBatch } from './traces';

/** A spacing in x is believed within these multiples of that in z. */
const CREDIBLE_ASPECT = [0.5, 100];
/** A smaller interval field is taken as metres, and any other as millimetres. */
const LEAST_MILLIMETRES = 100;

/** The axis along some traces, where a pair of their coordinates moves evenly along a straight line. */
export function lineAxis(
  reading: HeaderReading,
  metres: number,
  count: number,
  traceAt = (i: number) => i,
): Axis | undefined {
  const { fields, layout } = reading;
  const indices = probedTraces(count);
  const headers = indices.map((index) => reading.header(traceAt(index)));
  const resolution = metres * scaled(1, headers[0](fields.coordinateScalar));
  for (const station of ['cdp', 'receiver', 'source'] as const) {
    const points = headers.map((header): MapPoint => {
      const [x, y] = ([`${station}X`, `${station}Y`] as const).map(
        (name) =>
          (layout.extended && header(EXTENSION[name])) ||
          scaled(header(fields[name]), header(fields.coordinateScalar)),
      );
      return { x: metres * x, y: metres * y };
    });
    const [first, last] = [points[0], points[points.length - 1]];
    const [east, north] = [(last.x - first.x) / (count - 1), (last.y - first.y) / (count - 1)];
    const length = Math.hypot(east, north);
    const astray = ({ x, y }: MapPoint, i: number): number =>
      Math.hypot(x - first.x - indices[i] * east, y - first.y - indices[i] * north);
    const tolerance = Math.min(0.45 * length, 0.1 * length + resolution);
    if (!(length > 0) || points.some((point, i) => astray(point, i) > tolerance)) continue;
    // Coordinates are rounded, so a round spacing that they allow is the likelier.
    const round = Number(length.toPrecision(3));
    const step = Math.abs(round - length) * (count - 1) < resolution ? round : length;
    if (north) return { ...distanceAxis(count, step), map: { ...first, azimuth: azimuthOf(east, north) } };
    const axis = distanceAxis(count, Math.sign(east) * step, first.x);
    return first.y ? { ...axis, map: { x: 0, y: first.y, azimuth: 90 } } : axis;
  }
  return undefined;
}

export function sectionAxes(
  reading: HeaderReading,
  metres: number,
  interval: number,
  delay: number,
): KnownAxes {
  const { traces, samples } = reading.layout;
  const x = lineAxis(reading, metres, traces);
  const step = (metres * interval) / (interval < LEAST_MILLIMETRES ? 1 : 1000);
  // An interval of 1 is what a writer puts when it has none.
  const z = interval > 1 ? depthAxis(samples, step, metres * 1000 * delay) : undefined;
  const aspect = x && z ? Math.abs(x.step) / z.step : 1;
  if (aspect >= CREDIBLE_ASPECT[0] && aspect <= CREDIBLE_ASPECT[1]) {
    return {
      x,
      z,
      doubts: { x: 'its traces do not lie evenly along a line', z: `its interval field is ${interval}` },
    };
  }
  const doubt = `its headers give ${formatNumber(aspect * step)} m in x and ${formatNumber(step)} m in z, which is not credible`;
  return { doubts: { x: doubt, z: doubt } };
}

/** The volume that inline and crossline numbers make, where each pair occurs once. */
export function segyLattice(reading: HeaderReading, metres: number): Lattice | undefined {
  const { path, layout, fields } = reading;
  const probes = probedTraces(layout.traces).map(reading.header);
  const lineFields = [fields.inline, fields.crossline];
  if (lineFields.some((field) => probes.every((header) => header(field) === probes[0](field))))
    return undefined;
  const numbers = lineFields.map(() => new Float64Array(layout.traces));
  eachHeaderBatch(path, layout, layout.traces, ({ first, decode }) => {
    lineFields.forEach((field, k) => decode(field, numbers[k].subarray(first)));
  });
  const [inlines, crosslines] = numbers.map((all) => {
    const sorted = all.toSorted().filter((number, i, list) => number !== list[i - 1]);
    return sorted.length > layout.traces / 2
      ? new Map<number, number>()
      : new Map(Array.from(sorted, (number, i) => [number, i]));
  });
  const [rows, columns] = [inlines.size, crosslines.size];
  if (rows * columns !== layout.traces) return undefined;
  const order = new Int32Array(layout.traces).fill(-1);
  numbers[0].forEach(
    (inline, i) => (order[(inlines.get(inline) ?? 0) * columns + (crosslines.get(numbers[1][i]) ?? 0)] = i),
  );
  if (order.includes(-1)) return undefined;
  const traceAt = (row: number, column: number): number => order[row * columns + column];
  const along = lineAxis(reading, metres, columns, (column) => traceAt(0, column));
  const across = lineAxis(reading, metres, rows, (row) => traceAt(row, 0));
  // A survey that is square to the map keeps the map's coordinates.
  const northward = (axis?: Axis): Axis | undefined =>
    axis?.map && axis.map.azimuth % 180 === 0
      ? distanceAxis(axis.count, axis.map.azimuth ? -axis.step : axis.step, axis.map.y)
      : undefined;
  const turned = northward(along);
  if (turned)
    return {
      rows: columns,
      columns: rows,
      x: across,
      y: turned,
      traceAt: (row, column) => traceAt(column, row),
    };
  return { rows, columns, x: along, y: northward(across) ?? across, traceAt };
}
