/**
 * A reduced model on the mass matrix's leading eigenvectors, put back in the order of time by block Lanczos
 * (Borcea, Druskin, Mamonov and Zaslavsky, 2019, Algorithm 2.6).
 */
import type { Matrix, SymmetricEigen } from '../numerics/dense';
import { block, blockLanczos, matrixFunction, multiply, project, symmetricEigen } from '../numerics/dense';
import type { Gramians } from './assembly';

export interface TruncatedModel {
  /** Block tridiagonal. */
  propagator: Matrix;
  sensors: Matrix;
  /** The combinations of snapshots that are orthonormal. Without truncation they are the causal ones. */
  basis: Matrix;
}

export function leadingVectors({ vectors }: SymmetricEigen<Matrix>, count: number): Matrix {
  return block(vectors, 0, vectors.columns - count, vectors.rows, count);
}

/** Undefined unless the mass matrix is positive definite on the span of `kept`. */
export function truncatedModel(
  { mass, stiffness }: Gramians,
  kept: Matrix,
  width: number,
): TruncatedModel | undefined {
  const spectrum = symmetricEigen(project(mass, kept));
  if (!(spectrum.values[0] > 0)) return undefined;
  const orthonormal = multiply(
    kept,
    matrixFunction(spectrum, (value) => value ** -0.5),
  );
  const start = multiply(matrixFunction(spectrum, Math.sqrt), block(kept, 0, 0, width, kept.columns), 'NT');
  const lanczos = blockLanczos(project(stiffness, orthonormal), start);
  return {
    propagator: lanczos.tridiagonal,
    sensors: multiply(lanczos.basis, start, 'TN'),
    basis: multiply(orthonormal, lanczos.basis),
  };
}
