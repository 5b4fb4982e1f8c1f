/** Finding points in a mesh, and reading values at its nodes between them. */
import { clamp } from '../../data/grid';
import type { Position, Space } from '../space';
import { nodeCount, nodePosition } from '../space';
import type { MeshGeometry } from './mesh';
import { barycentricSlopes, boundsOf, cellCount, grouped } from './mesh';

/** For each point its cell, or −1, and four barycentric weights. */
export interface Located {
  cells: Int32Array;
  weights: Float32Array;
}

/** A point this far outside a cell, in barycentric terms, counts as in it where no cell is closer. */
const LENIENCE = 0.02;

export function packed(positions: Position[]): Float64Array {
  return Float64Array.from(positions.flatMap(({ x, y = 0, z }) => [x, y, z]));
}

export function packedNodes(space: Space): Float64Array {
  const targets = new Float64Array(3 * nodeCount(space));
  for (let node = 0; node < targets.length / 3; node++) {
    const { x, y = 0, z } = nodePosition(space, node);
    targets.set([x, y, z], 3 * node);
  }
  return targets;
}

/** Is told a cell, a point near it, the point's barycentric weights, and their slopes. */
type Visitor = (cell: number, target: number, weights: Float64Array, slopes: Float64Array) => void;

/** Sorts the points into boxes, and passes over the cells once. `columns` makes each box as tall as the mesh. */
function eachCandidate(mesh: MeshGeometry, targets: Float64Array, visit: Visitor, columns = false): void {
  const { corners, points, cells } = mesh;
  const count = targets.length / 3;
  const bounds = boundsOf(points);
  const spans = bounds.map(([low, high]) => high - low);
  const measure = spans.reduce((product, span) => product * (span || 1), 1);
  const size = (measure / Math.max(count, 32768)) ** (1 / (corners - 1));
  const boxes = spans.map((span, k) => (columns && k === 2 ? 1 : Math.max(1, Math.ceil(span / size))));
  const boxOf = (k: number, value: number): number =>
    clamp(Math.floor((value - bounds[k][0]) / size), 0, boxes[k] - 1);
  const keys = new Int32Array(count).map(
    (_, i) =>
      (boxOf(0, targets[3 * i]) * boxes[1] + boxOf(1, targets[3 * i + 1])) * boxes[2] +
      boxOf(2, targets[3 * i + 2]),
  );
  const { starts, items } = grouped(keys, boxes[0] * boxes[1] * boxes[2]);
  const [slopes, weights] = [new Float64Array(12), new Float64Array(4)];
  const [first, last] = [new Int32Array(3), new Int32Array(3)];

  function offer(cell: number, target: number): void {
    const origin = 3 * cells[corners * cell];
    for (let i = 0; i < corners; i++) {
      weights[i] = i === 0 ? 1 : 0;
      for (let k = 0; k < 3; k++)
        weights[i] += slopes[3 * i + k] * (targets[3 * target + k] - points[origin + k]);
    }
    visit(cell, target, weights, slopes);
  }

  for (let cell = 0; cell < cellCount(mesh); cell++) {
    for (let k = 0; k < 3; k++) {
      let low = Infinity;
      let high = -Infinity;
      for (let i = 0; i < corners; i++) {
        const value = points[3 * cells[corners * cell + i] + k];
        if (value < low) low = value;
        if (value > high) high = value;
      }
      first[k] = boxOf(k, low - LENIENCE * (high - low));
      last[k] = boxOf(k, high + LENIENCE * (high - low));
    }
    let measured = false;
    for (let bx = first[0]; bx <= last[0]; bx++) {
      for (let by = first[1]; by <= last[1]; by++) {
        const row = (bx * boxes[1] + by) * boxes[2];
        for (let at = starts[row + first[2]]; at < starts[row + last[2] + 1]; at++) {
          if (!measured) barycentricSlopes(mesh, cell, slopes);
          measured = true;
          offer(cell, items[at]);
        }
      }
    }
  }
}

/** `targets` are x, y and z in turn. */
export function locate(mesh: MeshGeometry, targets: Float64Array): Located {
  const count = targets.length / 3;
  const located = { cells: new Int32Array(count).fill(-1), weights: new Float32Array(4 * count) };
  const depths = new Float32Array(count).fill(-LENIENCE);
  eachCandidate(mesh, targets, (cell, target, weights) => {
    const depth = Math.min(weights[0], weights[1], weights[2], weights[mesh.corners - 1]);
    if (!(depth > depths[target])) return;
    depths[target] = depth;
    located.cells[target] = cell;
    located.weights.set(weights, 4 * target);
  });
  return located;
}

/** The z at which a plumb line through each position enters the mesh; infinite where it misses. */
export function meshTops(mesh: MeshGeometry, positions: Position[]): number[] {
  const tops = positions.map(() => Infinity);
  const enter: Visitor = (_, target, weights, slopes) => {
    let top = -Infinity;
    let bottom = Infinity;
    for (let i = 0; i < mesh.corners; i++) {
      const slope = slopes[3 * i + 2];
      const crossing = positions[target].z - (weights[i] + 1e-9) / slope;
      if (slope > 0) top = Math.max(top, crossing);
      else if (slope < 0) bottom = Math.min(bottom, crossing);
      else if (weights[i] < -1e-9) return;
    }
    if (top <= bottom) tops[target] = Math.min(tops[target], top);
  };
  eachCandidate(mesh, packed(positions), enter, true);
  return tops;
}

/** Values at the nodes, interpolated linearly at located points. NaN outside the mesh, or beside an infinity. */
export function interpolated(
  { cells, corners }: MeshGeometry,
  located: Located,
  values: Float64Array,
): Float64Array {
  return new Float64Array(located.cells.length).map((_, i) => {
    const cell = located.cells[i];
    if (cell < 0) return NaN;
    let sum = 0;
    for (let k = 0; k < corners; k++) sum += located.weights[4 * i + k] * values[cells[corners * cell + k]];
    return Number.isFinite(sum) ? sum : NaN;
  });
}
