/** The axes of a 2D or 3D grid, taken together. */
import type { Axis, Range } from '../../data/grid';
import { axisEnd, nearestIndex } from '../../data/grid';
import type { Position, Space } from '../space';
import { cornersOf, crossAxis, weightedSum } from '../space';

export type AxisName = keyof Space;

/** x, then y where there is one, then z. */
export function axesOf({ x, y, z }: Space): [AxisName, Axis][] {
  return y
    ? [
        ['x', x],
        ['y', y],
        ['z', z],
      ]
    : [
        ['x', x],
        ['z', z],
      ];
}

export function mapAxes({ x, y, z }: Space, change: (axis: Axis, name: AxisName) => Axis): Space {
  return { x: change(x, 'x'), ...(y && { y: change(y, 'y') }), z: change(z, 'z') };
}

export function nodeNear(space: Space, { x, y = 0, z }: Position): number {
  const trace = nearestIndex(crossAxis(space), y) * space.x.count + nearestIndex(space.x, x);
  return trace * space.z.count + nearestIndex(space.z, z);
}

/** The x, y and z that a grid covers. */
export function rangesOf(space: Space): Range[] {
  return [space.x, crossAxis(space), space.z].map((axis) => [axis.origin, axisEnd(axis)]);
}

/** A depth that is given at each column of a grid, above or below a point. */
export function depthOn({ x, y, z }: Space, depths: ArrayLike<number>, point: Position): number {
  return weightedSum(
    cornersOf({ x, y, z: { ...z, count: 1 } }, point, () => true),
    depths,
  );
}
