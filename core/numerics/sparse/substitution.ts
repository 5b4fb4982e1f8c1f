/** Forward and back substitution through the panels of a factorisation, and iterative refinement. */
import type { View } from '../dense/view';
import { addProduct, part, transposed, viewOf } from '../dense/view';
import type { Panel } from './frontal-matrix';
import type { SparseMatrix, Values } from './matrix';
import { multiplySparse, zeroValues } from './matrix';

/** Right-hand sides that go through the factors together. */
const BATCH = 32;
/** The residual, relative to the solution once both are scaled, above which a solution is refined. */
const BACKWARD_ERROR = 1e-12;
const MOST_REFINEMENTS = 3;

/** The panels factorise d A d, where d is `scale`, with its unknowns in `order`. */
export interface Factors {
  matrix: SparseMatrix;
  order: Int32Array;
  scale: Float64Array;
  panels: Panel[];
}

function eachPart(a: Values, b: Values, work: (a: Float64Array, b: Float64Array) => void): void {
  work(a.re, b.re);
  if (a.im && b.im) work(a.im, b.im);
}

/** Solves in place for `count` right-hand sides, which lie side by side at each place. */
function sweep(panels: Panel[], unknowns: Values, count: number): void {
  const longest = panels.reduce((most, { places }) => Math.max(most, places.length), 0);
  const input = zeroValues(longest * count, Boolean(unknowns.im));
  const output = zeroValues(longest * count, Boolean(unknowns.im));
  const gather = (places: Int32Array, length: number): boolean => {
    let any = false;
    eachPart(unknowns, input, (from, to) => {
      for (let i = 0, at = 0; i < length; i++) {
        for (let k = places[i] * count, end = k + count; k < end; k++, at++) {
          to[at] = from[k];
          if (from[k] !== 0) any = true;
        }
      }
    });
    return any;
  };
  /** Moves the output to the places from `first` to `end`, keeping `kept` times what was there. */
  const scatter = (places: Int32Array, first: number, end: number, kept: number): void =>
    eachPart(output, unknowns, (from, to) => {
      for (let i = first, at = 0; i < end; i++) {
        for (let k = places[i] * count, last = k + count; k < last; k++, at++) {
          to[k] = kept * to[k] + from[at];
          from[at] = 0;
        }
      }
    });
  const rowsOf = ({ re, im }: Values, rows: number): View => viewOf({ rows, columns: count, re, im });

  for (const { places, upper, lower } of panels) {
    const width = upper.rows;
    // Point sources leave most of the forward sweep zero.
    if (!gather(places, width)) continue;
    const multipliers = lower ? viewOf(lower) : transposed(part(viewOf(upper), 0, width));
    addProduct(rowsOf(output, multipliers.rows), multipliers, rowsOf(input, width));
    scatter(places, width, places.length, 1);
  }
  for (const { places, upper } of panels.toReversed()) {
    gather(places, places.length);
    addProduct(rowsOf(output, upper.rows), viewOf(upper), rowsOf(input, places.length));
    scatter(places, 0, upper.rows, 0);
  }
}

export function substitute({ matrix, order, scale, panels }: Factors, rightSides: Values): Values {
  const size = order.length;
  const { length } = rightSides.re;
  const count = length / size;
  const complex = Boolean(matrix.im ?? rightSides.im);
  const unknowns = zeroValues(length, complex);
  eachPart(rightSides, unknowns, (from, to) => {
    for (let place = 0; place < size; place++) {
      const node = order[place];
      for (let k = 0; k < count; k++) to[place * count + k] = scale[node] * from[k * size + node];
    }
  });
  sweep(panels, unknowns, count);
  const solution = zeroValues(length, complex);
  eachPart(unknowns, solution, (from, to) => {
    for (let place = 0; place < size; place++) {
      const node = order[place];
      for (let k = 0; k < count; k++) to[k * size + node] = scale[node] * from[place * count + k];
    }
  });
  return solution;
}

/** b − A x, unless every solution is already accurate. */
function excessResidual(
  { matrix, scale }: Factors,
  rightSides: Values,
  solution: Values,
): Values | undefined {
  const size = scale.length;
  const residual = multiplySparse(matrix, solution);
  eachPart(residual, residual, (values) => {
    for (let i = 0; i < values.length; i++) values[i] = -values[i];
  });
  eachPart(rightSides, residual, (from, to) => {
    for (let i = 0; i < to.length; i++) to[i] += from[i];
  });
  for (let first = 0; first < solution.re.length; first += size) {
    let error = 0;
    let magnitude = 0;
    eachPart(residual, solution, (r, x) => {
      let largestError = error;
      let largest = magnitude;
      for (let i = 0; i < size; i++) {
        largestError = Math.max(largestError, Math.abs(r[first + i]) * scale[i]);
        largest = Math.max(largest, Math.abs(x[first + i]) / scale[i]);
      }
      error = largestError;
      magnitude = largest;
    });
    if (error > BACKWARD_ERROR * magnitude) return residual;
  }
  return undefined;
}

export function solveRefined(factors: Factors, rightSides: Values): Values {
  const size = factors.order.length;
  const { length } = rightSides.re;
  if (length % size) throw new Error(`${length} values are no whole number of vectors of length ${size}.`);
  const solutions = zeroValues(length, Boolean(factors.matrix.im ?? rightSides.im));
  for (let first = 0; first < length; first += BATCH * size) {
    const end = first + BATCH * size;
    const batch = { re: rightSides.re.subarray(first, end), im: rightSides.im?.subarray(first, end) };
    const solution = { re: solutions.re.subarray(first, end), im: solutions.im?.subarray(first, end) };
    let residual: Values | undefined = batch;
    for (let pass = 0; residual && pass <= MOST_REFINEMENTS; pass++) {
      eachPart(substitute(factors, residual), solution, (from, to) => {
        for (let i = 0; i < to.length; i++) to[i] += from[i];
      });
      residual = excessResidual(factors, batch, solution);
    }
  }
  return solutions;
}
