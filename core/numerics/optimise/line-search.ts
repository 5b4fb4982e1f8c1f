/**
 * A search for the strong Wolfe conditions by cubic interpolation, along a path that
 * bends to follow the bounds.
 */
import type { Evaluation, Iterate, Problem } from './problem';
import { masked, movable, project } from './problem';
import type { Awaitable, Vector } from './vectors';
import { dot, plusScaled } from './vectors';

const SUFFICIENT_DECREASE = 1e-4;

export interface SearchOptions {
  /** The first step to try, and the longest allowed. */
  step: number;
  longest: number;
  /** The slope must shrink to this share of its first size. Infinity takes any sufficient decrease. */
  curvature: number;
  trials: number;
}

export interface SearchResult<Result extends Evaluation> {
  /** The lowest point found, if any was lower than the start. */
  best?: Iterate<Result>;
  step: number;
  evaluations: number;
}

interface Probe {
  step: number;
  value: number;
  slope: number;
}

/** Where the cubic through two probes is least; NaN if it has no minimum. */
function cubicMinimum(a: Probe, b: Probe): number {
  const width = b.step - a.step;
  const d1 = a.slope + b.slope - (3 * (b.value - a.value)) / width;
  const d2 = Math.sign(width) * Math.sqrt(d1 * d1 - a.slope * b.slope);
  return b.step - (width * (b.slope + d2 - d1)) / (b.slope - a.slope + 2 * d2);
}

function between(low: Probe, high: Probe): number {
  const width = high.step - low.step;
  const share = (cubicMinimum(low, high) - low.step) / width;
  return low.step + width * (Number.isFinite(share) ? Math.min(0.9, Math.max(0.1, share)) : 0.3);
}

function beyond(previous: Probe, low: Probe): number {
  const ratio = cubicMinimum(previous, low) / low.step;
  return low.step * (ratio > 1 ? Math.min(10, Math.max(1.2, ratio)) : 4);
}

export async function lineSearch<Result extends Evaluation>(
  problem: Problem<Result>,
  from: Iterate<Result>,
  direction: Vector,
  options: SearchOptions,
): Promise<SearchResult<Result>> {
  const start: Probe = { step: 0, value: from.value, slope: dot(from.gradient, direction) };
  let low = start;
  let high: Probe | undefined;
  let best: Iterate<Result> | undefined;
  let step = Math.min(options.step, options.longest);
  let evaluations = 0;
  while (evaluations < options.trials) {
    const x = project(problem, plusScaled(from.x, step, direction));
    const trial = { ...(await problem.evaluate(x)), x };
    evaluations++;
    const slope = dot(trial.gradient, masked(direction, movable(problem, x, direction)));
    const probe = { step, value: trial.value, slope };
    const promised = dot(from.gradient, plusScaled(x, -1, from.x));
    const previous = low;
    if (trial.value < low.value && trial.value <= from.value + SUFFICIENT_DECREASE * promised) {
      best = trial;
      low = probe;
      if (Math.abs(slope) <= -options.curvature * start.slope) break;
      if (slope * (high ? high.step - step : 1) >= 0) high = previous;
      if (!high && step >= options.longest) break;
    } else {
      high = probe;
    }
    step = high ? between(low, high) : Math.min(options.longest, beyond(previous, low));
  }
  return { best, step: low.step, evaluations };
}

/**
 * The minimum of the parabola through the values at three steps: 0, `trial`, and twice or half of it. It needs
 * no gradients, and suits `Problem.stepLength`.
 */
export async function parabolicStep(
  valueAt: (step: number) => Awaitable<number>,
  startValue: number,
  trial: number,
): Promise<number> {
  const rise = (await valueAt(trial)) - startValue;
  const other = rise < 0 ? 2 * trial : trial / 2;
  const otherRise = (await valueAt(other)) - startValue;
  const bend = (otherRise / other - rise / trial) / (other - trial);
  const vertex = (bend * trial - rise / trial) / (2 * bend);
  return bend > 0 && vertex > 0 ? Math.min(vertex, 4 * other) : other;
}
