/**
 * Bounded L-BFGS, nonlinear conjugate gradients and steepest descent. Unknowns that press against a bound are
 * held while the others move. `minimise` runs to the end; `startDescent` and `descend` go
 * one iteration at a time, on a state of plain data that can be saved and restored.
 */
import type { Secant } from './directions';
import { conjugateDirection, lbfgsDirection, steepestDirection } from './directions';
import { lineSearch } from './line-search';
import type { Evaluation, Iterate, Problem } from './problem';
import { masked, movable, project } from './problem';
import type { Awaitable, Vector } from './vectors';
import { dot, largestMagnitude, norm, plusScaled } from './vectors';

const OPTIMISERS = {
  lbfgs: { direction: lbfgsDirection, curvature: 0.9 },
  cg: { direction: conjugateDirection, curvature: 0.3 },
  steepest: { direction: steepestDirection, curvature: 0.9 },
};

export type Optimiser = keyof typeof OPTIMISERS;

export interface DescentOptions {
  /** By default L-BFGS. */
  optimiser?: Optimiser;
  /** How many iterations L-BFGS remembers; by default 10. */
  memory?: number;
  /** The largest change of any unknown in the very first trial; by default 1. */
  firstChange?: number;
  /** The largest change of any unknown in one iteration. */
  maxChange?: number;
  /** Evaluations allowed to each line search; by default 8. */
  trials?: number;
  /** See `SearchOptions`. By default what suits the optimiser. */
  curvature?: number;
}

export interface Descent<Result extends Evaluation = Evaluation> {
  /** The best point so far. */
  current: Iterate<Result>;
  iterations: number;
  evaluations: number;
  secants: Secant[];
  /** What the last step would have gained on a straight slope. The next step is first tried to match it. */
  lastGain?: number;
}

/** 'stationary': no unknown can move downhill. 'stalled': not even steepest descent found a lower point. */
export type Outcome = 'moved' | 'stationary' | 'stalled';

export async function startDescent<Result extends Evaluation>(
  problem: Problem<Result>,
  start: ArrayLike<number>,
): Promise<Descent<Result>> {
  const x = project(problem, Float64Array.from(start));
  return { current: { ...(await problem.evaluate(x)), x }, iterations: 0, evaluations: 1, secants: [] };
}

function remember(state: Descent, next: Iterate, memory: number): void {
  const s = plusScaled(next.x, -1, state.current.x);
  const y = plusScaled(next.gradient, -1, state.current.gradient);
  state.lastGain = -dot(state.current.gradient, s);
  if (dot(s, y) > 1e-12 * norm(s) * norm(y)) state.secants = [...state.secants, { s, y }].slice(-memory);
  else if (memory === 1) state.secants = [];
}

/** One iteration, which changes the state in place. If a search fails, it forgets the past and tries again. */
export async function descend<Result extends Evaluation>(
  problem: Problem<Result>,
  state: Descent<Result>,
  options: DescentOptions = {},
): Promise<Outcome> {
  const { optimiser = 'lbfgs', firstChange = 1, maxChange = Infinity, trials = 8, memory = 10 } = options;
  const { curvature = OPTIMISERS[optimiser].curvature } = options;
  const { current, secants } = state;
  const free = movable(problem, current.x, current.gradient, -1);
  const gradient = masked(current.gradient, free);
  if (largestMagnitude(gradient) === 0) return 'stationary';
  const precondition = (vector: Vector): Vector => masked(problem.precondition?.(vector) ?? vector, free);
  const wanted = OPTIMISERS[optimiser].direction({ gradient, free, secants, precondition });
  const direction = masked(wanted, movable(problem, current.x, wanted));
  const slope = dot(gradient, direction);

  if (slope < 0) {
    const size = largestMagnitude(direction);
    const unscaled = state.lastGain ? state.lastGain / -slope : firstChange / size;
    const guess = optimiser === 'lbfgs' && secants.length ? 1 : unscaled;
    const step = (await problem.stepLength?.(current, direction, guess)) ?? guess;
    const longest = maxChange / size;
    const search = await lineSearch(problem, current, direction, { step, longest, curvature, trials });
    state.evaluations += search.evaluations;
    if (search.best) {
      if (optimiser === 'steepest') state.lastGain = -slope * search.step;
      else remember(state, search.best, optimiser === 'lbfgs' ? memory : 1);
      state.current = search.best;
      state.iterations++;
      return 'moved';
    }
  }
  if (!secants.length) return 'stalled';
  state.secants = [];
  return descend(problem, state, options);
}

export interface MinimiseOptions<Result extends Evaluation> extends DescentOptions {
  iterations: number;
  /** Stops once an iteration lowers the value by no more than this share of it; by default never. */
  tolerance?: number;
  /** Called at the start and after each iteration. */
  observe?(state: Descent<Result>): Awaitable<void>;
}

export async function minimise<Result extends Evaluation>(
  problem: Problem<Result>,
  start: ArrayLike<number>,
  options: MinimiseOptions<Result>,
): Promise<Descent<Result> & { outcome: Outcome }> {
  const state = await startDescent(problem, start);
  await options.observe?.(state);
  let outcome: Outcome = 'moved';
  while (outcome === 'moved' && state.iterations < options.iterations) {
    const before = state.current.value;
    outcome = await descend(problem, state, options);
    if (outcome !== 'moved') break;
    await options.observe?.(state);
    if (before - state.current.value <= (options.tolerance ?? 0) * Math.abs(before)) outcome = 'stationary';
  }
  return { ...state, outcome };
}
