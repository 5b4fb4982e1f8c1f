/**
 * The dense matrix of one front, eliminated a panel at a time. With pivots P and the rest R,
 *
 *   F_RR ← F_RR − F_RP F_PP⁻¹ F_PR,
 *
 * so that nearly all the work is in dense products. A symmetric front keeps its upper triangle alone.
 */
import type { Matrix } from '../dense';
import { setBlock } from '../dense';
import { addProduct, part, transposed, viewOf } from '../dense/view';
import { PANEL_WIDTH } from './analysis';
import type { Values } from './matrix';
import { zeroValues } from './matrix';
import { invertPivotBlock } from './pivot-block';

/** A pivot is at least this share of the largest entry in its row and column, or it waits for a later front. */
const PIVOT_THRESHOLD = 1e-3;
/** In a matrix scaled to entries near 1, a smaller pivot is rounding error. */
const LEAST_PIVOT = 4 * Number.EPSILON;
/** Rows of a symmetric front that one product updates. */
const STRIP_ROWS = 96;

/** One step of a factorisation. */
export interface Panel {
  /** Places in the order of elimination: the pivots, then the rest. */
  places: Int32Array;
  /** [F_PP⁻¹, −F_PP⁻¹ F_PR] */
  upper: Matrix;
  /** −F_RP F_PP⁻¹, which a symmetric matrix does not need. */
  lower?: Matrix;
}

/** What a front leaves to its parent. */
export interface Remainder extends Values {
  places: Int32Array;
  /** How many of the first places found no pivot. */
  delayed: number;
}

export class FrontalMatrix {
  readonly size: number;
  readonly panels: Panel[] = [];
  smallestPivot = Infinity;
  /** The rows that have been eliminated. */
  private done = 0;
  private readonly parts: Float64Array[];

  /** `values` is workspace of at least size² entries. */
  constructor(
    private places: Int32Array,
    private readonly values: Values,
    private readonly symmetric: boolean,
  ) {
    this.size = places.length;
    this.parts = values.im ? [values.re, values.im] : [values.re];
    for (const values of this.parts) values.fill(0, 0, this.size ** 2);
  }

  private index(i: number, j: number): number {
    return this.symmetric && j < i ? j * this.size + i : i * this.size + j;
  }

  private zeros(rows: number, columns: number): Matrix {
    const { re, im } = zeroValues(rows * columns, this.parts.length > 1);
    return { rows, columns, re, im };
  }

  add(i: number, j: number, re: number, im: number): void {
    const at = this.index(i, j);
    this.values.re[at] += re;
    if (this.values.im) this.values.im[at] += im;
  }

  /** Adds a child's remainder, whose rows are these rows here. */
  inherit(child: Remainder, rows: Int32Array): void {
    const { size, symmetric } = this;
    const count = rows.length;
    this.parts.forEach((to, imaginary) => {
      const from = imaginary && child.im ? child.im : child.re;
      for (let i = 0; i < count; i++) {
        const row = rows[i];
        for (let j = symmetric ? i : 0; j < count; j++) {
          const column = rows[j];
          to[symmetric && column < row ? column * size + row : row * size + column] += from[i * count + j];
        }
      }
    });
  }

  /** Eliminates all that it stably can of the first `ready` rows, and returns the rest of the front. */
  eliminate(ready: number): Remainder {
    let untried = ready;
    while (this.done < untried) {
      untried = this.tryPanel(Math.min(PANEL_WIDTH, untried - this.done), untried, PIVOT_THRESHOLD);
    }
    // Pivots that failed apart may succeed together, and the last front can pass nothing on.
    const threshold = ready === this.size ? 0 : PIVOT_THRESHOLD;
    if (this.done < ready) this.tryPanel(ready - this.done, ready, threshold);

    const { done, size } = this;
    const count = size - done;
    const { re, im } = this.zeros(count, count);
    this.parts.forEach((from, imaginary) => {
      const to = imaginary && im ? im : re;
      for (let i = 0; i < count; i++) {
        const row = (done + i) * size + done;
        for (let j = this.symmetric ? i : 0; j < count; j++) to[i * count + j] = from[row + j];
      }
    });
    return { re, im, places: this.places.subarray(done), delayed: ready - done };
  }

