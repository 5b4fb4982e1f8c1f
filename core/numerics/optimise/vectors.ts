/** The little vector algebra that optimisers need. */

export type Vector = Float64Array;
export type Awaitable<T> = T | Promise<T>;

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function norm(a: ArrayLike<number>): number {
  return Math.sqrt(dot(a, a));
}

/** y ← y + factor × x. Returns y. */
export function addScaled<Target extends Float32Array | Float64Array>(
  y: Target,
  factor: number,
  x: ArrayLike<number>,
): Target {
  for (let i = 0; i < y.length; i++) y[i] += factor * x[i];
  return y;
}

/** y + factor × x, as a new vector. */
export function plusScaled(y: ArrayLike<number>, factor: number, x: ArrayLike<number>): Vector {
  return addScaled(new Float64Array(y), factor, x);
}

export function scaled(factor: number, x: ArrayLike<number>): Vector {
  return addScaled(new Float64Array(x.length), factor, x);
}

export function largestMagnitude(a: ArrayLike<number>): number {
  let largest = 0;
  for (let i = 0; i < a.length; i++) largest = Math.max(largest, Math.abs(a[i]));
  return largest;
}
