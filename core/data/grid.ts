import type { MapLine } from './map-line';

/** A regular axis. Sample i lies at origin + i * step. */
export interface Axis {
  label: string;
  unit: string;
  count: number;
  origin: number;
  step: number;
  /** Where an axis of distance lies on the map, if its file said. */
  map?: MapLine;
}

/** Values on a regular grid, z fastest: the value at (ix, iz) is values[ix * z.count + iz]. */
export interface Grid {
  x: Axis;
  z: Axis;
  values: Float32Array;
}

/** The axes of a grid without its values. */
export type GridShape = Pick<Grid, 'x' | 'z'>;

/** A position in the model, z down. */
export interface Point {
  x: number;
  z: number;
}

export function distance(a: Point, b: Point): number {
  return Math.hypot(a.x - b.x, a.z - b.z);
}

/** A closed interval, low end first. */
export type Range = [number, number];

export function distanceAxis(count: number, step: number, origin = 0): Axis {
  return { label: 'Distance', unit: 'm', count, origin, step };
}

export function depthAxis(count: number, step: number, origin = 0): Axis {
  return { label: 'Depth', unit: 'm', count, origin, step };
}

export function timeAxis(count: number, step: number, origin = 0): Axis {
  return { label: 'Time', unit: 's', count, origin, step };
}

/** An axis that only counts, from 1. */
export function countingAxis(label: string, count: number): Axis {
  return { label, unit: '', count, origin: 1, step: 1 };
}

export function coordinate(axis: Axis, index: number): number {
  return axis.origin + index * axis.step;
}

export function coordinates(axis: Axis): number[] {
  return Array.from({ length: axis.count }, (_, index) => coordinate(axis, index));
}

/** The fractional index of a coordinate. */
export function indexAt(axis: Axis, value: number): number {
  return (value - axis.origin) / axis.step;
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}

export function nearestIndex(axis: Axis, value: number): number {
  return clamp(Math.round(indexAt(axis, value)), 0, axis.count - 1);
}

export function axisEnd(axis: Axis): number {
  return coordinate(axis, axis.count - 1);
}

export function sliceAxis(axis: Axis, first: number, count: number): Axis {
  return { ...axis, origin: coordinate(axis, first), count };
}

export function zeroGrid({ x, z }: GridShape): Grid {
  return { x, z, values: new Float32Array(x.count * z.count) };
}

/** Evaluates a function of position at every node. */
export function gridFrom(shape: GridShape, valueAt: (x: number, z: number) => number): Grid {
  const grid = zeroGrid(shape);
  for (let ix = 0; ix < shape.x.count; ix++) {
    const x = coordinate(shape.x, ix);
    for (let iz = 0; iz < shape.z.count; iz++) {
      grid.values[ix * shape.z.count + iz] = valueAt(x, coordinate(shape.z, iz));
    }
  }
  return grid;
}

/** One trace of a grid, as a view. */
export function column(grid: Grid, ix: number): Float32Array {
  return grid.values.subarray(ix * grid.z.count, (ix + 1) * grid.z.count);
}

/** A run of whole columns, as a view. */
export function columns(grid: Grid, first: number, count: number): Grid {
  const values = grid.values.subarray(first * grid.z.count, (first + count) * grid.z.count);
  return { x: sliceAxis(grid.x, first, count), z: grid.z, values };
}

/** Bilinear interpolation. Beyond the grid its edge continues. */
export function valueAt(grid: Grid, x: number, z: number): number {
  const nz = grid.z.count;
  const u = clamp(indexAt(grid.x, x), 0, grid.x.count - 1);
  const w = clamp(indexAt(grid.z, z), 0, nz - 1);
  const ix = Math.floor(u);
  const iz = Math.floor(w);
  const at = ix * nz + iz;
  const right = u > ix ? nz : 0;
  const down = w > iz ? 1 : 0;
  const { values } = grid;
  const near = values[at] + (w - iz) * (values[at + down] - values[at]);
  const far = values[at + right] + (w - iz) * (values[at + right + down] - values[at + right]);
  return near + (u - ix) * (far - near);
}

export function sameAxis(a: Axis, b: Axis): boolean {
  const tolerance = 1e-3 * Math.abs(a.step);
  const sameEnds =
    Math.abs(a.origin - b.origin) <= tolerance && Math.abs(axisEnd(a) - axisEnd(b)) <= tolerance;
  return a.count === b.count && sameEnds;
}

export function sameShape(a: GridShape, b: GridShape): boolean {
  return sameAxis(a.x, b.x) && sameAxis(a.z, b.z);
}

/** Turns `rows` runs of `length` values into `length` runs of `rows`. */
export function transposed(values: Float32Array, rows: number, length: number): Float32Array {
  const result = new Float32Array(values.length);
  for (let row = 0; row < rows; row++) {
    for (let i = 0; i < length; i++) result[i * rows + row] = values[row * length + i];
  }
  return result;
}
