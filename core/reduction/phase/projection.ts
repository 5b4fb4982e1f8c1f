/** The Galerkin solution on a basis that is rebuilt at each frequency from amplitudes and phases. */
import type { Complex } from '../../numerics/complex';
import type { ComplexMatrix, Matrix } from '../../numerics/dense';
import { multiply, zeros } from '../../numerics/dense';
import type { SparseMatrix } from '../../numerics/sparse/matrix';
import type { ComplexArray } from '../lattice';
import { projected, solveReduced } from '../projection';
import { modulate } from './amplitudes';

/**
 * The basis is nearly dependent. In place of the paper's orthonormalisation, which would double the cost, this share
 * of loss is added to the diagonal: it leaves the dependent directions out.
 */
const LOSS = 1e-11;

/** A phase, and the amplitudes that it carries. */
export interface Carrier {
  phase: ComplexArray;
  amplitudes: ComplexMatrix;
}

/** One part of a complex matrix, without its zeros. */
function partOf(matrix: SparseMatrix, values: Float64Array): SparseMatrix {
  const starts = new Int32Array(matrix.rows + 1);
  for (let i = 0; i < matrix.rows; i++) {
    starts[i + 1] = starts[i];
    for (let at = matrix.starts[i]; at < matrix.starts[i + 1]; at++) if (values[at]) starts[i + 1]++;
  }
  return {
    ...matrix,
    starts,
    indices: matrix.indices.filter((_, at) => values[at]),
    re: values.filter(Boolean),
    im: undefined,
  };
}

/** The fields of some loads, under the matrix Q(s). */
export function phaseSolution(
  matrix: SparseMatrix,
  s: Complex,
  carriers: Carrier[],
  loads: Matrix,
): ComplexMatrix {
  const basis = zeros(
    carriers.reduce((rows, { amplitudes }) => rows + 2 * amplitudes.rows, loads.rows),
    matrix.rows,
  );
  basis.re.set(loads.re);
  let row = loads.rows;
  for (const { phase, amplitudes } of carriers) {
    modulate(phase, amplitudes, basis, row);
    row += 2 * amplitudes.rows;
  }
  const real = projected({ ...matrix, im: undefined }, basis);
  const im = projected(partOf(matrix, matrix.im as Float64Array), basis).re;
  for (let at = 0; at < im.length; at += basis.rows + 1)
    im[at] += LOSS * Math.hypot(real.re[at], im[at]) || 1;
  return multiply(solveReduced({ ...real, im }, multiply(basis, loads, 'NT'), s), basis, 'TN');
}
