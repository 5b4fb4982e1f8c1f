/**
 * The phase: √(∇τ·A∇τ) = 1/v, factored at the source and solved by Lax-Friedrichs sweeps, first of order 1 and
 * then WENO5 (Jacobs and Luo, 2019, sections 2.2.1 and 2.2.3).
 *
 * The paper's factor is the root of the series for τ², which can turn negative far away. We fade its terms above
 * the second, so that it serves on the whole grid. At the edges, waves may leave and may not enter. The sweeps
 * grow in number with the grid, so a large one starts from the solution on every second node; and the viscosity is
 * local, which carries errors out in half as many.
 */
import { extent } from '../../../data/statistics';
import type { Position } from '../../space';
import { directionsOf } from '../lattice';
import { resampled } from '../smooth-field';
import { length } from '../vectors';
import type { EllipticMedium, Surroundings } from './medium';
import { halved, surroundingsOf } from './medium';
import type { Polynomial } from './polynomial';
import { derivative, evaluator, multiple, partOfDegree, sum } from './polynomial';
import type { Convergence, Order, Relaxation } from './weno';
import { sweepToRest, upwindChange } from './weno';

export interface Factoring {
  /** τ = τ̃ u, by default, or τ = τ̃ + u. */
  factoring?: 'multiplicative' | 'additive';
  /** The hybrid scheme: τ itself is solved for beyond this distance from the source. */
  radius?: number;
}

export interface Phase {
  times: Float64Array;
  /** τ / τ̃, which is smooth at the source. */
  ratios: Float64Array;
  /** In the last sweep, as a share of the latest time. */
  change: number;
}

/** The factor's higher terms are faded until they are nowhere above this share of the second. */
const MOST_CORRECTION = 0.3;
/** A jump in the slowness vector of this share of it is a kink. */
const KINK = 0.2;
/** WENO5 takes the ray's own speed along an axis for its viscosity, and this share of the fastest. */
const LEAST_VISCOSITY = 0.1;
const SEED_CELLS = 3;
/** A grid is large with more nodes than this along every axis. */
const NESTED = 72;

/** τ̃ and its gradient. */
function factorOf(
  squaredTime: Polynomial,
  count: number,
  { offsetOf }: Surroundings,
): { times: Float64Array; slopes: Float64Array[] } {
  const second = partOfDegree(squaredTime, 2);
  const onGrid = (p: Polynomial): Float64Array => {
    const valueAt = evaluator(p);
    return new Float64Array(count).map((_, node) => valueAt(offsetOf(node)));
  };
  const higher = sum(squaredTime, multiple(second, -1));
  const [low, high] = [second, higher].map(onGrid);
  let reach = 4 * extent(low)[1];
  const fade = (node: number): number => Math.exp(-((low[node] / reach) ** 3));
  while (
    high.some((value, node) => low[node] > 0 && Math.abs(value) * fade(node) > MOST_CORRECTION * low[node])
  )
    reach /= 2;
  const times = low.map((value, node) => Math.sqrt(value + high[node] * fade(node)));
  const slopes = [0, 1, 2].map((axis) => {
    const [lowSlope, highSlope] = [second, higher].map((p) => onGrid(derivative(p, axis)));
    return lowSlope.map((slope, node) => {
      const faded = fade(node) * (highSlope[node] - (3 * high[node] * slope * low[node] ** 2) / reach ** 3);
      return (slope + faded) / (2 * times[node]);
    });
  });
  return { times, slopes };
}

