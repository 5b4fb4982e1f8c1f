import type { SparseMatrix } from './matrix';
import { transposeSparse } from './matrix';

/** The neighbours of node i are neighbours[starts[i]] up to neighbours[starts[i + 1] − 1]. */
export interface Graph {
  size: number;
  starts: Int32Array;
  neighbours: Int32Array;
}

/** Joins i and j wherever a square matrix stores (i, j) or (j, i), off the diagonal. */
export function adjacency(matrix: SparseMatrix): Graph {
  const size = matrix.rows;
  const sides = [matrix, transposeSparse({ ...matrix, im: undefined })];
  const starts = new Int32Array(size + 1);
  const neighbours = new Int32Array(2 * matrix.indices.length);
  const seenBy = new Int32Array(size).fill(-1);
  let count = 0;
  for (let node = 0; node < size; node++) {
    seenBy[node] = node;
    for (const side of sides) {
      for (let entry = side.starts[node]; entry < side.starts[node + 1]; entry++) {
        const other = side.indices[entry];
        if (seenBy[other] === node) continue;
        seenBy[other] = node;
        neighbours[count++] = other;
      }
    }
    starts[node + 1] = count;
  }
  return { size, starts, neighbours: neighbours.slice(0, count) };
}
