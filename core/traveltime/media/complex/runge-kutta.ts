import { plusScaled } from '../../../numerics/optimise/vectors';

/** One classical fourth-order step of y′ = slope(u, y), from u. */
export function rungeKutta(
  slope: (u: number, y: Float64Array) => Float64Array,
  u: number,
  y: Float64Array,
  step: number,
): Float64Array {
  const first = slope(u, y);
  const second = slope(u + step / 2, plusScaled(y, step / 2, first));
  const third = slope(u + step / 2, plusScaled(y, step / 2, second));
  const fourth = slope(u + step, plusScaled(y, step, third));
  return y.map((value, i) => value + (step / 6) * (first[i] + 2 * (second[i] + third[i]) + fourth[i]));
}
