import type { Matrix } from './matrix';
import { identity, setBlock, transpose, zerosLike } from './matrix';
import { multiply } from './products';
import { columnStore, phaseOf, reduceColumn, reflect, REFLECTOR_BLOCK, reflectorAt } from './reflectors';
import { solveUpper } from './triangular';
import { copyView, entry, part, scaleView, transposed, viewOf } from './view';

/** The thin A = Q R by Householder reflections. Q has min(rows, columns) orthonormal columns, and R's diagonal is not negative. */
export function qr<M extends Matrix>(a: M): { q: M; r: M } {
  const rank = Math.min(a.rows, a.columns);
  const work = transposed(viewOf(transpose(a)));
  const reflectors = columnStore(a, a.rows, rank);
  for (let first = 0; first < rank; first += REFLECTOR_BLOCK) {
    const end = Math.min(rank, first + REFLECTOR_BLOCK);
    for (let k = first; k < end; k++)
      reduceColumn(part(work, k, k, a.rows - k, end - k), reflectorAt(reflectors, k));
    reflect(part(reflectors, first, first, a.rows - first, end - first), part(work, first, end), 'H');
  }
  const r = zerosLike(a, rank, a.columns);
  const q = zerosLike(a, a.rows, rank);
  copyView(viewOf(r), part(work, 0, 0, rank));
  setBlock(q, 0, 0, identity(rank));
  for (let k = 0; k < rank; k++) {
    const [cos, sin] = phaseOf(entry(work, k, k));
    scaleView(part(viewOf(r), k, k, 1), cos, -sin);
    scaleView(part(viewOf(q), k, k, 1, 1), cos, sin);
  }
  reflect(reflectors, viewOf(q));
  return { q, r };
}

/** The X that minimises ‖A X − B‖, for A of full column rank. */
export function leastSquares<A extends Matrix, B extends Matrix>(a: A, b: B): A & B {
  const { q, r } = qr(a);
  return solveUpper(r, multiply(q, b, 'HN'));
}
