/**
 * The reduced-order wave operator A = R⁻ᵀ S R⁻¹, with M = Rᵀ R (Borcea et al., 2023, Algorithm 1), and its derivative.
 * With X = δR R⁻¹, which is the block upper share of R⁻ᵀ δM R⁻¹, δA = R⁻ᵀ δS R⁻¹ − A X − Xᵀ A.
 */
import type { Matrix } from '../../numerics/dense';
import {
  add,
  block,
  hermitianPart,
  multiply,
  project,
  scale,
  setBlock,
  symmetricEigen,
  zeros,
} from '../../numerics/dense';
import { blockCholesky, massMatrix, massTranspose } from '../assembly';
import type { ArrayData } from './data';

export interface RomOperator {
  /** τ² A. */
  matrix: Matrix;
  /** The combinations of snapshots that are orthonormal: R⁻¹, or Π R⁻¹ when regularised. */
  orthonormaliser: Matrix;
  /** The change in `matrix` for a change in the data. */
  tangent(change: ArrayData): Matrix;
  /** The transpose of `tangent`. */
  adjoint(weights: Matrix): ArrayData;
}

/** The map from R⁻ᵀ δM R⁻¹ to X, which is its own transpose. R's diagonal blocks stay symmetric. */
function upperShare(factor: Matrix, width: number): (y: Matrix) => Matrix {
  const starts = Array.from({ length: factor.rows / width }, (_, k) => k * width);
  const pairs = starts.map((at) => symmetricEigen(block(factor, at, at, width, width)));
  return (y) => {
    const x = zeros(y.rows, y.rows);
    starts.forEach((at, k) => {
      const { values, vectors } = pairs[k];
      const turned = project(block(y, at, at, width, width), vectors);
      for (let i = 0; i < width; i++) {
        for (let j = 0; j < width; j++) turned.re[i * width + j] *= values[i] / (values[i] + values[j]);
      }
      setBlock(x, at, at, block(y, at, at, width, y.rows - at));
      setBlock(x, at, at, multiply(multiply(vectors, turned), vectors, 'NT'));
    });
    return x;
  };
}

/**
 * From all the data given, an odd number of samples. `projection` is the Π of the regularised ROM.
 * Undefined where the mass matrix is not positive definite.
 */
export function romOperator(data: ArrayData, projection?: Matrix): RomOperator | undefined {
  const width = data.values[0].rows;
  const blocks = (data.values.length + 1) / 2;
  const mass = massMatrix(data.values, blocks);
  const factors = blockCholesky(projection ? project(mass, projection) : mass, width);
  if (!factors) return undefined;
  const orthonormaliser = projection ? multiply(projection, factors.inverse) : factors.inverse;
  const reduced = (samples: Matrix[]): Matrix => project(massMatrix(samples, blocks), orthonormaliser);
  const spread = (weights: Matrix): Matrix[] =>
    massTranspose(multiply(multiply(orthonormaliser, hermitianPart(weights)), orthonormaliser, 'NT'), width);
  const matrix = hermitianPart(reduced(data.curvatures));
  const share = upperShare(factors.factor, width);
  return {
    matrix,
    orthonormaliser,
    tangent: ({ values, curvatures }) =>
      hermitianPart(add(reduced(curvatures), multiply(matrix, share(reduced(values))), -2)),
    adjoint: (weights) => ({
      values: spread(share(scale(multiply(matrix, hermitianPart(weights)), -2))),
      curvatures: spread(weights),
    }),
  };
}
