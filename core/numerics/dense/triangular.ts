/** Triangular solves, Cholesky and LU. Each halves its matrix recursively, so that nearly all the work is in products. */
import type { Matrix } from './matrix';
import { copy, identity, toComplex } from './matrix';
import type { Form } from './products';
import { viewIn } from './products';
import type { View } from './view';
import { addProduct, addUpperGram, adjointOf, divideView, entry, indexOf, part, viewOf } from './view';

type Triangle = 'upper' | 'lower' | 'unit lower';

/** Overwrites B with T⁻¹ B, reading only one triangle of T. */
export function substitute(t: View, triangle: Triangle, b: View): void {
  if (t.rows <= 1) {
    if (t.rows === 1 && triangle !== 'unit lower') divideView(b, entry(t, 0, 0));
    return;
  }
  const half = t.rows >> 1;
  const top = part(b, 0, 0, half);
  const bottom = part(b, half, 0);
  if (triangle === 'upper') {
    substitute(part(t, half, half), triangle, bottom);
    addProduct(top, part(t, 0, half, half), bottom, -1);
    substitute(part(t, 0, 0, half, half), triangle, top);
  } else {
    substitute(part(t, 0, 0, half, half), triangle, top);
    addProduct(bottom, part(t, half, 0, t.rows - half, half), top, -1);
    substitute(part(t, half, half), triangle, bottom);
  }
}

function rightSide<A extends Matrix, B extends Matrix>(a: A, b: B): A & B {
  if (a.rows !== a.columns || a.rows !== b.rows) {
    throw new Error(`Cannot solve a ${a.rows}×${a.columns} system for ${b.rows} rows.`);
  }
  return (a.im ? toComplex(b) : copy(b)) as A & B;
}

/** R⁻¹ B for upper triangular R; R⁻ᵀ B or R⁻ᴴ B with `form` 'T' or 'H'. */
export function solveUpper<A extends Matrix, B extends Matrix>(r: A, b: B, form: Form = 'N'): A & B {
  const x = rightSide(r, b);
  substitute(viewIn(form, r), form === 'N' ? 'upper' : 'lower', viewOf(x));
  return x;
}

function clearBelowDiagonal({ rows, columns, re, im }: Matrix): void {
  for (let i = 1; i < rows; i++) {
    const end = i * columns + Math.min(i, columns);
    re.fill(0, i * columns, end);
    im?.fill(0, i * columns, end);
  }
}

function factorDefinite(a: View): boolean {
  if (a.rows === 0) return true;
  if (a.rows === 1) {
    a.re[a.offset] = Math.sqrt(a.re[a.offset]);
    if (a.im) a.im[a.offset] = 0;
    return a.re[a.offset] > 0 && a.re[a.offset] < Infinity;
  }
  const half = a.rows >> 1;
  const leading = part(a, 0, 0, half, half);
  const beside = part(a, 0, half, half);
  if (!factorDefinite(leading)) return false;
  substitute(adjointOf(leading), 'lower', beside);
  addUpperGram(part(a, half, half), beside, -1);
  return factorDefinite(part(a, half, half));
}

/** The upper triangular R with A = Rᴴ R, from A's upper triangle; undefined unless A is positive definite. */
export function cholesky<M extends Matrix>(a: M): M | undefined {
  const r = rightSide(a, a);
  if (!factorDefinite(viewOf(r))) return undefined;
  clearBelowDiagonal(r);
  return r;
}

/** A⁻¹ B, given A's Cholesky factor. */
export function solveCholesky<A extends Matrix, B extends Matrix>(r: A, b: B): A & B {
  return solveUpper(r, solveUpper(r, b, 'H'));
}

/** P A = L U. */
export interface Lu<M extends Matrix> {
  /** U, and below the diagonal L without its unit diagonal. */
  factors: M;
  /** Step k exchanged rows k and pivots[k]. */
  pivots: Int32Array;
}

function swapRows({ columns, re, im }: Matrix, i: number, j: number): void {
  if (i === j) return;
  for (const values of im ? [re, im] : [re]) {
    for (let k = 0; k < columns; k++) {
      const kept = values[i * columns + k];
      values[i * columns + k] = values[j * columns + k];
      values[j * columns + k] = kept;
    }
  }
}

/** LU with partial pivoting; undefined if a pivot is zero or not finite. */
export function lu<M extends Matrix>(a: M): Lu<M> | undefined {
  const factors = rightSide(a, a);
  const whole = viewOf(factors);
  const pivots = new Int32Array(a.rows);

  function eliminate(k: number): boolean {
    let largest = 0;
    for (let i = k; i < a.rows; i++) {
      const at = indexOf(whole, i, k);
      const size = Math.abs(whole.re[at]) + (whole.im ? Math.abs(whole.im[at]) : 0);
      if (size > largest) pivots[k] = i;
      largest = Math.max(largest, size);
    }
    if (!(largest > 0 && largest < Infinity)) return false;
    swapRows(factors, k, pivots[k]);
    divideView(part(whole, k + 1, k, a.rows - k - 1, 1), entry(whole, k, k));
    return true;
  }

  function factorColumns(first: number, count: number): boolean {
    if (count <= 1) return count === 0 || eliminate(first);
    const half = count >> 1;
    const middle = first + half;
    const below = a.rows - middle;
    if (!factorColumns(first, half)) return false;
    const beside = part(whole, first, middle, half, count - half);
    substitute(part(whole, first, first, half, half), 'unit lower', beside);
    addProduct(
      part(whole, middle, middle, below, count - half),
      part(whole, middle, first, below, half),
      beside,
      -1,
    );
    return factorColumns(middle, count - half);
  }

  return factorColumns(0, a.rows) ? { factors, pivots } : undefined;
}

export function solveLu<A extends Matrix, B extends Matrix>({ factors, pivots }: Lu<A>, b: B): A & B {
  const x = rightSide(factors, b);
  pivots.forEach((pivot, k) => swapRows(x, k, pivot));
  substitute(viewOf(factors), 'unit lower', viewOf(x));
  substitute(viewOf(factors), 'upper', viewOf(x));
  return x;
}

/** A⁻¹ B. Throws if A is singular: call `lu` where that may happen. */
export function solve<A extends Matrix, B extends Matrix>(a: A, b: B): A & B {
  const factored = lu(a);
  if (!factored) throw new Error(`A ${a.rows}×${a.columns} system is singular, or not finite.`);
  return solveLu(factored, b);
}

export function inverse<M extends Matrix>(a: M): M {
  return solve(a, identity(a.rows));
}
