/** ILU(0): Gaussian elimination that keeps the matrix's pattern. Of a symmetric matrix it is incomplete Cholesky. */
import { complex, div } from '../../numerics/complex';
import type { ComplexMatrix, Matrix } from '../../numerics/dense';
import { toComplex } from '../../numerics/dense';
import type { SparseMatrix } from '../../numerics/sparse/matrix';

/** The incomplete factors' solve. The matrix must hold its whole diagonal. */
export function incompleteInverse(matrix: SparseMatrix): (vector: Matrix) => Matrix {
  const { rows, starts, indices } = matrix;
  const re = matrix.re.slice();
  const im = matrix.im?.slice() ?? new Float64Array(re.length);
  const diagonal = new Int32Array(rows);
  const placeOf = new Int32Array(rows).fill(-1);
  for (let i = 0; i < rows; i++) {
    for (let at = starts[i]; at < starts[i + 1]; at++) placeOf[indices[at]] = at;
    diagonal[i] = placeOf[i];
    for (let at = starts[i]; at < diagonal[i]; at++) {
      const pivot = diagonal[indices[at]];
      const factor = div(complex(re[at], im[at]), complex(re[pivot], im[pivot]));
      re[at] = factor.re;
      im[at] = factor.im;
      for (let from = pivot + 1; from < starts[indices[at] + 1]; from++) {
        const to = placeOf[indices[from]];
        if (to < starts[i]) continue;
        re[to] -= factor.re * re[from] - factor.im * im[from];
        im[to] -= factor.re * im[from] + factor.im * re[from];
      }
    }
  }
  function eliminate(x: ComplexMatrix, i: number, first: number, end: number): void {
    for (let at = first; at < end; at++) {
      const j = indices[at];
      x.re[i] -= re[at] * x.re[j] - im[at] * x.im[j];
      x.im[i] -= re[at] * x.im[j] + im[at] * x.re[j];
    }
  }
  function solveReal(x: Float64Array): Float64Array {
    for (let i = 0; i < rows; i++) {
      let sum = x[i];
      for (let at = starts[i]; at < diagonal[i]; at++) sum -= re[at] * x[indices[at]];
      x[i] = sum;
    }
    for (let i = rows - 1; i >= 0; i--) {
      let sum = x[i];
      for (let at = diagonal[i] + 1; at < starts[i + 1]; at++) sum -= re[at] * x[indices[at]];
      x[i] = sum / re[diagonal[i]];
    }
    return x;
  }
  return (vector) => {
    if (!matrix.im && !vector.im) return { ...vector, re: solveReal(vector.re.slice()) };
    const x = toComplex(vector);
    for (let i = 0; i < rows; i++) eliminate(x, i, starts[i], diagonal[i]);
    for (let i = rows - 1; i >= 0; i--) {
      eliminate(x, i, diagonal[i] + 1, starts[i + 1]);
      const value = div(complex(x.re[i], x.im[i]), complex(re[diagonal[i]], im[diagonal[i]]));
      x.re[i] = value.re;
      x.im[i] = value.im;
    }
    return x;
  };
}
