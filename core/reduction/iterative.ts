/** Inner solves without a factorisation's fill: restarted GMRES (Saad and Schultz, 1986), preconditioned by ILU(0). */
import { InputError } from '../data/errors';
import { formatNumber } from '../data/quantities';
import { complex, div } from '../numerics/complex';
import type { ComplexMatrix, Matrix } from '../numerics/dense';
import {
  add,
  block,
  complexZeros,
  frobeniusNorm,
  leastSquares,
  multiply,
  scale,
  setBlock,
  subtract,
  toComplex,
  transpose,
  zeros,
  zerosLike,
} from '../numerics/dense';
import type { SparseMatrix } from '../numerics/sparse/matrix';
import type { Inverter } from './pencil';
import { applied, joined, rowsOf } from './blocks';

const TOLERANCE = 1e-11;
export const RESTART = 30;
const MOST_RESTARTS = 100;

/** The incomplete factors' solve. The matrix must hold its whole diagonal. */
function incompleteInverse(matrix: SparseMatrix): (vector: Matrix) => Matrix {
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
  return (vector) => {
    const x = toComplex(vector);
    for (let i = 0; i < rows; i++) eliminate(x, i, starts[i], diagonal[i]);
    for (let i = rows - 1; i >= 0; i--) {
      eliminate(x, i, diagonal[i] + 1, starts[i + 1]);
      const value = div(complex(x.re[i], x.im[i]), complex(re[diagonal[i]], im[diagonal[i]]));
      x.re[i] = value.re;
      x.im[i] = value.im;
    }
    return vector.im ? x : { ...x, im: undefined };
  };
}

/** One cycle of GMRES: the vector of a Krylov space whose image is nearest the residual. */
function cycle(operator: (vector: Matrix) => Matrix, residual: Matrix, goal: number): Matrix {
  const vectors = zerosLike(residual, RESTART + 1, residual.columns);
  const hessenberg = zerosLike(residual, RESTART, RESTART + 1);
  const size = frobeniusNorm(residual);
  setBlock(vectors, 0, 0, scale(residual, 1 / size));
  for (let k = 1; ; k++) {
    const known = rowsOf(vectors, 0, k);
    const image = operator(rowsOf(vectors, k - 1, 1));
    const overlaps = multiply(image, known, 'NH');
    const rest = subtract(image, multiply(overlaps, known));
    const length = frobeniusNorm(rest);
    setBlock(hessenberg, k - 1, 0, overlaps);
    hessenberg.re[(k - 1) * hessenberg.columns + k] = length;
    const small = transpose(block(hessenberg, 0, 0, k, k + 1));
    const load = zeros(k + 1, 1);
    load.re[0] = size;
    const y = leastSquares(small, load);
    if (k === RESTART || frobeniusNorm(subtract(multiply(small, y), load)) <= goal)
      return multiply(y, known, 'TN');
    setBlock(vectors, k, 0, scale(rest, 1 / length));
  }
}

export const iterativeInverter: Inverter = (matrix) => {
  const precondition = incompleteInverse(matrix);
  function solve(load: Matrix): Matrix {
    const size = frobeniusNorm(load);
    let x = matrix.im ? complexZeros(1, load.columns) : zerosLike(load);
    for (let restarts = 0; ; restarts++) {
      const residual = subtract(load, applied(matrix, x));
      const left = frobeniusNorm(residual);
      if (left <= TOLERANCE * size) return x;
      if (restarts === MOST_RESTARTS || !Number.isFinite(left)) {
        throw new InputError(
          `The iterative solver left a residual of ${formatNumber(left / size, 2)} after ${restarts * RESTART} ` +
            'steps: the matrix is too ill-conditioned for it. Set solver to direct.',
          ['solver'],
        );
      }
      const step = cycle((vector) => applied(matrix, precondition(vector)), residual, 0.5 * TOLERANCE * size);
      x = add(x, precondition(step));
    }
  }
  return (loads) => joined(Array.from({ length: loads.rows }, (_, i) => solve(rowsOf(loads, i, 1))));
};
