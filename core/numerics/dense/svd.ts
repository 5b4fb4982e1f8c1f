/** The singular value decomposition, by Householder bidiagonalisation and implicit QR. */
import type { Matrix } from './matrix';
import { adjoint, copy, scaleColumns, selectColumns, setBlock, transpose, zerosLike } from './matrix';
import { multiply } from './products';
import { qr } from './qr';
import { columnStore, reduceColumn, reflect, reflectorAt, turned } from './reflectors';
import { checkSweeps, givens, Rotations } from './rotations';
import { adjointOf, entry, part, scaleView, viewOf } from './view';

/** A = U diag(values) Vᴴ, with min(rows, columns) values in descending order. */
export interface Svd<M extends Matrix> {
  u: M;
  values: Float64Array;
  v: M;
}

/** A real upper bidiagonal matrix, and the rotations of its rows and columns so far. */
interface Bidiagonal {
  d: Float64Array;
  e: Float64Array;
  left: Rotations;
  right: Rotations;
}

/** Where d[row] is zero, rotates e[row] away along its row. */
function clearRow({ d, e, left }: Bidiagonal, row: number, last: number): void {
  let stray = e[row];
  e[row] = 0;
  for (let k = row + 1; k <= last; k++) {
    const [cos, sin, length] = givens(d[k], stray);
    d[k] = length;
    stray = -sin * e[k];
    e[k] *= cos;
    left.add(k, row, cos, sin);
  }
}

function sweep({ d, e, left, right }: Bidiagonal, first: number, last: number): void {
  const coupling = d[last - 1] * e[last - 1];
  const corner = d[last] ** 2 + e[last - 1] ** 2;
  const gap = (d[last - 1] ** 2 + (last - 1 > first ? e[last - 2] ** 2 : 0) - corner) / (2 * coupling);
  const shift = corner - coupling / (gap + (gap < 0 ? -1 : 1) * Math.hypot(gap, 1));
  let x = d[first] ** 2 - shift;
  let bulge = d[first] * e[first];
  for (let k = first; k < last; k++) {
    const [c, s, length] = givens(x, bulge);
    if (k > first) e[k - 1] = length;
    right.add(k, k + 1, c, s);
    const upper = c * e[k] - s * d[k];
    const lower = c * d[k + 1];
    const [cos, sin, diagonal] = givens(c * d[k] + s * e[k], s * d[k + 1]);
    left.add(k, k + 1, cos, sin);
    d[k] = diagonal;
    x = cos * upper + sin * lower;
    e[k] = x;
    d[k + 1] = cos * lower - sin * upper;
    bulge = sin * e[k + 1];
    e[k + 1] *= cos;
  }
}

function diagonalise(matrix: Bidiagonal): void {
  const { d, e } = matrix;
  const negligible = (Number.EPSILON / 2) * d.reduce((most, value, k) => Math.max(most, value + e[k]), 0);
  const splits = (k: number): boolean => Math.abs(e[k]) <= negligible;
  let sweeps = 0;
  for (let last = d.length - 1; last > 0;) {
    if (splits(last - 1)) {
      e[--last] = 0;
      continue;
    }
    checkSweeps(sweeps++, d.length);
    let first = last - 1;
    while (first > 0 && !splits(first - 1)) first--;
    const zero = d.subarray(first, last).findIndex((value) => Math.abs(value) <= negligible);
    if (zero < 0) sweep(matrix, first, last);
    else clearRow(matrix, first + zero, last);
  }
}

function tallSvd<M extends Matrix>(a: M): Svd<M> {
  const { rows, columns: n } = a;
  const work = viewOf(copy(a));
  const leftReflectors = columnStore(a, rows, n);
  const rightReflectors = columnStore(a, Math.max(0, n - 1), Math.max(0, n - 1));
  for (let k = 0; k < n; k++) {
    reduceColumn(part(work, k, k), reflectorAt(leftReflectors, k));
    if (k + 1 < n) reduceColumn(adjointOf(part(work, k, k + 1)), reflectorAt(rightReflectors, k));
  }
  const d = Float64Array.from({ length: n }, (_, k) => Math.hypot(...entry(work, k, k)));
  const e = Float64Array.from({ length: n }, (_, k) =>
    k + 1 < n ? Math.hypot(...entry(work, k, k + 1)) : 0,
  );
  const bidiagonal = { d, e, left: new Rotations(n), right: new Rotations(n) };
  diagonalise(bidiagonal);

  const order = [...d.keys()].sort((i, j) => Math.abs(d[j]) - Math.abs(d[i]));
  const signs = d.map((value) => (value < 0 ? -1 : 1));
  const u = zerosLike(a);
  const v = zerosLike(a, n, n);
  setBlock(u, 0, 0, selectColumns(scaleColumns(transpose(bidiagonal.left.product()), signs), order));
  setBlock(v, 0, 0, selectColumns(transpose(bidiagonal.right.product()), order));
  // The phases that made the bidiagonal matrix real go back into the vectors.
  let phase: [number, number] = [1, 0];
  for (let k = 0; k < n; k++) {
    scaleView(part(viewOf(v), k, 0, 1), ...phase);
    phase = turned(phase, entry(work, k, k));
    scaleView(part(viewOf(u), k, 0, 1), ...phase);
    if (k + 1 < n) phase = turned(phase, entry(adjointOf(work), k + 1, k));
  }
  reflect(leftReflectors, viewOf(u));
  reflect(rightReflectors, part(viewOf(v), 1, 0));
  return { u, values: Float64Array.from(order, (k) => Math.abs(d[k])), v };
}

export function svd<M extends Matrix>(a: M): Svd<M> {
  if (a.rows < a.columns) {
    const { u, values, v } = svd(adjoint(a));
    return { u: v, values, v: u };
  }
  if (a.rows < 1.5 * a.columns) return tallSvd(a);
  const { q, r } = qr(a);
  const { u, values, v } = tallSvd(r);
  return { u: multiply(q, u), values, v };
}

/** A = unitary · hermitian, for A with at least as many rows as columns. */
export function polar<M extends Matrix>(a: M): { unitary: M; hermitian: M } {
  const { u, values, v } = svd(a);
  return { unitary: multiply(u, v, 'NH'), hermitian: multiply(scaleColumns(v, values), v, 'NH') };
}
