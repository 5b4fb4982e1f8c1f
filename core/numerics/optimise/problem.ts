/** A smooth function to minimise, within bounds. */
import type { Awaitable, Vector } from './vectors';

/** A value that is not finite marks a point as infeasible, and the line search backs away from it. */
export interface Evaluation {
  value: number;
  gradient: Vector;
}

/** A point, with all that `evaluate` returned for it. */
export type Iterate<Result extends Evaluation = Evaluation> = Result & { x: Vector };

/** One bound for all unknowns, or one for each. Equal bounds freeze an unknown. */
export type Bound = number | ArrayLike<number>;

export interface Bounds {
  lower?: Bound;
  upper?: Bound;
}

export interface Problem<Result extends Evaluation = Evaluation> extends Bounds {
  /** May return more than value and gradient: the rest is kept with the iterate. Must not change x. */
  evaluate(x: Vector): Awaitable<Result>;
  /** Applies a symmetric positive guess of the inverse Hessian, whose scale does not matter. */
  precondition?(gradient: Vector): Vector;
  /** The step length to try first, in place of the optimiser's own `guess`. */
  stepLength?(from: Iterate<Result>, direction: Vector, guess: number): Awaitable<number>;
}

function boundsAt({ lower = -Infinity, upper = Infinity }: Bounds, i: number): [number, number] {
  return [typeof lower === 'number' ? lower : lower[i], typeof upper === 'number' ? upper : upper[i]];
}

/** The nearest point within the bounds. */
export function project(bounds: Bounds, x: Vector): Vector {
  return x.map((value, i) => {
    const [lower, upper] = boundsAt(bounds, i);
    return Math.min(upper, Math.max(lower, value));
  });
}

/** 1 for each unknown that can move from x along sign × direction, and 0 for each that a bound stops. */
export function movable(bounds: Bounds, x: Vector, direction: Vector, sign: 1 | -1 = 1): Vector {
  return x.map((value, i) => {
    const [lower, upper] = boundsAt(bounds, i);
    const heading = sign * direction[i];
    return (value <= lower && heading <= 0) || (value >= upper && heading >= 0) ? 0 : 1;
  });
}

/** The product of each pair of values. */
export function masked(vector: Vector, mask: ArrayLike<number>): Vector {
  const product = new Float64Array(vector.length);
  for (let i = 0; i < product.length; i++) product[i] = vector[i] * mask[i];
  return product;
}
