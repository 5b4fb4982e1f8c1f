/** Positions on the edge of a rectangular model, measured clockwise from its top left corner. */
import type { GridShape, Point, Range } from '../../data/grid';
import { axisEnd, coordinate } from '../../data/grid';
import type { Matrix } from '../../numerics/dense';
import { matrixOf } from '../../numerics/dense';

function sidesOf({ x, z }: GridShape): [width: number, height: number] {
  return [axisEnd(x) - x.origin, axisEnd(z) - z.origin];
}

export function perimeterOf(shape: GridShape): number {
  const [width, height] = sidesOf(shape);
  return 2 * (width + height);
}

/** Undefined for a point that is not on the edge. */
export function arcOf(shape: GridShape, point: Point): number | undefined {
  const [width, height] = sidesOf(shape);
  const [x, z] = [point.x - shape.x.origin, point.z - shape.z.origin];
  const tolerance = 0.01 * Math.min(shape.x.step, shape.z.step);
  if (Math.min(x, z, width - x, height - z) < -tolerance) return undefined;
  if (z <= tolerance) return Math.max(0, x);
  if (width - x <= tolerance) return width + z;
  if (height - z <= tolerance) return 2 * width + height - x;
  return x <= tolerance ? 2 * (width + height) - z : undefined;
}

/** Clockwise. `node` counts z fastest. */
export function edgeNodes(shape: GridShape): { node: number; point: Point; arc: number }[] {
  const { x, z } = shape;
  const nodes = Array.from({ length: x.count * z.count }, (_, node) => {
    const point = { x: coordinate(x, Math.floor(node / z.count)), z: coordinate(z, node % z.count) };
    return { node, point, arc: arcOf(shape, point) ?? NaN };
  });
  return nodes.filter(({ arc }) => arc >= 0).sort((a, b) => a.arc - b.arc);
}

/** The trapezoid rule around the edge. */
export interface Quadrature {
  weights: Float64Array;
  /** A row for each point, and a column for each source: the length of the point's segment that the source covers. */
  sources: Matrix;
}

/** `arcs` rise, and `strips` are the arcs that the sources cover. */
export function quadratureOf(arcs: number[], perimeter: number, strips: Range[]): Quadrature {
  const segments = arcs.map((arc, i): Range => [
    (arc + (arcs[i - 1] ?? arcs[arcs.length - 1] - perimeter)) / 2,
    (arc + (arcs[i + 1] ?? arcs[0] + perimeter)) / 2,
  ]);
  const overlap = ([a, b]: Range, [c, d]: Range): number =>
    [-perimeter, 0, perimeter].reduce(
      (sum, turn) => sum + Math.max(0, Math.min(b, d + turn) - Math.max(a, c + turn)),
      0,
    );
  return {
    weights: Float64Array.from(segments, ([from, to]) => to - from),
    sources: matrixOf(arcs.length, strips.length, (i, s) => overlap(segments[i], strips[s])),
  };
}

/** Linear interpolation from the rising arcs `from`, the first of which is 0, to the arcs `to`. */
export function edgeInterpolation(from: number[], to: number[], perimeter: number): Matrix {
  const before = to.map((arc) => from.findLastIndex((node) => node <= arc));
  return matrixOf(to.length, from.length, (i, node) => {
    const left = before[i];
    const share = (to[i] - from[left]) / ((from[left + 1] ?? perimeter) - from[left]);
    return node === left ? 1 - share : node === (left + 1) % from.length ? share : 0;
  });
}
