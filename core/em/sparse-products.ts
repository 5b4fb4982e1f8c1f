/** What the curl-curl operators need of sparse algebra beyond sums and products with vectors. */
import type { SparseMatrix } from '../numerics/sparse/matrix';
import { SparseBuilder } from '../numerics/sparse/matrix';

/** Gᵀ M G, for a real G with few entries in a row. */
export function congruence(
  middle: SparseMatrix,
  { columns, starts, indices, re }: SparseMatrix,
): SparseMatrix {
  const builder = new SparseBuilder(columns);
  for (let i = 0; i < middle.rows; i++) {
    for (let at = middle.starts[i]; at < middle.starts[i + 1]; at++) {
      const j = middle.indices[at];
      for (let p = starts[i]; p < starts[i + 1]; p++) {
        for (let q = starts[j]; q < starts[j + 1]; q++)
          builder.add(indices[p], indices[q], re[p] * re[q] * middle.re[at]);
      }
    }
  }
  return builder.build();
}

/** A real matrix with some of its entries. */
export function keptEntries(
  matrix: SparseMatrix,
  keep: (row: number, column: number, value: number) => boolean,
): SparseMatrix {
  const { rows, columns, starts, indices, re } = matrix;
  const builder = new SparseBuilder(rows, columns);
  for (let i = 0; i < rows; i++) {
    for (let at = starts[i]; at < starts[i + 1]; at++)
      if (keep(i, indices[at], re[at])) builder.add(i, indices[at], re[at]);
  }
  return builder.build();
}
