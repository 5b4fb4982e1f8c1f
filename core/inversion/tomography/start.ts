/** A grid and a first model from the picks alone. */
import type { GridShape } from '../../data/grid';
import { depthAxis, distanceAxis } from '../../data/grid';
import { extent, median } from '../../data/statistics';
import type { Shot } from '../../traveltime/space';
import { separation } from '../../traveltime/space';

export interface Gradient {
  /** At the surface, in m/s. */
  velocity: number;
  /** With depth below it, in 1/s. */
  gradient: number;
  /** Where the longest pick's ray turns. */
  deepest: number;
}

const CELLS_PER_STATION = 3;
const MOST_COLUMNS = 600;
const FEWEST_COLUMNS = 200;
export const MARGIN_CELLS = 2;

function offsetsOf(shots: Shot[]): number[] {
  return shots.flatMap(({ source, receivers }) => receivers.map((receiver) => separation(source, receiver)));
}

/** The v₀ + g z that best fits the picks, with t = (2 / g) asinh(g x / 2 v₀). For each g / v₀, that is linear in 1 / v₀. */
export function fittedGradient(shots: (Shot & { times: number[] })[]): Gradient {
  const offsets = offsetsOf(shots);
  const times = shots.flatMap((shot) => shot.times);
  const [, longest] = extent(offsets);
  let best = { misfit: Infinity, velocity: 0, rate: 0 };
  for (let rate = 0.5 / longest; rate < 40 / longest; rate *= 1.05) {
    const paths = offsets.map((offset) => (2 / rate) * Math.asinh((rate * offset) / 2));
    const slowness =
      paths.reduce((sum, path, i) => sum + path * times[i], 0) /
      paths.reduce((sum, path) => sum + path * path, 0);
    const misfit = paths.reduce((sum, path, i) => sum + (slowness * path - times[i]) ** 2, 0);
    if (misfit < best.misfit) best = { misfit, velocity: 1 / slowness, rate };
  }
  const { velocity, rate } = best;
  return { velocity, gradient: rate * velocity, deepest: Math.hypot(longest / 2, 1 / rate) - 1 / rate };
}

/** A grid round the stations and any higher `summit`, by default 0.4 of the longest offset deep. */
export function gridUnder(
  shots: Shot[],
  given: { cellSize?: number; depth?: number },
  summit = Infinity,
): GridShape {
  const stations = shots.flatMap(({ source, receivers }) => [source, ...receivers]);
  const [[left, right], [top, bottom]] = (['x', 'z'] as const).map((name) =>
    extent(stations.map((point) => point[name])),
  );
  const gaps = shots.flatMap(({ receivers }) => {
    const line = receivers.toSorted((a, b) => a.x - b.x || a.z - b.z);
    return line.slice(1).map((point, i) => separation(point, line[i]));
  });
  const span = Math.max(right - left, bottom - top);
  const natural = median(gaps.filter((gap) => gap > 0)) / CELLS_PER_STATION || span;
  const {
    cellSize = Number(Math.max(span / MOST_COLUMNS, Math.min(natural, span / FEWEST_COLUMNS)).toPrecision(2)),
  } = given;
  const { depth = extent(offsetsOf(shots))[1] * 0.4 } = given;
  const covering = (low: number, high: number): [number, number, number] => {
    const first = Math.floor(low / cellSize) - MARGIN_CELLS;
    return [Math.ceil(high / cellSize) + MARGIN_CELLS - first + 1, cellSize, first * cellSize];
  };
  return {
    x: distanceAxis(...covering(left, right)),
    z: depthAxis(...covering(Math.min(top, summit), bottom + depth)),
  };
}
