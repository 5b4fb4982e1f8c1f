/**
 * Projected Gauss-Newton (Treister and Haber, 2017, equations 2.8 to 2.12) for Φ(x) + α R(x − reference).
 *
 * The paper's unknown is squared slowness. Ours is x = ln(slowness), on which one penalty suits soil and bedrock alike.
 */
import type { Range } from '../../data/grid';
import { clamp } from '../../data/grid';
import { conjugateGradients } from '../../numerics/optimise/linear';
import type { Vector } from '../../numerics/optimise/vectors';
import { addScaled, dot, largestMagnitude, plusScaled, scaled } from '../../numerics/optimise/vectors';

/** A term of the objective about one model. */
export interface Expansion {
  value: number;
  gradient(): Vector;
  /** The Gauss-Newton Hessian times a change. */
  hessian(change: Vector): Vector;
}

export interface Regulariser {
  /** Of the derivative that it penalises. */
  order: 1 | 2;
  at(departure: Vector): Expansion;
  /** Nearly the inverse of the Hessian. */
  precondition(residual: Vector): Vector;
}

export interface Objective<Fit extends Expansion> {
  misfit(logSlowness: Vector): Fit;
  regulariser: Regulariser;
  reference: Vector;
  alpha: number;
  /** Of velocity, in m/s. */
  bounds: Range;
}

export interface Iterate<Fit> {
  logSlowness: Vector;
  fit: Fit;
}

/** No step changes ln(slowness) by more than this. */
const LONGEST_STEP = 0.7;
const HALVINGS = 6;
const SUFFICIENT_DECREASE = 1e-4;

export function sumOfTerms(terms: { weight: number; term: Expansion }[]): Expansion {
  const total = (of: (term: Expansion) => Vector): Vector =>
    terms.map(({ weight, term }) => scaled(weight, of(term))).reduce((sum, part) => addScaled(sum, 1, part));
  return {
    value: terms.reduce((sum, { weight, term }) => sum + weight * term.value, 0),
    gradient: () => total((term) => term.gradient()),
    hessian: (change) => total((term) => term.hessian(change)),
  };
}

/** The α at which the penalty curves as much as the misfit along the first search direction. It has their units. */
export function balancingAlpha(fit: Expansion, regulariser: Regulariser): number {
  const gradient = fit.gradient();
  const direction = regulariser.precondition(gradient);
  return dot(direction, fit.hessian(direction)) / dot(direction, gradient) || 1;
}

/** One step of a few conjugate-gradient iterations. Gives nothing where no step along it lowers the objective. */
export async function gaussNewtonStep<Fit extends Expansion>(
  { misfit, regulariser, reference, alpha, bounds }: Objective<Fit>,
  { logSlowness, fit }: Iterate<Fit>,
  iterations: number,
): Promise<Iterate<Fit> | undefined> {
  const [high, low] = bounds.map((velocity) => -Math.log(velocity));
  const whole = (at: Vector, term: Expansion): Expansion =>
    sumOfTerms([
      { weight: 1, term },
      { weight: alpha, term: regulariser.at(plusScaled(at, -1, reference)) },
    ]);
  const here = whole(logSlowness, fit);
  const gradient = here.gradient();
  // A node at a bound is held only while descent points outwards, which is the paper's projected descent there.
  const held = (i: number): boolean => (gradient[i] > 0 ? logSlowness[i] <= low : logSlowness[i] >= high);
  const free = (vector: Vector): Vector => vector.map((value, i) => (held(i) ? 0 : value));
  const { x: step } = await conjugateGradients(
    {
      apply: (change) => free(here.hessian(change)),
      precondition: (residual) => free(regulariser.precondition(residual)),
    },
    free(scaled(-1, gradient)),
    { iterations, tolerance: 1e-3 },
  );
  const longest = Math.min(1, LONGEST_STEP / largestMagnitude(step));
  for (let halving = 0; halving < HALVINGS; halving++) {
    const trial = logSlowness.map((value, i) => clamp(value + (longest / 2 ** halving) * step[i], low, high));
    const expected = Math.min(0, dot(gradient, plusScaled(trial, -1, logSlowness)));
    const trialFit = misfit(trial);
    if (whole(trial, trialFit).value < here.value + SUFFICIENT_DECREASE * expected)
      return { logSlowness: trial, fit: trialFit };
  }
  return undefined;
}
