/** Grids in 2D or 3D as the traveltime solvers see them: z fastest, then x, then y. */
import { InputError } from '../data/errors';
import type { Axis, Point } from '../data/grid';
import { clamp, coordinate, distanceAxis, indexAt } from '../data/grid';
import { formatNumber } from '../data/quantities';

export interface Space {
  x: Axis;
  /** Absent in 2D. */
  y?: Axis;
  z: Axis;
}

export interface Position extends Point {
  y?: number;
}

/** The stations of one shot. */
export interface Shot {
  id: number;
  source: Position;
  receivers: Position[];
}

/** Slowness at the nodes, infinite where no wave may go, as in air. */
export interface SlownessModel extends Space {
  slowness: Float64Array;
}

/** Nodes and their shares in a value at some point. */
export interface Weights {
  nodes: number[];
  weights: number[];
}

const PLANE = distanceAxis(1, 1);
/** A point within this share of a cell from a node is on it. */
const ON_NODE = 1e-9;

/** The y axis, which in 2D has one node, at 0. */
export function crossAxis(space: Space): Axis {
  return space.y ?? PLANE;
}

export function spaceOf({ x, y, z }: Space): Space {
  return y ? { x, y, z } : { x, z };
}

export function nodeCount(space: Space): number {
  return space.x.count * crossAxis(space).count * space.z.count;
}

export function finestStep({ x, y, z }: Space): number {
  return Math.min(x.step, y?.step ?? Infinity, z.step);
}

export function nodePosition({ x, y, z }: Space, node: number): Position {
  const trace = Math.floor(node / z.count);
  const along = coordinate(x, trace % x.count);
  const down = coordinate(z, node % z.count);
  return y ? { x: along, y: coordinate(y, Math.floor(trace / x.count)), z: down } : { x: along, z: down };
}

export function separation(a: Position, b: Position): number {
  return Math.sqrt((a.x - b.x) ** 2 + ((a.y ?? 0) - (b.y ?? 0)) ** 2 + (a.z - b.z) ** 2);
}

/** A velocity that is NaN or zero marks air. */
export function slownessModel(velocity: Space & { values: ArrayLike<number> }): SlownessModel {
  const slowness = new Float64Array(velocity.values.length);
  for (let i = 0; i < slowness.length; i++) {
    slowness[i] = velocity.values[i] > 0 ? 1 / velocity.values[i] : Infinity;
  }
  return { ...spaceOf(velocity), slowness };
}

/** The one or two nodes of an axis around a coordinate, each with its weight. */
function bracket(axis: Axis, value: number): [number, number][] {
  const at = clamp(indexAt(axis, value), 0, axis.count - 1);
  if (Math.abs(at - Math.round(at)) < ON_NODE) return [[Math.round(at), 1]];
  const low = Math.floor(at);
  return [
    [low, low + 1 - at],
    [low + 1, at - low],
  ];
}

/** Multilinear weights of the corners round a point that are `usable`. They sum to 1, or there are none. */
export function cornersOf(space: Space, point: Position, usable: (node: number) => boolean): Weights {
  const nodes: number[] = [];
  const weights: number[] = [];
  let total = 0;
  for (const [iy, wy] of bracket(crossAxis(space), point.y ?? 0)) {
    for (const [ix, wx] of bracket(space.x, point.x)) {
      for (const [iz, wz] of bracket(space.z, point.z)) {
        const node = (iy * space.x.count + ix) * space.z.count + iz;
        if (!usable(node)) continue;
        nodes.push(node);
        weights.push(wx * wy * wz);
        total += wx * wy * wz;
      }
    }
  }
  return { nodes, weights: weights.map((weight) => weight / total) };
}

export function weightedSum({ nodes, weights }: Weights, values: ArrayLike<number>): number {
  return nodes.reduce((sum, node, i) => sum + weights[i] * values[node], 0);
}

/** "x = 10 m, z = 5 m". */
export function positionText({ x, y, z }: Position): string {
  const parts = Object.entries({ x, y, z }).filter(([, value]) => value !== undefined);
  return parts.map(([name, value = 0]) => `${name} = ${formatNumber(value, 7)} m`).join(', ');
}

/** The nodes that a front starts from. */
export function sourceCorners(model: SlownessModel, source: Position): Weights {
  const corners = cornersOf(model, source, (node) => model.slowness[node] < Infinity);
  if (corners.nodes.length) return corners;
  throw new InputError(`The source at ${positionText(source)} is in the air. Lower it into the ground.`);
}
