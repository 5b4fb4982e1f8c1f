/** The axes of a 2D or 3D grid, taken together. */
import type { Axis, Range } from '../../data/grid';
import { axisEnd, nearestIndex, sliceAxis } from '../../data/grid';
import type { Position, Space } from '../space';
import { crossAxis, nodeCount, nodePosition } from '../space';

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

/** A grid with some more cells beyond each edge. */
export function widened(space: Space, cells: number): Space {
  return mapAxes(space, (axis) => sliceAxis(axis, -cells, axis.count + 2 * cells));
}

/** The values on a part of a grid. */
export function cropped(whole: Space, values: Float64Array, part: Space): Float64Array {
  const kept = new Float64Array(nodeCount(part));
  for (let node = 0; node < kept.length; node += part.z.count) {
    const top = nodeNear(whole, nodePosition(part, node));
    kept.set(values.subarray(top, top + part.z.count), node);
  }
  return kept;
}

export interface Direction {
  /** 0, 1 or 2, for x, y or z. */
  axis: number;
  count: number;
  stride: number;
  step: number;
}

export function directionsOf(space: Space): Direction[] {
  const strides = [space.z.count, space.z.count * space.x.count, 1];
  return [space.x, crossAxis(space), space.z]
    .map(({ count, step }, axis) => ({ axis, count, stride: strides[axis], step }))
    .filter(({ count }) => count > 1);
}

/** A grid with the same ends, and cells some times smaller. */
export function refined(space: Space, times: number): Space {
  return mapAxes(space, (axis) => ({
    ...axis,
    count: times * (axis.count - 1) + 1,
    step: axis.step / times,
  }));
}

/** Centred differences of order 4, and of order 2 beside an edge or a NaN. */
export function derivativeAlong(u: Float64Array, { count, stride, step }: Direction): Float64Array {
  return u.map((value, node) => {
    const index = Math.floor(node / stride) % count;
    const at = (offset: number): number =>
      index + offset >= 0 && index + offset < count ? u[node + offset * stride] : NaN;
    const near = at(1) - at(-1);
    const far = at(2) - at(-2);
    if (!Number.isNaN(near + value)) return (Number.isNaN(far) ? near / 2 : (8 * near - far) / 12) / step;
    const side = Number.isNaN(at(1)) ? -1 : 1;
    return (side * (4 * at(side) - 3 * value - at(2 * side))) / (2 * step);
  });
}
