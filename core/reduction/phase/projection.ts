/** Solutions on a basis that is rebuilt at each frequency from amplitudes and phases. */
import type { Complex } from '../../numerics/complex';
import type { ComplexMatrix, Matrix } from '../../numerics/dense';
import { multiply } from '../../numerics/dense';
import type { SparseMatrix } from '../../numerics/sparse/matrix';
import { applied, joined, partsOf } from '../blocks';
import { projected, solveReduced } from '../projection';

/**
 * The basis is nearly dependent. In place of the paper's orthonormalisation, which would double the cost, this share
 * is added to the reduced matrix's diagonal: it leaves the dependent directions out.
 */
const LOADING = { galerkin: 1e-11, residual: 1e-13 };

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

/** The fields of some loads under the matrix Q(s), from the loads themselves and some blocks of waves. */
type PhaseSolution = (matrix: SparseMatrix, s: Complex, waves: Matrix[], loads: Matrix) => ComplexMatrix;

/** The thesis's. It keeps reciprocity, and squares the error of an interpolated basis. */
const galerkin: PhaseSolution = (matrix, s, waves, loads) => {
  const basis = joined([loads, ...waves.flatMap(partsOf)]);
  const real = projected({ ...matrix, im: undefined }, basis);
  const im = projected(partOf(matrix, matrix.im as Float64Array), basis).re;
  for (let at = 0; at < im.length; at += basis.rows + 1)
    im[at] += LOADING.galerkin * Math.hypot(real.re[at], im[at]) || 1;
  return multiply(solveReduced({ ...real, im }, multiply(basis, loads, 'NT'), s), basis, 'TN');
};

/**
 * The least residual, which departs from the thesis. Q is indefinite, so a Galerkin solution can be far from the best
 * in its space, and errs more at receivers away from the sources.
 */
const residual: PhaseSolution = (matrix, s, waves, loads) => {
  const basis = joined([loads, ...waves]);
  const images = applied(matrix, basis);
  const normal = multiply(images, images, 'NH');
  for (let at = 0; at < normal.re.length; at += basis.rows + 1)
    normal.re[at] += LOADING.residual * normal.re[at] || 1;
  return multiply(solveReduced(normal, multiply(images, loads, 'NT'), s), basis, 'HN');
};

export const PHASE_SOLUTIONS = { galerkin, residual };
