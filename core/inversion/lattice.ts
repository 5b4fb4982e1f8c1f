/** Smoothing and roughness of values on a regular grid of any dimension. */
import type { Axis } from '../data/grid';
import type { Evaluation } from '../numerics/optimise/problem';
import type { Vector } from '../numerics/optimise/vectors';

/** The slowest axis first, and depth last. */
export type Lattice = Axis[];

function strideOf(lattice: Lattice, axis: number): number {
  return lattice.slice(axis + 1).reduce((product, { count }) => product * count, 1);
}

/** Solves (1 − weight ∂²) y = values along one axis, in place, with no flux through the ends. */
function diffuse(values: Vector, count: number, stride: number, weight: number): void {
  const pivots = new Float64Array(count);
  for (let k = 0; k < count; k++) {
    const neighbours = Number(k > 0) + Number(k < count - 1);
    pivots[k] = 1 / (1 + neighbours * weight - (k ? weight ** 2 * pivots[k - 1] : 0));
  }
  for (let slab = 0; slab < values.length; slab += count * stride) {
    for (let k = 0, at = slab; k < count; k++) {
      for (let j = 0; j < stride; j++, at++)
        values[at] = pivots[k] * (values[at] + (k ? weight * values[at - stride] : 0));
    }
    for (let k = count - 2, at = slab + (count - 1) * stride - 1; k >= 0; k--) {
      for (let j = 0; j < stride; j++, at--) values[at] += weight * pivots[k] * values[at + stride];
    }
  }
}

/**
 * A bell-shaped blur whose standard deviations are `lengths`. Unlike a truncated Gaussian it is symmetric and
 * positive definite, as a preconditioner must be.
 */
export function diffused(lattice: Lattice, values: Vector, lengths: number[]): Vector {
  const result = values.slice();
  lattice.forEach(({ count, step }, axis) => {
    const weight = (lengths[axis] / step) ** 2 / 4;
    for (let pass = 0; weight && pass < 2; pass++) diffuse(result, count, strideOf(lattice, axis), weight);
  });
  return result;
}

/** A cost of the squared slope, and its derivative by that square. */
export interface Penalty {
  cost(square: number): number;
  rate(square: number): number;
}

export const TIKHONOV: Penalty = { cost: (square) => square, rate: () => 1 };

/** Slopes below this are rounded off, which makes total variation differentiable. */
const FLAT = 0.05;

export const TOTAL_VARIATION: Penalty = {
  cost: (square) => Math.sqrt(square + FLAT ** 2) - FLAT,
  rate: (square) => 0.5 / Math.sqrt(square + FLAT ** 2),
};

/** The mean penalty on the slope of the values, measured in units of `unitSlope`. */
export function roughness(lattice: Lattice, values: Vector, penalty: Penalty, unitSlope: number): Evaluation {
  const eachDifference = (visit: (at: number, next: number, perSlope: number) => void): void =>
    lattice.forEach(({ count, step }, axis) => {
      const stride = strideOf(lattice, axis);
      for (let slab = 0; slab < values.length; slab += count * stride) {
        for (let at = slab; at < slab + (count - 1) * stride; at++)
          visit(at, at + stride, 1 / (step * unitSlope));
      }
    });
  const squares = new Float64Array(values.length);
  eachDifference((at, next, perSlope) => (squares[at] += ((values[next] - values[at]) * perSlope) ** 2));
  const rates = squares.map((square) => penalty.rate(square) / values.length);
  const gradient = new Float64Array(values.length);
  eachDifference((at, next, perSlope) => {
    const pull = 2 * rates[at] * (values[next] - values[at]) * perSlope ** 2;
    gradient[next] += pull;
    gradient[at] -= pull;
  });
  return { value: squares.reduce((sum, square) => sum + penalty.cost(square), 0) / values.length, gradient };
}

/** Whether a node lies on a face of the grid. */
export function onEdge(lattice: Lattice, node: number): boolean {
  let rest = node;
  return lattice.toReversed().some(({ count }) => {
    const index = rest % count;
    rest = (rest - index) / count;
    return index === 0 || index === count - 1;
  });
}
