/** Multigrid with Galerkin coarse grids, weighted Jacobi sweeps and a direct solve at the bottom, real or complex. */
import { factorSparse } from '../../numerics/sparse/factor';
import type { SparseMatrix, Values } from '../../numerics/sparse/matrix';
import { diagonalSparse, multiplySparse, transposeSparse, zeroValues } from '../../numerics/sparse/matrix';
import { addScaled } from '../../numerics/optimise/vectors';

/** Acts on any number of vectors, one after another, and leaves them as they are. */
export type BlockOperator = (vectors: Values) => Values;

export interface MultigridOptions {
  /** The real interpolation from the next coarser grid, or nothing on the coarsest. */
  prolongation(matrix: SparseMatrix, level: number): SparseMatrix | undefined;
  /** Before and after each coarse correction. */
  sweeps: number;
  weight: number;
  /** Solves a middle grid's system, given one cycle on it. One call of the cycle makes a V. */
  coarseSolver?(matrix: SparseMatrix, cycle: BlockOperator): BlockOperator;
}

/** a × b, where b is real. */
export function sparseProduct(a: SparseMatrix, b: SparseMatrix): SparseMatrix {
  const starts = new Int32Array(a.rows + 1);
  const [indices, re, im]: number[][] = [[], [], []];
  const [sumRe, sumIm] = [new Float64Array(b.columns), new Float64Array(b.columns)];
  const seenIn = new Int32Array(b.columns).fill(-1);
  const touched = new Int32Array(b.columns);
  for (let i = 0; i < a.rows; i++) {
    let count = 0;
    for (let entry = a.starts[i]; entry < a.starts[i + 1]; entry++) {
      const k = a.indices[entry];
      for (let other = b.starts[k]; other < b.starts[k + 1]; other++) {
        const j = b.indices[other];
        if (seenIn[j] !== i) {
          seenIn[j] = i;
          sumRe[j] = sumIm[j] = 0;
          touched[count++] = j;
        }
        sumRe[j] += a.re[entry] * b.re[other];
        if (a.im) sumIm[j] += a.im[entry] * b.re[other];
      }
    }
    for (const j of touched.subarray(0, count).sort()) {
      indices.push(j);
      re.push(sumRe[j]);
      if (a.im) im.push(sumIm[j]);
    }
    starts[i + 1] = indices.length;
  }
  const values = { re: Float64Array.from(re), im: a.im && Float64Array.from(im) };
  return { rows: a.rows, columns: b.columns, starts, indices: Int32Array.from(indices), ...values };
}

/** `weight` over the diagonal. */
export function jacobi({ rows, starts, indices, re, im }: SparseMatrix, weight: number): SparseMatrix {
  const inverse = zeroValues(rows, Boolean(im));
  for (let i = 0; i < rows; i++) {
    const entry = indices.indexOf(i, starts[i]);
    const scale = weight / (re[entry] ** 2 + (im ? im[entry] ** 2 : 0));
    inverse.re[i] = scale * re[entry];
    if (im && inverse.im) inverse.im[i] = -scale * im[entry];
  }
  return diagonalSparse(inverse);
}

/** y ← y + factor × x. Returns y. */
export function addValues<Target extends Values>(y: Target, factor: number, x: Values): Target {
  addScaled(y.re, factor, x.re);
  if (y.im && x.im) addScaled(y.im, factor, x.im);
  return y;
}

/** Improves x in place by a solver's answer to its residual. */
function correct(matrix: SparseMatrix, b: Values, x: Values, solver: BlockOperator): Values {
  return addValues(x, -1, solver(addValues(multiplySparse(matrix, x), -1, b)));
}

/** Two cycles on each middle grid make a W. */
export function twice(matrix: SparseMatrix, cycle: BlockOperator): BlockOperator {
  return (b) => correct(matrix, b, cycle(b), cycle);
}

/** One cycle from zero, for a matrix that equals its plain transpose. */
export function multigrid(matrix: SparseMatrix, options: MultigridOptions, level = 0): BlockOperator {
  const up = options.prolongation(matrix, level);
  if (!up) return factorSparse(matrix).solve;
  const down = transposeSparse(up);
  const coarse = sparseProduct(transposeSparse(sparseProduct(matrix, up)), up);
  const coarseCycle = multigrid(symmetrised(coarse), options, level + 1);
  const weights = jacobi(matrix, options.weight);
  const smooth: BlockOperator = (residual) => multiplySparse(weights, residual);
  const cycle: BlockOperator = (b) => {
    const x = smooth(b);
    for (let sweep = 1; sweep < options.sweeps; sweep++) correct(matrix, b, x, smooth);
    correct(matrix, b, x, (residual) => multiplySparse(up, coarseCycle(multiplySparse(down, residual))));
    for (let sweep = 0; sweep < options.sweeps; sweep++) correct(matrix, b, x, smooth);
    return x;
  };
  return level > 0 && options.coarseSolver ? options.coarseSolver(matrix, cycle) : cycle;
}

/** Removes the asymmetry of rounding, which would double the cost of a factorisation. */
function symmetrised(matrix: SparseMatrix): SparseMatrix {
  const { re, im } = addValues(transposeSparse(matrix), 1, matrix);
  return { ...matrix, re: re.map((value) => value / 2), im: im?.map((value) => value / 2) };
}