  /** Eliminates what it can of the next `width` rows. The others move to before `end`, where they start is returned. */
  private tryPanel(width: number, end: number, threshold: number): number {
    const { done } = this;
    let untried = end;
    for (let count = width; count > 0;) {
      const pivots = this.zeros(count, count);
      const least: number[] = [];
      for (let i = 0; i < count; i++) {
        least.push(Math.max(LEAST_PIVOT, threshold * this.largestBeside(done + i)));
        for (let j = 0; j < count; j++) {
          const at = this.index(done + i, done + j);
          pivots.re[i * count + j] = this.values.re[at];
          if (pivots.im && this.values.im) pivots.im[i * count + j] = this.values.im[at];
        }
      }
      const { refused, smallestPivot } = invertPivotBlock(pivots, count, least);
      if (!refused.length) {
        this.smallestPivot = Math.min(this.smallestPivot, smallestPivot);
        this.eliminatePanel(pivots);
        break;
      }
      this.places = this.places.slice();
      for (const column of refused.reverse()) {
        this.exchange(done + column, done + --count);
        this.exchange(done + count, --untried);
      }
    }
    return untried;
  }

  private largestBeside(row: number): number {
    const { size, done } = this;
    let largest = 0;
    for (const values of this.parts) {
      for (let j = this.symmetric ? row : done; j < size; j++) {
        largest = Math.max(largest, Math.abs(values[row * size + j]));
      }
      for (let i = done; i < (this.symmetric ? row : size); i++) {
        largest = Math.max(largest, Math.abs(values[i * size + row]));
      }
    }
    return largest;
  }

  /** Exchanges two unknowns, in rows and columns alike. */
  private exchange(a: number, b: number): void {
    if (a === b) return;
    const swap = (values: Float64Array | Int32Array, first: number, second: number): void => {
      const kept = values[first];
      values[first] = values[second];
      values[second] = kept;
    };
    swap(this.places, a, b);
    for (const values of this.parts) {
      swap(values, this.index(a, a), this.index(b, b));
      swap(values, this.index(a, b), this.index(b, a));
      for (let k = this.done; k < this.size; k++) {
        if (k === a || k === b) continue;
        swap(values, this.index(a, k), this.index(b, k));
        if (!this.symmetric) swap(values, this.index(k, a), this.index(k, b));
      }
    }
  }

  private eliminatePanel(inverse: Matrix): void {
    const { done, size } = this;
    const width = inverse.rows;
    const next = done + width;
    const rest = size - next;
    const whole = viewOf({ rows: size, columns: size, re: this.values.re, im: this.values.im });
    const beside = part(whole, done, next, width);
    const trailing = part(whole, next, next);
    const upper = this.zeros(width, width + rest);
    const multipliers = part(viewOf(upper), 0, width);
    setBlock(upper, 0, 0, inverse);
    addProduct(multipliers, viewOf(inverse), beside, -1);

    let lower: Matrix | undefined;
    if (this.symmetric) {
      for (let row = 0; row < rest; row += STRIP_ROWS) {
        const rows = Math.min(STRIP_ROWS, rest - row);
        addProduct(
          part(trailing, row, row, rows),
          part(transposed(beside), row, 0, rows),
          part(multipliers, 0, row),
        );
      }
    } else {
      const below = part(whole, next, done, rest, width);
      lower = this.zeros(rest, width);
      addProduct(viewOf(lower), below, viewOf(inverse), -1);
      addProduct(trailing, below, multipliers);
    }
    this.panels.push({ places: this.places.subarray(done), upper, lower });
    this.done = next;
  }
}
