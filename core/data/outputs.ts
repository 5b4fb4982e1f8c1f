/** What a method produces. Files, pictures and the window's viewers all derive from these. */
import type { Axis, Grid, GridShape, Point, Range } from './grid';
import type { Scene, SceneNotes } from './scene';

export interface Quantity {
  label: string;
  unit: string;
}

export const VELOCITY: Quantity = { label: 'Velocity', unit: 'm/s' };
export const AMPLITUDE: Quantity = { label: 'Amplitude', unit: '' };

/**
 * What a grid shows, which settles how it is first drawn: a `model` over its full range in perceptual colours,
 * an `image` or `gather` clipped and in grey, a signed `field` in colours that are white at zero.
 */
export type Role = 'model' | 'image' | 'gather' | 'field';

/** Drawn over a section, in its coordinates. */
export type Overlay =
  | { kind: 'points'; label: string; marker: 'source' | 'receiver' | 'dot'; points: Point[] }
  | { kind: 'lines'; label: string; lines: Point[][]; colour?: string };

/** What an output cost, for the comparison table. */
export interface Cost {
  storageBytes?: number;
  seconds: number;
  /** The names of the other outputs that those seconds also paid for. */
  sharedWith: string[];
}

interface Named {
  /** The stem of its files: lower-case letters, digits and hyphens. */
  name: string;
  title: string;
}

export interface SectionNotes {
  role: Role;
  quantity: Quantity;
  overlays?: Overlay[];
  /** The values at the ends of the colour bar, where several outputs must share them. */
  limits?: Range;
  cost?: Cost;
}

/** Written as SEG-Y. NaN marks nodes with no value, such as air. */
export interface GridOutput extends Named, SectionNotes {
  kind: 'grid';
  grid: Grid;
}

/** Grids along a third axis: a movie, the iterations of an inversion, or a volume. Written as .npy. */
export interface FramesOutput extends Named, SectionNotes, GridShape {
  kind: 'frames';
  along: Axis;
  /** Frame after frame, each z fastest. */
  values: Float32Array;
  /** The frame that is shown first and in the picture; by default the last. */
  featured?: number;
}

export interface CurveAxis extends Quantity {
  log?: boolean;
  /** Increases downwards or leftwards, as depth does. */
  reversed?: boolean;
}

export interface Series {
  name: string;
  x: number[];
  y: number[];
  style?: 'line' | 'dashed' | 'points';
}

export interface Curves {
  x: CurveAxis;
  y: CurveAxis;
  series: Series[];
}

/** Written as CSV. */
export interface CurvesOutput extends Named, Curves {
  kind: 'curves';
}

export interface Table {
  columns: Quantity[];
  rows: (string | number)[][];
}

/** Written as CSV. */
export interface TableOutput extends Named, Table {
  kind: 'table';
}

/** Written as JSON. */
export interface SceneOutput extends Named, Scene {
  kind: 'scene';
}

export type Output = GridOutput | FramesOutput | CurvesOutput | TableOutput | SceneOutput;

export function frameOf({ x, z, values }: Pick<FramesOutput, 'x' | 'z' | 'values'>, index: number): Grid {
  const length = x.count * z.count;
  return { x, z, values: values.subarray(index * length, (index + 1) * length) };
}

/** Joins grids of one shape into the values of frames. */
export function stacked(grids: Grid[]): GridShape & { values: Float32Array } {
  const { x, z } = grids[0];
  const values = new Float32Array(grids.length * x.count * z.count);
  grids.forEach((grid, i) => values.set(grid.values, i * x.count * z.count));
  return { x, z, values };
}

/** An output as it is listed beside its files: all but the values that the files hold. */
export type StoredOutput = { file: string; picture: string } & (
  | (Omit<GridOutput, 'grid'> & GridShape)
  | Omit<FramesOutput, 'values'>
  | CurvesOutput
  | TableOutput
  | (Named & SceneNotes & { kind: 'scene' })
  | (Named & { kind: 'gathers'; shots: number })
  | (Named & { kind: 'figure' | 'file' })
);
