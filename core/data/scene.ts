/** Lines, points and surfaces in three dimensions, over time. Vertices are x, y, z in turn, z down. */
import type { Axis, Range } from './grid';

interface Part {
  /** Shapes with one label share a colour and an entry in the legend. */
  label: string;
}

export interface SceneLines extends Part {
  kind: 'lines';
  lines: number[][];
  /** Lines that grow, as rays do: vertex i of each line appears at frame i / perFrame. */
  perFrame?: number;
}

export interface ScenePoints extends Part {
  kind: 'points';
  marker: 'source' | 'receiver' | 'dot';
  vertices: number[];
}

export interface SceneSurface extends Part {
  kind: 'triangles';
  vertices: number[];
  /** Three vertex numbers for each triangle. */
  triangles: number[];
  /** From 0 to 1; by default opaque. */
  opacity?: number;
}

export type Shape = SceneLines | ScenePoints | SceneSurface;

export interface SceneAxis {
  label: string;
  unit: string;
  range: Range;
}

/** What is known of a scene without reading its shapes. */
export interface SceneNotes {
  /** The box that is drawn: x, y and z. */
  box: SceneAxis[];
  /** What the frames run along, usually time. */
  along: Axis;
  /** The frame that is shown first and in the picture; by default the last. */
  featured?: number;
}

export interface Scene extends SceneNotes {
  /** Shown in every frame. */
  fixed: Shape[];
  frames: Shape[][];
}

/** The box of a model in metres. */
export function sceneBox(ranges: Range[]): SceneAxis[] {
  return ['x', 'y', 'Depth'].map((label, i) => ({ label, unit: 'm', range: ranges[i] }));
}

const FORMAT = 1;
const DIGITS_ACROSS_BOX = 6;

/** A scene as JSON, with positions rounded to a millionth of its box. */
export function sceneText({ box, along, featured, fixed, frames }: Scene): string {
  const size = Math.max(...box.map(({ range }) => range[1] - range[0]));
  const factor = 10 ** Math.max(0, DIGITS_ACROSS_BOX - Math.floor(Math.log10(size || 1)));
  const rounded = (values: number[]): number[] => values.map((value) => Math.round(value * factor) / factor);
  const short = (shape: Shape): Shape =>
    shape.kind === 'lines'
      ? { ...shape, lines: shape.lines.map(rounded) }
      : { ...shape, vertices: rounded(shape.vertices) };
  const shapes = { fixed: fixed.map(short), frames: frames.map((frame) => frame.map(short)) };
  return JSON.stringify({ format: FORMAT, box, along, featured, ...shapes });
}

/** Reads what `sceneText` wrote. */
export function sceneFromText(text: string): Scene {
  const { format, ...scene } = JSON.parse(text) as Scene & { format: number };
  if (format !== FORMAT) throw new Error(`The scene has format ${format}, and this version reads ${FORMAT}.`);
  return scene;
}
