/** Outputs on a model in 2D or 3D. */
import type { Grid, Point } from '../../data/grid';
import { axisEnd, columns, countingAxis, nearestIndex } from '../../data/grid';
import type {
  FramesOutput,
  GridOutput,
  Overlay,
  Quantity,
  SceneOutput,
  SectionNotes,
} from '../../data/outputs';
import { frameOf, stacked, VELOCITY } from '../../data/outputs';
import { formatNumber } from '../../data/quantities';
import type { Shape } from '../../data/scene';
import { sceneBox } from '../../data/scene';
import { surfaceOverlays } from '../../data/surface';
import { stationOverlays } from '../../data/survey';
import { contourLevels, contourLines } from '../../figure/contours';
import type { Position, Shot } from '../../traveltime/space';
import { crossAxis } from '../../traveltime/space';
import type { Model, Terrain } from './terrain';

export const TRAVELTIME: Quantity = { label: 'Traveltime', unit: 's' };
export const RAY_COLOUR = '#ff7a45';

export type Scenery = Pick<Terrain, 'model' | 'surfaces'>;
type Notes = SectionNotes & { name: string; title: string };

/** Values on a model's nodes, with NaN in its air and for any infinity. */
export function onModel(model: Model, values: ArrayLike<number>): Model {
  const shown = model.values.map((ground, i) => (Number.isFinite(ground + values[i]) ? values[i] : NaN));
  return { ...model, values: shown };
}

/** The section of a volume nearest a y. */
export function sectionAt(model: Model, y = 0): Grid {
  return frameOf(model, nearestIndex(crossAxis(model), y));
}

/** A grid, or a volume that opens at a y. Overlays belong to one section, so a volume has none. */
export function fieldOutput(field: Model, notes: Notes, y?: number): GridOutput | FramesOutput {
  const { x, z, values } = field;
  if (!field.y) return { kind: 'grid', ...notes, grid: { x, z, values } };
  const featured = y === undefined ? field.y.count >> 1 : nearestIndex(field.y, y);
  return { kind: 'frames', ...notes, overlays: [], x, z, along: field.y, values, featured };
}

/** The velocity under the first source, with the stations and the surface. */
export function surveyPicture({ model, surfaces }: Scenery, shots: Shot[], more: Overlay[] = []): GridOutput {
  const { y = 0 } = shots[0].source;
  const surface = surfaces?.[nearestIndex(crossAxis(model), y)];
  return {
    kind: 'grid',
    name: 'survey',
    title: 'Model and stations',
    role: 'model',
    quantity: VELOCITY,
    grid: sectionAt(model, y),
    overlays: [...surfaceOverlays(surface), ...more, ...stationOverlays(shots)],
  };
}

/** The same ground with an inversion's unknowns. */
export function withVelocity({ model, surfaces }: Scenery, logSlowness: Float64Array): Scenery {
  return {
    model: onModel(
      model,
      logSlowness.map((value) => Math.exp(-value)),
    ),
    surfaces,
  };
}

export function velocityOutput(
  scenery: Scenery,
  shots: Shot[],
  notes: Partial<Notes> = {},
): GridOutput | FramesOutput {
  const { role, quantity, overlays } = surveyPicture(scenery, shots);
  return fieldOutput(scenery.model, {
    name: 'velocity',
    title: 'Velocity',
    role,
    quantity,
    overlays,
    ...notes,
  });
}

export function isochrons(times: Grid): Overlay {
  const levels = contourLevels(times, 16);
  const label = `Isochrons every ${formatNumber(1000 * (levels[1] - levels[0]))} ms`;
  return { kind: 'lines', label, lines: contourLines(times, levels) };
}

export function rayOverlay(rays: Position[][]): Overlay {
  return { kind: 'lines', label: 'Rays', lines: rays, colour: RAY_COLOUR };
}

/** At most `most` of some items, evenly spread. */
export function thinned<Item>(items: Item[], most: number): Item[] {
  if (items.length <= most) return items;
  return Array.from(
    { length: most },
    (_, i) => items[Math.round((i * (items.length - 1)) / (most - 1 || 1))],
  );
}

/** Rays in 3D, with the isochrons of the two upright planes through the source. */
export function rayScene(times: Model, { id, source, receivers }: Shot, rays: Position[][]): SceneOutput {
  const { x, z } = times;
  const y = crossAxis(times);
  const ix = nearestIndex(x, source.x);
  const traces = Array.from({ length: y.count }, (_, iy) => columns(frameOf(times, iy), ix, 1));
  const across = { ...stacked(traces), x: y };
  const levels = contourLevels(times, 12);
  const flat = (points: Position[]): number[] => points.flatMap((point) => [point.x, point.y ?? 0, point.z]);
  const plane = (grid: Grid, place: (point: Point) => Position): number[][] =>
    contourLines(grid, levels).map((line) => flat(line.map(place)));
  const fronts = [
    ...plane(sectionAt(times, source.y), (point) => ({ ...point, y: source.y })),
    ...plane(across, (point) => ({ x: source.x, y: point.x, z: point.z })),
  ];
  const fixed: Shape[] = [
    { kind: 'lines', label: 'Isochrons', lines: fronts },
    { kind: 'lines', label: 'Rays', lines: rays.map(flat) },
    { kind: 'points', label: 'Receivers', marker: 'receiver', vertices: flat(thinned(receivers, 2000)) },
    { kind: 'points', label: 'Source', marker: 'source', vertices: flat([source]) },
  ];
  return {
    kind: 'scene',
    name: `rays-${id}`,
    title: `Rays from source ${id}`,
    box: sceneBox([x, y, z].map((axis) => [axis.origin, axisEnd(axis)])),
    along: countingAxis('', 1),
    fixed,
    frames: [[]],
  };
}
