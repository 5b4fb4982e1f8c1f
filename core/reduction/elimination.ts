/**
 * Absorbing layers as a Schur complement (Zimmerling, 2018, equations 2.88 and 3.18). The basis is zero in them, and
 * they are solved exactly at each s, so that no basis vector is spent on the layers' own modes.
 */
import type { Complex } from '../numerics/complex';
import type { Matrix } from '../numerics/dense';
import { copy } from '../numerics/dense';
import type { SparseMatrix } from '../numerics/sparse/matrix';
import { SparseBuilder } from '../numerics/sparse/matrix';
import { applied } from './blocks';
import type { Pencil, Solver } from './pencil';
import { assembler, solverOf } from './pencil';

/** Some rows of a pencil, with their columns renumbered. Those that `placeOf` gives no place are dropped. */
function partOf({ terms }: Pencil, rows: Int32Array, placeOf: Int32Array, columns: number): Pencil {
  function part({ starts, indices, re }: SparseMatrix): SparseMatrix {
    const builder = new SparseBuilder(rows.length, columns);
    rows.forEach((row, i) => {
      for (let at = starts[row]; at < starts[row + 1]; at++) {
        if (placeOf[indices[at]] >= 0) builder.add(i, placeOf[indices[at]], re[at]);
      }
    });
    return builder.build();
  }
  return { terms: terms.map(({ matrix, weight }) => ({ matrix: part(matrix), weight })) };
}

/** Of a symmetric pencil. With P for the eliminated unknowns, the rest see Q less Q[:, P] Q[P, P]⁻¹ Q[P, :]. */
export class Elimination {
  /** Q[P, P]. */
  readonly solver: Solver;
  private readonly couplingAt: (s: Complex) => SparseMatrix;

  constructor(
    pencil: Pencil,
    private readonly unknowns: Int32Array,
  ) {
    const size = pencil.terms[0].matrix.rows;
    const inner = new Int32Array(size).fill(-1);
    unknowns.forEach((unknown, i) => (inner[unknown] = i));
    const outer = inner.map((place, unknown) => (place < 0 ? unknown : -1));
    this.solver = solverOf(partOf(pencil, unknowns, inner, unknowns.length));
    this.couplingAt = assembler(partOf(pencil, unknowns, outer, size));
  }

  /** A block that is zero on P. */
  restricted(block: Matrix): Matrix {
    const result = copy(block);
    for (const part of [result.re, result.im]) {
      for (let first = 0; part && first < part.length; first += block.columns) {
        for (const unknown of this.unknowns) part[first + unknown] = 0;
      }
    }
    return result;
  }

  /** Q[P, :] times each vector. */
  coupled(s: Complex, block: Matrix): Matrix {
    return applied(this.couplingAt(s), block);
  }
}
