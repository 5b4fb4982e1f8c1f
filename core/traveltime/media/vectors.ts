/** Vectors in space, as x, y and z. In 2D, y is 0. */
import type { Position } from '../space';

export type Triple = [number, number, number];

export function tripleOf({ x, y = 0, z }: Position): Triple {
  return [x, y, z];
}

export function inner(a: Triple, b: Triple): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Triple, b: Triple): Triple {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** a + factor b. */
export function plus(a: Triple, b: Triple, factor = 1): Triple {
  return [a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]];
}

export function times(a: Triple, factor: number): Triple {
  return [factor * a[0], factor * a[1], factor * a[2]];
}

export function length(a: Triple): number {
  return Math.sqrt(inner(a, a));
}

export function unit(a: Triple): Triple {
  return times(a, 1 / length(a));
}

/** A 3 × 3 matrix, by rows. */
export type Matrix3 = [Triple, Triple, Triple];

export function apply(rows: Matrix3, a: Triple): Triple {
  return [inner(rows[0], a), inner(rows[1], a), inner(rows[2], a)];
}

export function applyTransposed(rows: Matrix3, a: Triple): Triple {
  return plus(plus(times(rows[0], a[0]), rows[1], a[1]), rows[2], a[2]);
}

export function transposed(rows: Matrix3): Matrix3 {
  return [0, 1, 2].map((j) => rows.map((row) => row[j])) as Matrix3;
}

export function determinant([a, b, c]: Matrix3): number {
  return inner(a, cross(b, c));
}

export function inverseTransposed(rows: Matrix3): Matrix3 {
  const [a, b, c] = rows;
  const factor = 1 / determinant(rows);
  return [times(cross(b, c), factor), times(cross(c, a), factor), times(cross(a, b), factor)];
}

export const IDENTITY: Matrix3 = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];