/** Gives nothing where the series turns negative beside the source. */
export function solvePhase(
  medium: EllipticMedium,
  squaredTime: Polynomial,
  source: Position,
  options: Factoring & Convergence,
): Phase | undefined {
  const around = surroundingsOf(medium, source);
  const { velocity, tensor } = medium;
  const { factoring = 'multiplicative', radius = Infinity } = options;
  const multiplied = factoring === 'multiplicative';
  const directions = directionsOf(medium);
  const factor = factorOf(squaredTime, velocity.length, around);
  const fixed = around.within(SEED_CELLS);
  const factored = fixed.map((_, node) => Number(length(around.offsetOf(node)) <= radius));
  const times = factor.times.slice();
  const u = times.map(() => Number(multiplied));
  const store = (node: number, time: number): void => {
    times[node] = time;
    u[node] = multiplied ? time / factor.times[node] || 1 : time - factor.times[node];
  };
  const seriesAt = evaluator(squaredTime);
  fixed.forEach((isFixed, node) => isFixed && store(node, Math.sqrt(seriesAt(around.offsetOf(node)))));
  if (times.some(Number.isNaN)) return undefined;

  /** Half the second difference of τ along each axis. */
  const bends = new Float64Array(3);
  const p = new Float64Array(3);
  const flux = (node: number, axis: number): number =>
    tensor[axis][0][node] * p[0] + tensor[axis][1][node] * p[1] + tensor[axis][2][node] * p[2];
  const relaxation =
    (order: Order): Relaxation =>
    (node, index) => {
      const unknown = factored[node] ? u : times;
      const scale = factored[node] && multiplied ? factor.times[node] : 1;
      const share = factored[node] && (multiplied ? u[node] : 1);
      let diagonal = factored[node] && multiplied ? 1 / (velocity[node] * times[node]) : 0;
      let onEdge = false;
      for (const { axis, count, stride, step } of directions) {
        const room = Math.min(index[axis], count - 1 - index[axis]);
        const kink = (KINK * step) / (velocity[node] * Math.sqrt(tensor[axis][axis][node]) * scale);
        const behind =
          index[axis] > 0
            ? upwindChange(unknown, node, stride, order, room, kink)
            : unknown[node + stride] - unknown[node];
        const ahead =
          index[axis] < count - 1 ? -upwindChange(unknown, node, -stride, order, room, kink) : behind;
        p[axis] = share * factor.slopes[axis][node] + (scale * (behind + ahead)) / (2 * step);
        bends[axis] = (scale * (ahead - behind)) / 2;
        onEdge ||= room === 0;
      }
      for (const { axis, count } of onEdge ? directions : []) {
        const inflow = flux(node, axis);
        if (inflow > 0 ? index[axis] === 0 : index[axis] === count - 1)
          p[axis] -= inflow / tensor[axis][axis][node];
      }
      const hamiltonian = Math.sqrt(
        Math.max(0, p[0] * flux(node, 0) + p[1] * flux(node, 1) + p[2] * flux(node, 2)),
      );
      let viscosity = 0;
      for (const { axis, step } of directions) {
        const fastest = Math.sqrt(tensor[axis][axis][node]);
        const own = LEAST_VISCOSITY * fastest + Math.abs(flux(node, axis)) / hamiltonian;
        const speed = (order > 1 && own < fastest ? own : fastest) / step;
        viscosity += speed * bends[axis];
        diagonal += speed;
      }
      const change = (1 / velocity[node] - hamiltonian + viscosity) / diagonal;
      store(node, times[node] + change);
      return change;
    };
  const latest = extent(times)[1];
  const quietly = (): void => options.progress(0);
  const coarse = directions.every(({ count }) => count > NESTED) && halved(medium);
  const rough = coarse && solvePhase(coarse, squaredTime, source, { ...options, progress: quietly });
  if (rough) {
    resampled(coarse, rough.ratios, medium).forEach(
      (ratio, node) => fixed[node] || store(node, ratio * factor.times[node]),
    );
  } else sweepToRest(medium, fixed, relaxation(1), { tolerance: 1e-4 * latest, progress: quietly });
  const change = sweepToRest(medium, fixed, relaxation(5), {
    ...options,
    tolerance: options.tolerance * latest,
  });
  return {
    times,
    ratios: times.map((time, node) => time / factor.times[node] || 1),
    change: change / latest,
  };
}
