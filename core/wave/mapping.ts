/** Between true depth and the grid that hangs from the ground, z = ground(x) + depth (Arias, 2017). */
import type { Axis, Grid, GridShape, Point } from '../data/grid';
import { axisEnd, clamp, column, coordinate, depthAxis, indexAt, zeroGrid } from '../data/grid';
import { extent } from '../data/statistics';
import { firstDerivativeWeights } from '../numerics/differences';
import type { Taps } from '../numerics/sinc';
import { sincTaps } from '../numerics/sinc';

/** Linear keeps a model within its bounds. Sinc keeps the short waves of an image or a wavefield. */
export type Interpolation = 'linear' | 'sinc';

function linearTaps(position: number): Taps {
  const first = Math.floor(position);
  return { first, weights: [1 - (position - first), position - first] };
}

/** Resamples each column onto `z`, whose first node lies at `start(ix)` on the grid's own axis. */
function shiftedColumns(grid: Grid, z: Axis, start: (ix: number) => number, kind: Interpolation): Grid {
  const result = zeroGrid({ x: grid.x, z });
  const last = grid.z.count - 1;
  for (let ix = 0; ix < grid.x.count; ix++) {
    const { first, weights } = (kind === 'sinc' ? sincTaps : linearTaps)(indexAt(grid.z, start(ix)));
    const [from, to] = [column(grid, ix), column(result, ix)];
    for (let iz = 0; iz < z.count; iz++) {
      let sum = 0;
      for (let k = 0; k < weights.length; k++) sum += weights[k] * from[clamp(first + iz + k, 0, last)];
      to[iz] = sum;
    }
  }
  return result;
}

/** Depths that reach a model's bottom under the highest ground. Elsewhere they reach further. */
export function depthsBelowGround(z: Axis, ground: Float64Array): Axis {
  const count = Math.ceil((axisEnd(z) - extent(ground)[0]) / z.step - 1e-6) + 1;
  return { ...depthAxis(count, z.step), label: 'Depth below ground' };
}

/** True depths that hold all of a flattened grid, and some air above it. */
export function trueDepths(depths: Axis, ground: Float64Array): Axis {
  const [highest, lowest] = extent(ground);
  const count = depths.count + Math.ceil((lowest - highest) / depths.step) + 1;
  return depthAxis(count, depths.step, highest - depths.step);
}

/** A grid on `depths` below the ground. Its last row continues downwards. */
export function flattened(
  grid: Grid,
  ground: Float64Array,
  depths: Axis,
  kind: Interpolation = 'linear',
): Grid {
  return shiftedColumns(grid, depths, (ix) => ground[ix], kind);
}

/** A flattened grid on the true depths `z`. Its first row continues into the air. */
export function unflattened(grid: Grid, ground: Float64Array, z: Axis, kind: Interpolation = 'linear'): Grid {
  return shiftedColumns(grid, z, (ix) => coordinate(z, 0) - ground[ix], kind);
}

/** How far a point lies below the ground, which is straight between a grid's columns. */
export function depthBelow(ground: Float64Array, { x }: Pick<GridShape, 'x'>, point: Point): number {
  const { first, weights } = linearTaps(clamp(indexAt(x, point.x), 0, x.count - 1));
  return point.z - weights[0] * ground[first] - weights[1] * (ground[first + 1] ?? 0);
}

/**
 * dz/dx at each column and at `border` more on each side, where the ground is level. The solver's own difference
 * is used, so that a field which varies with true depth alone has no gradient along x, however rough the ground.
 */
export function groundSlopes(ground: Float64Array, dx: number, order: number, border = 0): Float64Array {
  const weights = firstDerivativeWeights(order);
  const at = (i: number): number => ground[clamp(i - border, 0, ground.length - 1)];
  return Float64Array.from({ length: ground.length + 2 * border }, (_, i) =>
    weights.reduce((sum, weight, k) => sum + (weight * (at(i + k + 1) - at(i - k - 1))) / dx, 0),
  );
}
