/**
 * The dense matrix of one front, eliminated a panel at a time. With pivots P and the rest R,
 *
 *   F_RR ← F_RR − F_RP F_PP⁻¹ F_PR,
 *
 * so that nearly all the work is in dense products. A symmetric front keeps its upper triangle alone.
 */
import { PANEL_WIDTH } from './analysis';
import type { Block } from './blocks';
import { addProduct, blockOf } from './blocks';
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
  width: number;
  /** [F_PP⁻¹, −F_PP⁻¹ F_PR] */
  upper: Values;
  /** −F_RP F_PP⁻¹, which a symmetric matrix does not need. */
  lower?: Values;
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
    for (const part of this.parts) part.fill(0, 0, this.size ** 2);
  }

  private index(i: number, j: number): number {
    return this.symmetric && j < i ? j * this.size + i : i * this.size + j;
  }

  private block(row: number, column: number): Block {
    return blockOf(this.values, this.size, row, column);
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
    this.parts.forEach((to, part) => {
      const from = part && child.im ? child.im : child.re;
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
    const { re, im } = zeroValues(count * count, this.parts.length > 1);
    this.parts.forEach((from, part) => {
      const to = part && im ? im : re;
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
      const pivots = zeroValues(count * count, this.parts.length > 1);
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
        this.eliminatePanel(pivots, count);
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
    for (const part of this.parts) {
      for (let j = this.symmetric ? row : done; j < size; j++) {
        largest = Math.max(largest, Math.abs(part[row * size + j]));
      }
      for (let i = done; i < (this.symmetric ? row : size); i++) {
        largest = Math.max(largest, Math.abs(part[i * size + row]));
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
    for (const part of this.parts) {
      swap(part, this.index(a, a), this.index(b, b));
      swap(part, this.index(a, b), this.index(b, a));
      for (let k = this.done; k < this.size; k++) {
        if (k === a || k === b) continue;
        swap(part, this.index(a, k), this.index(b, k));
        if (!this.symmetric) swap(part, this.index(k, a), this.index(k, b));
      }
    }
  }

  private eliminatePanel(inverse: Values, width: number): void {
    const { done, symmetric } = this;
    const length = this.size - done;
    const next = done + width;
    const rest = length - width;
    const upper = zeroValues(width * length, Boolean(inverse.im));
    for (const part of ['re', 'im'] as const) {
      const from = inverse[part];
      const to = upper[part];
      if (!from || !to) continue;
      for (let i = 0; i < width; i++) {
        for (let j = 0; j < width; j++) {
          to[i * length + j] = from[i * width + j];
          from[i * width + j] *= -1;
        }
      }
    }
    const negated = blockOf(inverse, width);
    const multipliers = blockOf(upper, length, 0, width);
    addProduct(multipliers, negated, this.block(done, next), { rows: width, columns: rest, inner: width });

    const panel: Panel = { places: this.places.subarray(done), width, upper };
    if (symmetric) {
      for (let row = 0; row < rest; row += STRIP_ROWS) {
        addProduct(
          this.block(next + row, next + row),
          this.block(done, next + row),
          blockOf(upper, length, 0, width + row),
          { rows: Math.min(STRIP_ROWS, rest - row), columns: rest - row, inner: width, transposed: true },
        );
      }
    } else {
      const below = this.block(next, done);
      panel.lower = zeroValues(rest * width, Boolean(inverse.im));
      addProduct(blockOf(panel.lower, width), below, negated, { rows: rest, columns: width, inner: width });
      addProduct(this.block(next, next), below, multipliers, { rows: rest, columns: rest, inner: width });
    }
    this.panels.push(panel);
    this.done = next;
  }
}
