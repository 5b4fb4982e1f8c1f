/** The stations of several files as one list in metres, and what looks wrong in them. */
import { basename } from 'node:path';
import type { Warn } from '../../data/errors';
import { InputError } from '../../data/errors';
import { formatNumber } from '../../data/quantities';
import { median } from '../../data/statistics';
import type { TraceFile, TraceStations } from '../trace-file';
import { isFilled, MAP_COLUMNS, stationColumns } from '../trace-file';
import { FOOT } from '../units';
import type { GeometrySource } from './fields';

const OTHER_LENGTHS = [
  'offset',
  'sourceElevation',
  'sourceDepth',
  'receiverElevation',
  'receiverDepth',
] as const;
/** WGS 84. */
const EARTH = { radius: 6_378_137, squaredEccentricity: 0.00669438 };
const DEGREE = Math.PI / 180;
const PROBED_TRACES = 1000;

function change(column: Float64Array, to: (value: number) => number): void {
  column.forEach((value, i) => value && (column[i] = to(value)));
}

/** Without trace headers, the sections of a volume are shots. */
function numbered(file: TraceFile): TraceStations {
  const stations = stationColumns(() => new Float64Array(file.traces));
  const channels = file.lattice?.()?.columns;
  if (channels) stations.record.forEach((_, i) => (stations.record[i] = 1 + Math.floor(i / channels)));
  return stations;
}

/** Longitude and latitude as metres east and north of the first source, true to scale over a line's length. */
function flatten(stations: TraceStations): void {
  const [longitude, latitude] = [stations.sourceX[0], stations.sourceY[0]];
  const w = 1 - EARTH.squaredEccentricity * Math.sin(latitude * DEGREE) ** 2;
  const east = (DEGREE * EARTH.radius * Math.cos(latitude * DEGREE)) / Math.sqrt(w);
  const north = (DEGREE * EARTH.radius * (1 - EARTH.squaredEccentricity)) / w ** 1.5;
  for (const name of MAP_COLUMNS) {
    const toMetres = (value: number): number =>
      name.endsWith('X') ? east * (((value - longitude + 540) % 360) - 180) : north * (value - latitude);
    stations[name] = stations[name].map(toMetres);
  }
}

export function headerStations(
  files: TraceFile[],
  { lengthUnit }: GeometrySource,
  warn: Warn,
): TraceStations {
  let geographic = false;
  const parts = files.map((file) => {
    const stations = file.stations?.() ?? numbered(file);
    const metres = lengthUnit ? { m: 1, ft: FOOT }[lengthUnit] : (file.metres ?? 1);
    // Programs that mean feet write 2 there too, and leave y at zero.
    const degrees = lengthUnit || !file.degrees || !isFilled(stations.sourceY) ? undefined : file.degrees;
    if (degrees && stations.sourceY.some((y) => Math.abs(degrees(y)) > 90)) {
      throw new InputError(
        `${basename(file.path)} marks its coordinates as longitude and latitude, but they lie beyond the poles. Set lengthUnit to m or ft.`,
        ['lengthUnit'],
      );
    }
    geographic ||= Boolean(degrees);
    for (const name of degrees || metres !== 1 ? MAP_COLUMNS : [])
      change(stations[name], degrees ?? ((value) => metres * value));
    for (const name of metres === 1 ? [] : OTHER_LENGTHS) change(stations[name], (value) => metres * value);
    return stations;
  });
  const total = files.reduce((sum, { traces }) => sum + traces, 0);
  const stations =
    parts.length === 1
      ? parts[0]
      : stationColumns((name) => {
          const column = new Float64Array(total);
          parts.reduce((at, part) => (column.set(part[name], at), at + part[name].length), 0);
          return column;
        });
  if (geographic) {
    flatten(stations);
    warn(
      'The coordinates are longitude and latitude, and are turned into metres from the first source. Set lengthUnit if they are lengths.',
    );
  }
  return stations;
}

export function hasCoordinates(stations: TraceStations): boolean {
  return MAP_COLUMNS.some((name) => isFilled(stations[name]));
}

/** Whether the elevations look like depths: sources and receivers each level, above zero, and with no depth of their own. */
export function looksLikeDepths({ sourceElevation, receiverElevation, sourceDepth }: TraceStations): boolean {
  const level = (column: Float64Array): boolean =>
    column[0] > 0 && column.every((value) => value === column[0]);
  return level(sourceElevation) && level(receiverElevation) && !isFilled(sourceDepth);
}

export function warnOfDoubts(stations: TraceStations, source: GeometrySource, warn: Warn): void {
  const { sourceX, sourceY, receiverX, receiverY, offset, sourceElevation, sourceDepth, receiverElevation } =
    stations;
  const ratios = [];
  for (let i = 0; i < offset.length; i += Math.ceil(offset.length / PROBED_TRACES)) {
    if (Math.abs(offset[i]) > 10)
      ratios.push(Math.hypot(receiverX[i] - sourceX[i], receiverY[i] - sourceY[i]) / Math.abs(offset[i]));
  }
  const ratio = median(ratios);
  if (ratio > 2 || ratio < 0.5) {
    warn(
      `The coordinates put receivers ${formatNumber(ratio, 2)} times as far from their sources as the offset field does. Check the coordinate scalar.`,
    );
  }
  if (source.elevations || source.topography || source.datum !== undefined) return;
  if (looksLikeDepths(stations)) {
    warn(
      `All sources have elevation ${formatNumber(sourceElevation[0])} m and all receivers ${formatNumber(receiverElevation[0])} m, which is above z = 0. ` +
        'If these are depths, set elevations to depth. If not, set datum.',
    );
  } else if (sourceDepth[0] > 0 && sourceDepth.every((depth, i) => depth === -sourceElevation[i])) {
    warn(
      'Each source has a depth and the same number as a negative elevation, and they add up. If both mean its depth, set headerMap.sourceDepth to none.',
    );
  }
}
