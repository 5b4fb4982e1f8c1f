/** The complex Schur form, by Householder reduction to Hessenberg form and single-shift QR. */
import type { ComplexMatrix, Matrix } from './matrix';
import { adjoint, copy, frobeniusNorm, identity, setBlock, toComplex, zerosLike } from './matrix';
import { columnStore, phaseOf, reduceColumn, reflect, reflectorAt } from './reflectors';
import { checkSweeps } from './rotations';
import type { View } from './view';
import { adjointOf, entry, indexOf, part, viewOf } from './view';

type Pair = [number, number];

/** The unitary [[cos, s], [−s̄, cos]], with s = x + iy. */
interface Rotation {
  cos: number;
  x: number;
  y: number;
}

/** The rotation that clears `b` against `a`. */
function rotationOf(a: Pair, b: Pair): Rotation {
  const length = Math.hypot(a[0], a[1], b[0], b[1]);
  if (length === 0) return { cos: 1, x: 0, y: 0 };
  const [c, s] = phaseOf(a);
  return {
    cos: Math.hypot(...a) / length,
    x: (c * b[0] + s * b[1]) / length,
    y: (s * b[0] - c * b[1]) / length,
  };
}

/** Rotates rows `row` and `row + 1` of a complex view, in columns `first` to `last`. */
function rotate(view: View, row: number, first: number, last: number, rotation: Rotation): void {
  const { re, im, rowStride, columnStride } = view;
  if (!im) return;
  const { cos, x } = rotation;
  const y = view.sign * rotation.y;
  for (let k = first, p = indexOf(view, row, first); k <= last; k++, p += columnStride) {
    const q = p + rowStride;
    const upperRe = re[p];
    const upperIm = im[p];
    re[p] = cos * upperRe + x * re[q] - y * im[q];
    im[p] = cos * upperIm + x * im[q] + y * re[q];
    re[q] = cos * re[q] - x * upperRe - y * upperIm;
    im[q] = cos * im[q] - x * upperIm + y * upperRe;
  }
}

/** The eigenvalue of the 2×2 block ending at `last` that lies nearer to its last entry. */
function wilkinsonShift(h: View, last: number): Pair {
  const [a, b] = [entry(h, last - 1, last - 1), entry(h, last - 1, last)];
  const [c, d] = [entry(h, last, last - 1), entry(h, last, last)];
  const half = [(a[0] - d[0]) / 2, (a[1] - d[1]) / 2];
  const re = half[0] ** 2 - half[1] ** 2 + b[0] * c[0] - b[1] * c[1];
  const im = 2 * half[0] * half[1] + b[0] * c[1] + b[1] * c[0];
  const size = Math.sqrt(Math.hypot(re, im));
  const angle = Math.atan2(im, re) / 2;
  const root = [size * Math.cos(angle), size * Math.sin(angle)];
  const sign = root[0] * half[0] + root[1] * half[1] > 0 ? -1 : 1;
  return [d[0] + half[0] + sign * root[0], d[1] + half[1] + sign * root[1]];
}

function hessenberg(a: Matrix): { h: Matrix; q: Matrix } {
  const steps = Math.max(0, a.rows - 1);
  const h = copy(a);
  const reflectors = columnStore(a, steps, steps);
  for (let k = 0; k < steps; k++) {
    const v = reflectorAt(reflectors, k);
    reduceColumn(part(viewOf(h), k + 1, k), v);
    reflect(v, adjointOf(part(viewOf(h), 0, k + 1)));
  }
  const q = zerosLike(a);
  setBlock(q, 0, 0, identity(a.rows));
  reflect(reflectors, part(viewOf(q), 1, 0));
  return { h, q };
}

/** A = Q T Qᴴ, with unitary Q and upper triangular T, whose diagonal holds the eigenvalues. */
export function schur(a: Matrix): { q: ComplexMatrix; t: ComplexMatrix } {
  const n = a.rows;
  const reduced = hessenberg(a);
  const t = toComplex(reduced.h);
  const inverseQ = toComplex(adjoint(reduced.q));
  const rows = viewOf(t);
  const columns = adjointOf(rows);
  const floor = (1e-3 * Number.EPSILON * frobeniusNorm(a)) / n;
  const size = (i: number, j: number): number => Math.abs(t.re[i * n + j]) + Math.abs(t.im[i * n + j]);
  const clear = (i: number, j: number): void => {
    t.re[i * n + j] = 0;
    t.im[i * n + j] = 0;
  };
  const splits = (k: number): boolean =>
    size(k, k - 1) <= Math.max(floor, Number.EPSILON * (size(k, k) + size(k - 1, k - 1)));

  let sweeps = 0;
  for (let last = n - 1, stalled = 0; last > 0;) {
    let first = last;
    while (first > 0 && !splits(first)) first--;
    if (first > 0) clear(first, first - 1);
    if (first === last) {
      last--;
      stalled = 0;
      continue;
    }
    checkSweeps(sweeps++, n);
    const shift = wilkinsonShift(rows, last);
    // An occasional odd shift breaks the cycles into which matrices such as permutations fall.
    if (++stalled % 10 === 0) shift[0] += 0.75 * size(last, last - 1);
    for (let k = first; k < last; k++) {
      const column = Math.max(first, k - 1);
      const [x, y] = entry(rows, k, column);
      const pivot: Pair = k === first ? [x - shift[0], y - shift[1]] : [x, y];
      const rotation = rotationOf(pivot, entry(rows, k + 1, column));
      rotate(rows, k, column, n - 1, rotation);
      if (k > first) clear(k + 1, column);
      rotate(columns, k, 0, Math.min(last, k + 2), rotation);
      rotate(viewOf(inverseQ), k, 0, n - 1, rotation);
    }
  }
  return { q: adjoint(inverseQ), t };
}
