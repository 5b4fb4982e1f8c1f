/** Media for Babich's expansion, in km and seconds. */
import { distanceAxis } from '../../core/data/grid';
import type { Ingredients } from '../../core/traveltime/media/hankel/babich';
import type { EllipticMedium } from '../../core/traveltime/media/hankel/medium';
import type { Matrix3, Triple } from '../../core/traveltime/media/vectors';
import {
  apply,
  determinant,
  inner,
  inverseTransposed,
  plus,
  tripleOf,
} from '../../core/traveltime/media/vectors';
import type { Position } from '../../core/traveltime/space';
import { nodeCount, nodePosition } from '../../core/traveltime/space';

export const CENTRE = { x: 0.25, z: 0.25 };

export const planeTensor = (xx: number, xz: number, zz: number): Matrix3 => [
  [xx, 0, xz],
  [0, 1, 0],
  [xz, 0, zz],
];

export function ellipticMedium(
  count: number,
  velocity: (at: Triple) => number,
  tensor: (at: Triple) => Matrix3,
  inSpace = false,
): EllipticMedium {
  const side = distanceAxis(count, 0.5 / (count - 1));
  const space = { x: side, z: side, ...(inSpace && { y: side }) };
  const points = Array.from({ length: nodeCount(space) }, (_, node) => tripleOf(nodePosition(space, node)));
  const tensors = points.map(tensor);
  return {
    ...space,
    velocity: points.map(velocity),
    tensor: [0, 1, 2].map((i) => [0, 1, 2].map((j) => tensors.map((a) => a[i][j]))),
  };
}

/** Example 1 of Jacobs and Luo (2019), with its two tensors. */
export const SINUSOID = ([x, , z]: Triple) =>
  1 + 0.2 * Math.sin(3 * Math.PI * (x + 0.05)) * Math.sin(0.5 * Math.PI * z);
export const CASES = [
  () => planeTensor(8, -1, 1),
  ([x, , z]: Triple) => {
    const square = Math.sin(8 * Math.PI * x * z) ** 2;
    return planeTensor(1.5025 * (1 + square), -0.8616953 * (1 - 0.125 * square), 0.5075 * (2 - square));
  },
];

/** τ, v0 and, in 2D, v1 where v = 1 + gradient · offset and A is constant: the medium is a hyperbolic space. */
export function linearIngredients(offset: Triple, gradient: Triple, a: Matrix3, inSpace = false): number[] {
  const g = Math.sqrt(inner(gradient, apply(a, gradient)));
  const v = 1 + inner(gradient, offset);
  const r = 2 * Math.asinh((g / 2) * Math.sqrt(inner(offset, apply(inverseTransposed(a), offset)) / v));
  const root = Math.sqrt(determinant(a));
  if (inSpace) return [r / g, r / Math.sinh(r) / (2 * Math.PI * Math.sqrt(v) * root)];
  const v0 = Math.sqrt(r / Math.sinh(r)) / (2 * Math.sqrt(Math.PI) * root);
  return [r / g, v0, (-v0 * g * g * (r + 1 / Math.tanh(r) - 1 / r)) / (16 * r)];
}

/** The largest errors of τ, v0 and v1, at least `border` from the edges. */
export function ingredientErrors(
  found: Ingredients,
  source: Position,
  expected: (offset: Triple, point: Position) => number[],
  border = 0,
) {
  const errors = [0, 0, 0];
  found.times.forEach((time, node) => {
    const point = nodePosition(found, node);
    if (time < 1e-9 || Object.values(point).some((value) => Math.abs(value - 0.25) > 0.2500001 - border))
      return;
    const ours = [time, ...found.amplitudes.map((values) => values[node])];
    expected(plus(tripleOf(point), tripleOf(source), -1), point).forEach(
      (value, k) => (errors[k] = Math.max(errors[k], Math.abs(value - ours[k]))),
    );
  });
  return errors;
}
