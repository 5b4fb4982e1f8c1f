/** Unknowns for which every conductivity tensor is positive definite, and the penalty on their roughness. */
import type { Matrix } from '../numerics/dense';
import { cholesky, matrixOf, zeros } from '../numerics/dense';
import type { Triple } from './mesh';
import { eachIndex, moved } from './mesh';
import type { Tensor } from './tensor';
import { COMPONENT_AXES, componentOf } from './tensor';

/** σ = RᵀR. The unknowns of a block are the logarithms of R's diagonal squared, then R's other entries over their column's. */
export const PARAMETER_COUNTS = { isotropic: 1, diagonal: 3, full: 6 };
export type Anisotropy = keyof typeof PARAMETER_COUNTS;

export function tensorOf(parameters: ArrayLike<number>): Tensor {
  const [a, b, c] = [0, 1, 2].map((k) => Math.exp((parameters[k] ?? parameters[0]) / 2));
  const [xy, xz, yz] = [b * (parameters[3] ?? 0), c * (parameters[4] ?? 0), c * (parameters[5] ?? 0)];
  return [a * a, b * b + xy * xy, c * c + xz * xz + yz * yz, a * xy, a * xz, xy * xz + b * yz];
}

/** Undefined unless the tensor is positive definite. */
export function parametersOf(tensor: Tensor, anisotropy: Anisotropy): number[] | undefined {
  const full = matrixOf(3, 3, (i, j) => tensor[componentOf(i, j)]);
  const factor = cholesky(full)?.re;
  const all =
    factor &&
    COMPONENT_AXES.map(([a, b]) =>
      a === b ? 2 * Math.log(factor[4 * a]) : factor[3 * a + b] / factor[4 * b],
    );
  return all?.slice(0, PARAMETER_COUNTS[anisotropy]);
}

/** The derivatives of the first `components` of a tensor by its unknowns, by central differences of a smooth map. */
export function tensorDerivative(parameters: Float64Array, components: number): Matrix {
  const step = 1e-5;
  const nudged = (k: number, by: number): Tensor =>
    tensorOf(parameters.map((value, j) => (j === k ? value + by : value)));
  return matrixOf(
    components,
    parameters.length,
    (i, k) => (nudged(k, step)[i] - nudged(k, -step)[i]) / (2 * step),
  );
}

export type Regulariser = 'edge-preserving' | 'smooth' | 'none';

/**
 * The matrix P of λ φ = ½ xᵀ P x + constant (Zimmerling, 2018, equations 5.18 to 5.20), with λ and δ² both the
 * misfit χ². The weights make φ = 1 at `x`: one for all blocks is smooth, and one for each lets edges stay.
 */
export function roughnessPenalty(
  blocks: Triple,
  x: Float64Array,
  regulariser: Regulariser,
  misfit: number,
): Matrix {
  const count = blocks[0] * blocks[1] * blocks[2];
  const width = x.length / count;
  const numberOf = ([ix, iy, iz]: Triple): number => (iy * blocks[0] + ix) * blocks[2] + iz;
  const links: { block: number; from: number; to: number }[] = [];
  eachIndex(blocks, (index) => {
    for (let axis = 0; axis < 3; axis++) {
      const [block, next] = [numberOf(index), numberOf(moved(index, axis))];
      for (let k = 0; k < width && index[axis] + 1 < blocks[axis]; k++)
        links.push({ block, from: block * width + k, to: next * width + k });
    }
  });
  const squares = new Float64Array(count).fill(misfit);
  for (const { block, from, to } of links) squares[block] += (x[to] - x[from]) ** 2;
  const total = squares.reduce((sum, square) => sum + square);
  const penalty = zeros(x.length, x.length);
  for (const { block, from, to } of regulariser === 'none' ? [] : links) {
    const weight = (2 * misfit) / (regulariser === 'smooth' ? total : count * squares[block]);
    penalty.re[from * x.length + from] += weight;
    penalty.re[to * x.length + to] += weight;
    penalty.re[from * x.length + to] -= weight;
    penalty.re[to * x.length + from] -= weight;
  }
  return penalty;
}
