/** Householder reflectors H = I − 2 v vᴴ with unit (or zero) v. They are kept as the columns of a view. */
import type { Matrix } from './matrix';
import { zerosLike } from './matrix';
import { substitute } from './triangular';
import type { View } from './view';
import { addProduct, adjointOf, copyView, entry, indexOf, part, scaleView, transposed, viewOf } from './view';

/** Reflectors are applied this many at a time, as products. */
export const REFLECTOR_BLOCK = 48;

/** Zeros with contiguous columns, complex if `like` is. */
export function columnStore(like: Matrix, rows: number, columns: number): View {
  return transposed(viewOf(zerosLike(like, columns, rows)));
}

/** Re(xᴴ y) of two columns. */
export function realInner(x: View, y: View): number {
  let sum = 0;
  for (let i = 0, p = x.offset, q = y.offset; i < x.rows; i++, p += x.rowStride, q += y.rowStride) {
    sum += x.re[p] * y.re[q];
    if (x.im && y.im) sum += x.sign * y.sign * x.im[p] * y.im[q];
  }
  return sum;
}

/** z / |z|, and 1 for zero. */
export function phaseOf([x, y]: [number, number]): [number, number] {
  const size = Math.hypot(x, y);
  return size > 0 ? [x / size, y / size] : [1, 0];
}

/** The phase of a product. */
export function turned([c, s]: [number, number], by: [number, number]): [number, number] {
  const [x, y] = phaseOf(by);
  return phaseOf([c * x - s * y, c * y + s * x]);
}

/** Writes to `v` the reflector that turns the column `x` into a multiple of e₁, and reflects `x`. */
export function annihilate(x: View, v: View): void {
  const length = Math.sqrt(realInner(x, x));
  // Squares of anything smaller are denormal, and would give a reflector that is not unitary.
  const negligible = length < 1e-150;
  const [cos, sin] = phaseOf(entry(x, 0, 0));
  if (!negligible) {
    copyView(v, x);
    v.re[v.offset] += cos * length;
    if (v.im) v.im[v.offset] += sin * length;
    scaleView(v, 1 / Math.sqrt(realInner(v, v)));
  }
  scaleView(x, 0);
  x.re[x.offset] = -cos * length;
  if (x.im) x.im[x.offset] = -x.sign * sin * length;
}

function reflectBlock(v: View, target: View, form: 'N' | 'H'): void {
  const count = v.columns;
  const overlaps = viewOf(zerosLike(target, count, target.columns));
  addProduct(overlaps, adjointOf(v), target);
  // H₁ H₂ … = I − V T⁻¹ Vᴴ, where T is the upper triangle of Vᴴ V with a diagonal of ½.
  const t = viewOf(zerosLike(v, count, count));
  if (count > 1) addProduct(t, adjointOf(v), v);
  for (let k = 0; k < count; k++) t.re[indexOf(t, k, k)] = 0.5;
  substitute(t, form === 'N' ? 'upper' : 'lower', overlaps);
  addProduct(target, v, overlaps, -1);
}

/** Overwrites `target` with Q · target, or Qᴴ · target, for Q = H₁ H₂ …. Reflector k is zero above row k. */
export function reflect(reflectors: View, target: View, form: 'N' | 'H' = 'N'): void {
  const blocks = Math.ceil(reflectors.columns / REFLECTOR_BLOCK);
  for (let step = 0; step < blocks; step++) {
    const first = (form === 'H' ? step : blocks - 1 - step) * REFLECTOR_BLOCK;
    const count = Math.min(REFLECTOR_BLOCK, reflectors.columns - first);
    reflectBlock(
      part(reflectors, first, first, reflectors.rows - first, count),
      part(target, first, 0),
      form,
    );
  }
}

/** Clears the first column of `a` below its top by the reflector that it writes to `v`. */
export function reduceColumn(a: View, v: View): void {
  annihilate(part(a, 0, 0, a.rows, 1), v);
  reflect(v, part(a, 0, 1));
}

/** Column k of a store, from row k down. */
export function reflectorAt(reflectors: View, k: number): View {
  return part(reflectors, k, k, reflectors.rows - k, 1);
}
