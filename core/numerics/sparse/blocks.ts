/** The dense blocks inside a factorisation. */
import type { Values } from './matrix';

/** Entry (i, j) is at offset + i × stride + j. */
export interface Block extends Values {
  offset: number;
  stride: number;
}

export function blockOf({ re, im }: Values, stride: number, row = 0, column = 0): Block {
  return { re, im, offset: row * stride + column, stride };
}

export interface ProductShape {
  rows: number;
  columns: number;
  inner: number;
  /** Whether the left factor is stored as its transpose. */
  transposed?: boolean;
}

function addPart(
  c: Block,
  a: Block,
  b: Block,
  shape: ProductShape,
  [z, x, y]: (Float64Array | undefined)[],
  sign = 1,
): void {
  if (!x || !y || !z) return;
  const { rows, columns, inner, transposed } = shape;
  const along = transposed ? a.stride : 1;
  const step = b.stride;
  for (let i = 0; i < rows; i++) {
    const left = a.offset + i * (transposed ? 1 : a.stride);
    for (let j = 0; j < columns; j++) {
      let sum = 0;
      for (let k = 0, p = left, q = b.offset + j; k < inner; k++, p += along, q += step) sum += x[p] * y[q];
      z[c.offset + i * c.stride + j] += sign * sum;
    }
  }
}

/** c += a b */
export function addProduct(c: Block, a: Block, b: Block, shape: ProductShape): void {
  addPart(c, a, b, shape, [c.re, a.re, b.re]);
  addPart(c, a, b, shape, [c.re, a.im, b.im], -1);
  addPart(c, a, b, shape, [c.im, a.re, b.im]);
  addPart(c, a, b, shape, [c.im, a.im, b.re]);
}
