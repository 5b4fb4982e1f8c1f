/** Search directions among the unknowns that no bound holds. */
import { masked } from './problem';
import type { Vector } from './vectors';
import { addScaled, dot, plusScaled, scaled } from './vectors';

/** One past iteration: its change of x, and of the gradient. */
export interface Secant {
  s: Vector;
  y: Vector;
}

export interface Situation {
  /** Zero where a bound holds the unknown, as is `free`. */
  gradient: Vector;
  free: Vector;
  /** Oldest first. */
  secants: Secant[];
  precondition(vector: Vector): Vector;
}

export function steepestDirection({ gradient, precondition }: Situation): Vector {
  return scaled(-1, precondition(gradient));
}

/** Hestenes and Stiefel's rule, cut at zero, which needs only the last secant. */
export function conjugateDirection(situation: Situation): Vector {
  const steepest = steepestDirection(situation);
  const last = situation.secants.at(-1);
  if (!last) return steepest;
  const beta = -dot(steepest, last.y) / dot(last.s, last.y);
  return addScaled(steepest, Math.max(0, beta), masked(last.s, situation.free));
}

/** The two-loop recursion, started from the preconditioner scaled to the last secant. */
export function lbfgsDirection(situation: Situation): Vector {
  const { gradient, free, precondition } = situation;
  const everyFree = !free.includes(0);
  const secants = situation.secants
    .map(({ s, y }) => (everyFree ? { s, y } : { s: masked(s, free), y: masked(y, free) }))
    .map(({ s, y }) => ({ s, y, curvature: dot(s, y), weight: 0 }))
    .filter(({ curvature }) => curvature > 0);
  const last = secants.at(-1);
  if (!last) return steepestDirection(situation);
  let q = gradient;
  for (const secant of secants.toReversed()) {
    secant.weight = dot(secant.s, q) / secant.curvature;
    q = plusScaled(q, -secant.weight, secant.y);
  }
  const r = scaled(last.curvature / dot(last.y, precondition(last.y)), precondition(q));
  for (const { s, y, curvature, weight } of secants) addScaled(r, weight - dot(y, r) / curvature, s);
  return scaled(-1, r);
}
