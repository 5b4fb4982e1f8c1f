import { kernelFor } from './kernel';
import type { Matrix } from './matrix';
import { identity } from './matrix';

/** Gathers plane rotations, and applies them in batches to the rows of an identity matrix. */
export class Rotations {
  private readonly matrix: Matrix;
  private readonly batch: Float64Array;
  private length = 0;

  constructor(order: number) {
    this.matrix = identity(order);
    this.batch = new Float64Array(4 * 64 * order);
  }

  add(i: number, j: number, cos: number, sin: number): void {
    if (this.length === this.batch.length) this.product();
    this.batch[this.length++] = i;
    this.batch[this.length++] = j;
    this.batch[this.length++] = cos;
    this.batch[this.length++] = sin;
  }

  /** The product of all rotations so far, the latest on the left. */
  product(): Matrix {
    const { re, rows } = this.matrix;
    kernelFor(this.length * rows).rotateRows(re, rows, this.batch.subarray(0, this.length));
    this.length = 0;
    return this.matrix;
  }
}

/** The cosine and sine that turn (x, y) into (length, 0), and that length. */
export function givens(x: number, y: number): [number, number, number] {
  const square = x * x + y * y;
  const length = square > 1e-280 && square < 1e280 ? Math.sqrt(square) : Math.hypot(x, y);
  return length > 0 ? [x / length, y / length, length] : [1, 0, 0];
}

/** QR iterations take two or three sweeps a value. Only a matrix with NaN or infinity in it needs this many. */
export function checkSweeps(sweeps: number, order: number): void {
  if (sweeps > 60 * order) throw new Error(`A matrix of order ${order} has entries that are not finite.`);
}
