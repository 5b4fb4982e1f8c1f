/** The Galerkin model VᵀQ(s)V of a pencil on a real basis, which keeps its symmetry and passivity. */
import { InputError } from '../data/errors';
import { formatNumber } from '../data/quantities';
import type { Complex } from '../numerics/complex';
import type { ComplexMatrix, Matrix } from '../numerics/dense';
import { complexZeros, lu, multiply, setBlock, solveLu, transpose, zeros } from '../numerics/dense';
import { addScaled } from '../numerics/optimise/vectors';
import type { SparseMatrix } from '../numerics/sparse/matrix';
import { isSymmetricSparse, transposeSparse } from '../numerics/sparse/matrix';
import { Basis } from './basis';
import type { Pencil } from './pencil';
import { applied, rowsOf } from './blocks';

/** A matrix without its empty rows. Absorbing layers and bodies fill few. */
interface Compact {
  matrix: SparseMatrix;
  filled: Int32Array;
}

function compacted(matrix: SparseMatrix): Compact {
  const { starts, rows } = matrix;
  const all = new Int32Array(rows).map((_, i) => i);
  const filled = all.filter((i) => starts[i + 1] > starts[i]);
  if (filled.length > rows / 2) return { matrix, filled: all };
  const kept = Int32Array.from([...filled, rows], (i) => starts[i]);
  return { matrix: { ...matrix, rows: filled.length, starts: kept }, filled };
}

/** left · M · rightᵀ. */
function between(left: Matrix, { matrix, filled }: Compact, right: Matrix): Matrix {
  if (filled.length === left.columns) return multiply(left, applied(matrix, right), 'NT');
  const gathered = zeros(left.rows, filled.length);
  for (let i = 0, at = 0; i < left.rows; i++) {
    for (let j = 0; j < filled.length; j++) gathered.re[at++] = left.re[i * left.columns + filled[j]];
  }
  return multiply(gathered, applied(matrix, right), 'NT');
}

/** V M Vᵀ for a block V. */
export function projected(matrix: SparseMatrix, vectors: Matrix): Matrix {
  return between(vectors, compacted(matrix), vectors);
}

/** Solves a reduced system for loads that are columns. */
export function solveReduced(matrix: Matrix, loads: Matrix, s: Complex): ComplexMatrix {
  const factors = lu(matrix);
  if (factors) return solveLu(factors, loads) as ComplexMatrix;
  throw new InputError(
    `The reduced model of order ${matrix.rows} is singular at s = ${formatNumber(s.re)} + ${formatNumber(s.im)}i. ` +
      'Change the order by one or two, or move the band off that frequency.',
  );
}

export class Projection {
  readonly basis: Basis;
  private readonly sides: { own: Compact; transposed?: Compact }[];
  private reduced: Matrix[];

  constructor(
    readonly pencil: Pencil,
    metric?: SparseMatrix,
  ) {
    this.basis = new Basis(pencil.terms[0].matrix.rows, metric);
    this.sides = pencil.terms.map(({ matrix }) => ({
      own: compacted(matrix),
      transposed: isSymmetricSparse(matrix) ? undefined : compacted(transposeSparse(matrix)),
    }));
    this.reduced = pencil.terms.map(() => zeros(0, 0));
  }

  /** Each VᵀMₖV. Only the vectors that were added since the last call are projected. */
  get terms(): Matrix[] {
    const { vectors, count } = this.basis;
    const known = this.reduced[0].rows;
    if (known === count) return this.reduced;
    const fresh = rowsOf(vectors, known);
    this.reduced = this.sides.map(({ own, transposed }, k) => {
      const grown = zeros(count, count);
      const columns = between(vectors, own, fresh);
      setBlock(grown, 0, 0, this.reduced[k]);
      setBlock(grown, known, 0, transpose(transposed ? between(vectors, transposed, fresh) : columns));
      setBlock(grown, 0, known, columns);
      return grown;
    });
    return this.reduced;
  }

  /** Each left · Mₖ V, to be summed by `combine`. */
  testedBy(left: Matrix): Matrix[] {
    return this.sides.map(({ own, transposed }) =>
      transpose(between(this.basis.vectors, transposed ?? own, left)),
    );
  }

  /** Σ fₖ(s) × the k-th matrix; by default the reduced Q(s). */
  combine(s: Complex, matrices = this.terms): ComplexMatrix {
    const sum = complexZeros(matrices[0].rows, matrices[0].columns);
    this.pencil.terms.forEach(({ weight }, k) => {
      const { re, im } = weight(s);
      if (re) addScaled(sum.re, re, matrices[k].re);
      if (im) addScaled(sum.im, im, matrices[k].re);
    });
    return sum;
  }

  /** The coordinates Vᵀb of each vector of a block, as columns. */
  coordinates(block: Matrix): Matrix {
    return multiply(this.basis.vectors, block, 'NT');
  }

  /** The reduced solutions of loads that are given by their coordinates. */
  solve(s: Complex, loads: Matrix): ComplexMatrix {
    return solveReduced(this.combine(s), loads, s);
  }
}
