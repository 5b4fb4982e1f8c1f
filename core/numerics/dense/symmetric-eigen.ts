/** Symmetric and Hermitian eigenproblems: Householder reduction to a real tridiagonal matrix, then implicit QR with Wilkinson's shift. */
import type { Matrix } from './matrix';
import { hermitianPart, scaleColumns, selectColumns, setBlock, transpose, zerosLike } from './matrix';
import { multiply } from './products';
import { annihilate, columnStore, realInner, reflect, reflectorAt, turned } from './reflectors';
import { checkSweeps, givens, Rotations } from './rotations';
import type { View } from './view';
import { addProduct, adjointOf, copyView, entry, part, scaleView, viewOf } from './view';

/** A = V diag(values) Vᴴ. The values ascend, and the vectors are V's columns. */
export interface SymmetricEigen<M extends Matrix> {
  values: Float64Array;
  vectors: M;
}

/** Leaves the eigenvalues, unsorted, in `d`. */
function diagonalise(d: Float64Array, e: Float64Array, rotations?: Rotations): void {
  const floor =
    1e-3 *
    Number.EPSILON *
    d.reduce((most, value, k) => Math.max(most, Math.abs(value), Math.abs(e[k] ?? 0)), 0);
  const splits = (k: number): boolean =>
    Math.abs(e[k]) <= Math.max(floor, (Number.EPSILON / 2) * (Math.abs(d[k]) + Math.abs(d[k + 1])));
  let sweeps = 0;
  for (let last = d.length - 1; last > 0;) {
    if (splits(last - 1)) {
      last--;
      continue;
    }
    checkSweeps(sweeps++, d.length);
    let first = last - 1;
    while (first > 0 && !splits(first - 1)) first--;
    const gap = (d[last - 1] - d[last]) / (2 * e[last - 1]);
    const shift = d[last] - e[last - 1] / (gap + (gap < 0 ? -1 : 1) * Math.hypot(gap, 1));
    let x = d[first] - shift;
    let bulge = e[first];
    for (let k = first; k < last; k++) {
      const [cos, sin, length] = givens(x, bulge);
      if (k > first) e[k - 1] = length;
      const mixed = sin * (d[k + 1] - d[k]) + 2 * cos * e[k];
      d[k] += sin * mixed;
      d[k + 1] -= sin * mixed;
      x = cos * mixed - e[k];
      e[k] = x;
      if (k + 1 < last) {
        bulge = sin * e[k + 1];
        e[k + 1] *= cos;
      }
      rotations?.add(k, k + 1, cos, sin);
    }
  }
}

/** Of the real symmetric tridiagonal matrix with the given diagonal and off-diagonal. */
function tridiagonalEigen(diagonal: ArrayLike<number>, beside: ArrayLike<number>): SymmetricEigen<Matrix> {
  const values = Float64Array.from(diagonal);
  const rotations = new Rotations(values.length);
  diagonalise(values, Float64Array.from(beside), rotations);
  const order = [...values.keys()].sort((i, j) => values[i] - values[j]);
  return { values: values.sort(), vectors: selectColumns(transpose(rotations.product()), order) };
}

interface Tridiagonal {
  diagonal: Float64Array;
  /** The moduli of the entries below the diagonal. */
  beside: Float64Array;
  reduced: View;
  reflectors: View;
}

function tridiagonalise(a: Matrix): Tridiagonal {
  const n = a.rows;
  const steps = Math.max(0, n - 1);
  const reduced = viewOf(hermitianPart(a));
  const reflectors = columnStore(a, steps, steps);
  const columns = columnStore(a, n, 3);
  const multiple = viewOf(zerosLike(a, 1, 1));
  for (let k = 0; k < steps; k++) {
    // H A H = A − v wᴴ − w vᴴ, with p = 2 A v and w = p − (vᴴ p) v. The columns hold v, w, v.
    const size = steps - k;
    const v = reflectorAt(reflectors, k);
    const w = part(columns, 0, 1, size, 1);
    const trailing = part(reduced, k + 1, k + 1);
    annihilate(part(reduced, k + 1, k, size, 1), v);
    scaleView(w, 0);
    addProduct(w, trailing, v, 2);
    multiple.re[0] = realInner(v, w);
    addProduct(w, v, multiple, -1);
    copyView(part(columns, 0, 0), v);
    copyView(part(columns, 0, 2), v);
    addProduct(trailing, part(columns, 0, 0, size, 2), adjointOf(part(columns, 0, 1, size, 2)), -1);
  }
  const diagonal = Float64Array.from({ length: n }, (_, k) => reduced.re[k * n + k]);
  const beside = Float64Array.from({ length: steps }, (_, k) => Math.hypot(...entry(reduced, k + 1, k)));
  return { diagonal, beside, reduced, reflectors };
}

/** Of the Hermitian part of A. */
export function symmetricEigen<M extends Matrix>(a: M): SymmetricEigen<M> {
  const { diagonal, beside, reduced, reflectors } = tridiagonalise(a);
  const real = tridiagonalEigen(diagonal, beside);
  const vectors = zerosLike(a);
  setBlock(vectors, 0, 0, real.vectors);
  let phase: [number, number] = [1, 0];
  for (let k = 1; k < a.rows; k++) {
    phase = turned(phase, entry(reduced, k, k - 1));
    scaleView(part(viewOf(vectors), k, 0, 1), ...phase);
  }
  reflect(reflectors, part(viewOf(vectors), 1, 0));
  return { values: real.values, vectors };
}

/** Ascending. Several times cheaper than with the vectors. */
export function symmetricEigenvalues(a: Matrix): Float64Array {
  const { diagonal, beside } = tridiagonalise(a);
  diagonalise(diagonal, beside);
  return diagonal.sort();
}

/** f(A) from A's eigenpairs: `matrixFunction(symmetricEigen(a), Math.sqrt)` is the Hermitian square root. */
export function matrixFunction<M extends Matrix>(
  { values, vectors }: SymmetricEigen<M>,
  f: (value: number) => number,
): M {
  return multiply(scaleColumns(vectors, values.map(f)), vectors, 'NH');
}
