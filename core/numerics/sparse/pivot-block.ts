/** Gauss-Jordan inversion of a block of pivots, with row exchanges inside the block. */
import type { Values } from './matrix';

function exchange(values: Float64Array, first: number, second: number, count: number, step: number): void {
  for (let i = 0; i < count * step; i += step) {
    const kept = values[first + i];
    values[first + i] = values[second + i];
    values[second + i] = kept;
  }
}

function eliminateReal(re: Float64Array, size: number, row: number, column: number): void {
  const pivotRow = row * size;
  const reciprocal = 1 / re[pivotRow + column];
  re[pivotRow + column] = 1;
  for (let j = 0; j < size; j++) re[pivotRow + j] *= reciprocal;
  for (let other = 0; other < size * size; other += size) {
    const factor = re[other + column];
    if (other === pivotRow || factor === 0) continue;
    re[other + column] = 0;
    for (let j = 0; j < size; j++) re[other + j] -= factor * re[pivotRow + j];
  }
}

function eliminateComplex(
  re: Float64Array,
  im: Float64Array,
  size: number,
  row: number,
  column: number,
): void {
  const pivotRow = row * size;
  const square = re[pivotRow + column] ** 2 + im[pivotRow + column] ** 2;
  const reciprocalRe = re[pivotRow + column] / square;
  const reciprocalIm = -im[pivotRow + column] / square;
  re[pivotRow + column] = 1;
  im[pivotRow + column] = 0;
  for (let at = pivotRow; at < pivotRow + size; at++) {
    const real = re[at];
    re[at] = real * reciprocalRe - im[at] * reciprocalIm;
    im[at] = real * reciprocalIm + im[at] * reciprocalRe;
  }
  for (let other = 0; other < size * size; other += size) {
    const factorRe = re[other + column];
    const factorIm = im[other + column];
    if (other === pivotRow || (factorRe === 0 && factorIm === 0)) continue;
    re[other + column] = 0;
    im[other + column] = 0;
    for (let j = 0; j < size; j++) {
      const a = re[pivotRow + j];
      const b = im[pivotRow + j];
      re[other + j] -= factorRe * a - factorIm * b;
      im[other + j] -= factorRe * b + factorIm * a;
    }
  }
}

export interface Inversion {
  /** The columns that had no pivot large enough. Unless there are none, the block is left spoiled. */
  refused: number[];
  smallestPivot: number;
}

/** Inverts a square block in place. The pivot of column j must exceed least[j]. */
export function invertPivotBlock({ re, im }: Values, size: number, least: ArrayLike<number>): Inversion {
  const parts = im ? [re, im] : [re];
  const refused: number[] = [];
  const pivotRows: number[] = [];
  let smallestPivot = Infinity;
  for (let column = 0; column < size; column++) {
    const row = pivotRows.length;
    let best = row;
    let largest = 0;
    for (let i = row, at = row * size + column; i < size; i++, at += size) {
      const magnitude = Math.abs(re[at]) + (im ? Math.abs(im[at]) : 0);
      if (magnitude <= largest) continue;
      largest = magnitude;
      best = i;
    }
    if (largest <= least[column]) {
      refused.push(column);
      continue;
    }
    smallestPivot = Math.min(smallestPivot, largest);
    pivotRows.push(best);
    if (best !== row) for (const part of parts) exchange(part, row * size, best * size, size, 1);
    if (im) eliminateComplex(re, im, size, row, column);
    else eliminateReal(re, size, row, column);
  }
  for (let column = pivotRows.length - 1; column >= 0; column--) {
    if (pivotRows[column] !== column)
      for (const part of parts) exchange(part, column, pivotRows[column], size, size);
  }
  return { refused, smallestPivot };
}
