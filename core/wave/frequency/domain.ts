/** The grid of a frequency-domain solve: a 2D or 3D model, its absorbing layers and its sides. */
import type { Axis } from '../../data/grid';
import { clamp, sliceAxis } from '../../data/grid';
import type { Space } from '../../traveltime/space';
import { crossAxis, nodeCount, spaceOf } from '../../traveltime/space';

/** `radiating` is the first-order condition ∂u/∂n + s u / v = 0, which needs no layer and reflects a little. */
export type Side = 'absorbing' | 'dirichlet' | 'neumann' | 'radiating';

export interface DomainOptions {
  /** The sides lie on the model's outer nodes, and are absorbing by default. */
  sides?: Side;
  /** Where the top differs from the other sides. */
  top?: Side;
  /** The absorbing layers' thickness in cells. */
  layerCells?: number;
  /** Of the differences. A factorisation costs about (order − 1)³ times that of order 2. */
  order?: 2 | 4 | 6 | 8;
}

/** One axis of the padded grid. */
export interface DomainAxis extends Axis {
  name: 'x' | 'y' | 'z';
  /** Between the numbers of neighbouring nodes. */
  stride: number;
  sides: [low: Side, high: Side];
  /** The model's first and last nodes. */
  first: number;
  last: number;
}

export interface Domain {
  model: Space;
  /** The model with its layers. Its nodes are the unknowns: z fastest, then x, then y. */
  grid: Space;
  size: number;
  axes: DomainAxis[];
  /** Each node's index along each of the axes. */
  positions: Int32Array[];
  cellVolume: number;
  layerCells: number;
  order: number;
}

export function helmholtzDomain(
  model: Space,
  { sides = 'absorbing', top = sides, layerCells = 12, order = 2 }: DomainOptions = {},
): Domain {
  const grid = spaceOf(model);
  const axes: DomainAxis[] = [];
  let stride = 1;
  for (const name of ['z', 'x', 'y'] as const) {
    const axis = model[name];
    if (!axis) continue;
    const ends: [Side, Side] = [name === 'z' ? top : sides, sides];
    const [before, after] = ends.map((side) => (side === 'absorbing' ? layerCells : 0));
    const padded = sliceAxis(axis, -before, before + axis.count + after);
    grid[name] = padded;
    axes.push({ ...padded, name, stride, sides: ends, first: before, last: before + axis.count - 1 });
    stride *= padded.count;
  }
  const size = nodeCount(grid);
  const positions = axes.map((axis) =>
    new Int32Array(size).map((_, node) => Math.floor(node / axis.stride) % axis.count),
  );
  const cellVolume = axes.reduce((volume, { step }) => volume * step, 1);
  return { model: spaceOf(model), grid, size, axes, positions, cellVolume, layerCells, order };
}

/** The model's node nearest each unknown: the layers continue the model's edge. */
export function modelNodes({ model, size, axes, positions }: Domain): Int32Array {
  const strides = { z: 1, x: model.z.count, y: model.z.count * model.x.count };
  const nodes = new Int32Array(size);
  axes.forEach(({ name, first, last }, a) => {
    for (let node = 0; node < size; node++) {
      nodes[node] += (clamp(positions[a][node], first, last) - first) * strides[name];
    }
  });
  return nodes;
}

/** Values on the model, continued into the layers. */
export function padToDomain(domain: Domain, values: ArrayLike<number>): Float64Array {
  return Float64Array.from(modelNodes(domain), (node) => values[node]);
}

/** The model's part of one field. */
export function cropToModel({ model, axes }: Domain, field: Float64Array): Float64Array {
  const corner = axes.reduce((node, { first, stride }) => node + first * stride, 0);
  const values = new Float64Array(nodeCount(model));
  for (let iy = 0, at = 0; iy < crossAxis(model).count; iy++) {
    for (let ix = 0; ix < model.x.count; ix++, at += model.z.count) {
      const start = corner + ix * axes[1].stride + iy * (axes[2]?.stride ?? 0);
      values.set(field.subarray(start, start + model.z.count), at);
    }
  }
  return values;
}

/** Weights of nodes along one axis. */
export type AxisTaps = { index: number; weight: number }[];

/** Mirrors taps that lie beyond a side back into the grid: oddly at a Dirichlet side, else evenly. */
export function folded({ count, sides }: DomainAxis, taps: AxisTaps): AxisTaps {
  const signs = sides.map((side) => (side === 'dirichlet' ? -1 : 1));
  return taps.flatMap(({ index, weight }) => {
    while (index < 0 || index >= count) {
      weight *= signs[index < 0 ? 0 : 1];
      index = index < 0 ? -index : 2 * (count - 1) - index;
    }
    const fixed = (index === 0 && signs[0] < 0) || (index === count - 1 && signs[1] < 0);
    return fixed ? [] : [{ index, weight }];
  });
}
