/** Forward and back substitution through the panels of a factorisation, and iterative refinement. */
import type { View } from '../dense/view';
import { addProduct, part, transposed, viewOf } from '../dense/view';
import type { Panel } from './frontal-matrix';
import type { SparseMatrix, Values } from './matrix';
import { multiplySparse, zeroValues } from './matrix';

/** Right-hand sides that go through the factors together. */
const BATCH = 32;
/** The residual, relative to the solution once both are scaled, above which a solution is refined. */
const BACKWARD_ERROR = 1e-11;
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

/** Adds A⁻¹ b to the solutions. `workspace` is at least as long as they are. */
export function substitute(
  { order, scale, panels }: Factors,
  rightSides: Values,
  solutions: Values,
  workspace = zeroValues(solutions.re.length, Boolean(solutions.im)),
): void {
  const size = order.length;
  const count = solutions.re.length / size;
  if (!rightSides.im) workspace.im?.fill(0);
  eachPart(rightSides, workspace, (from, to) => {
    for (let place = 0; place < size; place++) {
      const node = order[place];
      for (let k = 0; k < count; k++) to[place * count + k] = scale[node] * from[k * size + node];
    }
  });
  sweep(panels, workspace, count);
  eachPart(workspace, solutions, (from, to) => {
    for (let place = 0; place < size; place++) {
      const node = order[place];
      for (let k = 0; k < count; k++) to[k * size + node] += scale[node] * from[place * count + k];
    }
  });
}

/** b − A x */
function residualOf(matrix: SparseMatrix, rightSides: Values, solutions: Values): Values {
  const residual = multiplySparse(matrix, solutions);
  for (const part of ['re', 'im'] as const) {
    const from = rightSides[part];
    const to = residual[part];
    for (let i = 0; to && i < to.length; i++) to[i] = (from ? from[i] : 0) - to[i];
  }
  return residual;
}

/** A sum of the vectors, with weights so irregular that none cancels another. */
function blend(vectors: Values, size: number): Values {
  const sum = zeroValues(size, Boolean(vectors.im));
  eachPart(vectors, sum, (from, to) => {
    for (let first = 0; first < from.length; first += size) {
      const weight = Math.cos(first / size);
      for (let i = 0; i < size; i++) to[i] += weight * from[first + i];
    }
  });
  return sum;
}

/** Rounding errors come from the factors, so one blend of the solutions speaks for all. */
function isAccurate({ matrix, scale }: Factors, rightSides: Values, solutions: Values): boolean {
  const solution = blend(solutions, scale.length);
  let error = 0;
  let magnitude = 0;
  eachPart(residualOf(matrix, blend(rightSides, scale.length), solution), solution, (r, x) => {
    error = scale.reduce((most, d, i) => Math.max(most, Math.abs(r[i]) * d), error);
    magnitude = scale.reduce((most, d, i) => Math.max(most, Math.abs(x[i]) / d), magnitude);
  });
  return error <= BACKWARD_ERROR * magnitude;
}

export function solveRefined(factors: Factors, rightSides: Values): Values {
  const size = factors.order.length;
  const { length } = rightSides.re;
  if (length % size) throw new Error(`${length} values are no whole number of vectors of length ${size}.`);
  const complex = Boolean(factors.matrix.im ?? rightSides.im);
  const solutions = zeroValues(length, complex);
  const workspace = zeroValues(Math.min(length, BATCH * size), complex);
  for (let first = 0; first < length; first += BATCH * size) {
    const [b, x] = [rightSides, solutions].map(({ re, im }) => ({
      re: re.subarray(first, first + BATCH * size),
      im: im?.subarray(first, first + BATCH * size),
    }));
    substitute(factors, b, x, workspace);
    for (let pass = 0; pass < MOST_REFINEMENTS && !isAccurate(factors, b, x); pass++) {
      substitute(factors, residualOf(factors.matrix, b, x), x, workspace);
    }
  }
  return solutions;
}
