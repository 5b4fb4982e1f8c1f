/** Windows onto a matrix's memory, in which the factorisations work in place. */
import type { Panel } from './kernel';
import { kernelFor } from './kernel';
import type { Matrix } from './matrix';

export interface View {
  rows: number;
  columns: number;
  re: Float64Array;
  im: Float64Array | undefined;
  offset: number;
  rowStride: number;
  columnStride: number;
  /** −1 where the view shows the conjugates of what is stored. */
  sign: number;
}

export function viewOf({ rows, columns, re, im }: Matrix): View {
  return { rows, columns, re, im, offset: 0, rowStride: columns, columnStride: 1, sign: 1 };
}

/** From (row, column) on; to the edges, unless a size is given. */
export function part(
  view: View,
  row: number,
  column: number,
  rows = view.rows - row,
  columns = view.columns - column,
): View {
  const { re, im, rowStride, columnStride, sign } = view;
  return { rows, columns, re, im, offset: indexOf(view, row, column), rowStride, columnStride, sign };
}

/** The transpose, conjugated if `conjugation` is −1. */
export function transposed(view: View, conjugation = 1): View {
  const { rows, columns, re, im, offset, rowStride, columnStride } = view;
  const sign = conjugation * view.sign;
  return {
    rows: columns,
    columns: rows,
    re,
    im,
    offset,
    rowStride: columnStride,
    columnStride: rowStride,
    sign,
  };
}

export function adjointOf(view: View): View {
  return transposed(view, -1);
}

export function indexOf(view: View, row: number, column: number): number {
  return view.offset + row * view.rowStride + column * view.columnStride;
}

/** The real and imaginary parts of an entry. */
export function entry(view: View, row: number, column: number): [number, number] {
  const at = indexOf(view, row, column);
  return [view.re[at], view.im ? view.sign * view.im[at] : 0];
}

/** Multiplies every entry by x + iy. */
export function scaleView(view: View, x: number, y = 0): void {
  const { re, im, rows, columns, columnStride } = view;
  const stored = view.sign * y;
  for (let i = 0; i < rows; i++) {
    for (let j = 0, at = indexOf(view, i, 0); j < columns; j++, at += columnStride) {
      const real = re[at];
      re[at] = im ? real * x - im[at] * stored : real * x;
      if (im) im[at] = real * stored + im[at] * x;
    }
  }
}

export function divideView(view: View, [x, y]: [number, number]): void {
  const size = Math.hypot(x, y);
  scaleView(view, x / size / size, -y / size / size);
}

export function copyView(target: View, source: View): void {
  const sign = target.sign * source.sign;
  for (let j = 0; j < source.columns; j++) {
    for (let i = 0; i < source.rows; i++) {
      const from = indexOf(source, i, j);
      const to = indexOf(target, i, j);
      target.re[to] = source.re[from];
      if (target.im) target.im[to] = source.im ? sign * source.im[from] : 0;
    }
  }
}

function panel({ offset, rowStride, columnStride }: View, data: Float64Array): Panel {
  return { data, offset, rowStride, columnStride };
}

/** C += factor · A · B. */
export function addProduct(c: View, a: View, b: View, factor = 1): void {
  const { rows, columns } = c;
  const depth = a.columns;
  if (a.rows !== rows || b.rows !== depth || b.columns !== columns) {
    throw new Error(`Cannot multiply ${a.rows}×${depth} by ${b.rows}×${b.columns} into ${rows}×${columns}.`);
  }
  if (rows * columns * depth === 0) return;
  // Kernels are fastest along the rows of C.
  if (rows > 1 && (columns === 1 || (c.rowStride === 1 && c.columnStride > 1))) {
    addProduct(transposed(c), transposed(b), transposed(a), factor);
    return;
  }
  const kernel = kernelFor(rows * columns * depth);
  const term = (sign: number, sum?: Float64Array, left?: Float64Array, right?: Float64Array): void => {
    if (!left || !right) return;
    if (!sum) throw new Error('A real matrix cannot hold a complex product.');
    kernel.addProduct({
      rows,
      columns,
      depth,
      factor: sign * factor,
      a: panel(a, left),
      b: panel(b, right),
      c: panel(c, sum),
    });
  };
  term(1, c.re, a.re, b.re);
  term(-a.sign * b.sign, c.re, a.im, b.im);
  term(c.sign * b.sign, c.im, a.re, b.im);
  term(c.sign * a.sign, c.im, a.im, b.re);
}

/** C += factor · Aᴴ A, on and above the diagonal. Entries below it are left meaningless. */
export function addUpperGram(c: View, a: View, factor: number): void {
  if (c.rows <= 128) {
    addProduct(c, adjointOf(a), a, factor);
    return;
  }
  const half = c.rows >> 1;
  const left = part(a, 0, 0, a.rows, half);
  const right = part(a, 0, half);
  addUpperGram(part(c, 0, 0, half, half), left, factor);
  addProduct(part(c, 0, half, half), adjointOf(left), right, factor);
  addUpperGram(part(c, half, half), right, factor);
}
