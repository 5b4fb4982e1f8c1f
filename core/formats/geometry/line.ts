/** The line onto which stations in map coordinates are projected. */
import { InputError } from '../../data/errors';
import type { MapLine } from '../../data/map-line';
import { azimuthOf, pointAlong, projectionOn } from '../../data/map-line';
import { formatNumber } from '../../data/quantities';
import type { TraceStations } from '../trace-file';
import { isFilled } from '../trace-file';

/** A line within this many degrees of the x axis keeps its x, unless its coordinates are a map's. */
const NEARLY_X = 2;
const LEAST_MAP_COORDINATE = 1e5;
/** Stations that scatter by more than this share of their length are no line. */
const WIDEST_SCATTER = 0.1;

export interface Projected {
  line: MapLine;
  /** Root mean square and largest distance from the line, in metres. */
  scatter: { rms: number; most: number };
  /** Set where neither the job nor the model gave the line. */
  fitted: boolean;
  /** Set where the stations are too scattered to be taken as a line unasked. */
  question?: InputError;
}

type Visit = (visit: (x: number, y: number) => void) => void;

/** The principal axis of the stations, heading east, with distance 0 at the first of them. */
function fittedLine(each: Visit, count: number): MapLine {
  const mean = { x: 0, y: 0 };
  each((x, y) => {
    mean.x += x / count;
    mean.y += y / count;
  });
  let [xx, xy, yy] = [0, 0, 0];
  each((x, y) => {
    xx += (x - mean.x) ** 2;
    xy += (x - mean.x) * (y - mean.y);
    yy += (y - mean.y) ** 2;
  });
  const angle = Math.atan2(2 * xy, xx - yy) / 2;
  const exact = azimuthOf(Math.cos(angle), Math.sin(angle));
  const azimuth = Number(exact.toFixed(6)) % 180;
  const local = Math.max(Math.abs(mean.x), Math.abs(mean.y)) < LEAST_MAP_COORDINATE;
  if (azimuth === 90 || (local && Math.abs(azimuth - 90) < NEARLY_X)) return { x: 0, y: mean.y, azimuth: 90 };
  if (azimuth === 0 && local) return { x: mean.x, y: 0, azimuth };
  const { along } = projectionOn({ ...mean, azimuth });
  let first = Infinity;
  each((x, y) => (first = Math.min(first, along(x, y))));
  return { ...pointAlong({ ...mean, azimuth }, first), azimuth };
}

/** Nothing where the stations have no y: their x is then already the distance along the line. */
export function projected(
  stations: TraceStations,
  live: Int32Array,
  given?: MapLine,
  ofModel?: MapLine,
): Projected | undefined {
  const { sourceX, sourceY, receiverX, receiverY } = stations;
  if (!given && !isFilled(sourceY) && !isFilled(receiverY)) return undefined;
  const each: Visit = (visit) => {
    for (const i of live) {
      visit(sourceX[i], sourceY[i]);
      visit(receiverX[i], receiverY[i]);
    }
  };
  const line = given ?? ofModel ?? fittedLine(each, 2 * live.length);
  const { along, across } = projectionOn(line);
  let [squares, most, first, last] = [0, 0, Infinity, -Infinity];
  each((x, y) => {
    squares += across(x, y) ** 2;
    most = Math.max(most, Math.abs(across(x, y)));
    first = Math.min(first, along(x, y));
    last = Math.max(last, along(x, y));
  });
  const rms = Math.sqrt(squares / (2 * live.length));
  const wide = !given && rms > WIDEST_SCATTER * (last - first) + 0.01;
  const question = new InputError(
    `The stations lie ${formatNumber(rms, 3)} m (rms) to the side of ${ofModel ? "the model's line" : 'their best line'}, and span ` +
      `${formatNumber(last - first)} m along it, so they are no 2D line. Check their coordinates, or set line to project them all the same.`,
    ['line'],
  );
  return { line, scatter: { rms, most }, fitted: !given && !ofModel, question: wide ? question : undefined };
}

export function lineFacts({ line, scatter }: Projected): Record<string, string> {
  const [x, y] = [line.x, line.y].map((value) => formatNumber(Number(value.toFixed(2)), 10));
  return {
    Line: `azimuth ${formatNumber(line.azimuth, 5)}°, x = 0 at easting ${x}, northing ${y}`,
    'Cross-line scatter': `${formatNumber(Number(scatter.rms.toFixed(3)), 3)} m rms, ${formatNumber(Number(scatter.most.toFixed(3)), 3)} m at most`,
  };
}
