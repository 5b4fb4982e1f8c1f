/** Grids, frames and shots as the pages that a viewer shows. */
import type { ItemQuery, SectionItem } from '../api/items';
import type { Axis, Grid, Range } from '../data/grid';
import { clamp, column, coordinate, nearestIndex, sliceAxis, zeroGrid } from '../data/grid';
import type { FramesOutput } from '../data/outputs';
import { AMPLITUDE } from '../data/outputs';
import { formatNumber } from '../data/quantities';
import { extent } from '../data/statistics';
import type { Survey } from '../data/survey';
import { gatherGrid, shotTitle } from '../data/survey';
import type { Extent } from '../figure/raster';
import { coarsened, fullExtent } from '../figure/raster';

/** A section with more nodes travels as block means, and in full where the viewer has zoomed in. */
const MOST_NODES_SENT = 2 ** 23;
const SCREEN_NODES = 2 ** 21;

function cropped(grid: Grid, shown: Extent): Grid {
  const part = (axis: Axis, range: Range): [number, number] => {
    const [first, last] = range.map((value) => nearestIndex(axis, value)).sort((a, b) => a - b);
    return [first, last - first + 1];
  };
  const [[x0, nx], [z0, nz]] = [part(grid.x, shown.x), part(grid.z, shown.z)];
  const result = zeroGrid({ x: sliceAxis(grid.x, x0, nx), z: sliceAxis(grid.z, z0, nz) });
  for (let ix = 0; ix < nx; ix++) column(result, ix).set(column(grid, x0 + ix).subarray(z0, z0 + nz));
  return result;
}

export function fitToSend(item: SectionItem, { shown, forScreen }: ItemQuery = {}): SectionItem {
  // A shot keeps its traces, which picks refer to.
  const most = forScreen && !item.stations ? SCREEN_NODES : MOST_NODES_SENT;
  if (item.grid.values.length <= most) return item;
  const grid = shown ? cropped(item.grid, shown) : item.grid;
  const everyZ = Math.ceil(grid.z.count / Math.max(Math.sqrt(most), most / grid.x.count));
  const everyX = Math.ceil(grid.values.length / everyZ / most);
  return { ...item, whole: fullExtent(item.grid), grid: coarsened(grid, everyX, everyZ) };
}

export function shotPage(title: string, survey: Survey, page = 0): SectionItem {
  const count = survey.spreads.length;
  const index = clamp(page, 0, count - 1);
  const gather = survey.read(index);
  const pages = { index, count, text: shotTitle(gather) };
  return {
    kind: 'section',
    title,
    role: 'gather',
    quantity: AMPLITUDE,
    grid: gatherGrid(gather),
    pages,
    stations: survey.spreads[index],
  };
}

/** `frame` reads one frame, from memory or from a file. */
export function framesPage(
  frames: Omit<FramesOutput, 'values'>,
  frame: (index: number) => Grid,
  { page, slicing = 'along' }: ItemQuery,
): SectionItem {
  const { along, x, z, title, role, quantity, overlays } = frames;
  const axis = frames[slicing];
  const index = clamp(
    page ?? (slicing === 'along' ? (frames.featured ?? Infinity) : axis.count >> 1),
    0,
    axis.count - 1,
  );
  const text = `${axis.label} ${formatNumber(coordinate(axis, index))} ${axis.unit}`.trim();
  const pages = { index, count: axis.count, text, slicings: { along: along.label, x: x.label, z: z.label } };
  const sampled = (): number[] =>
    [0, along.count >> 1, along.count - 1].flatMap((i) => extent(frame(i).values));
  const [low, high] = role === 'model' ? extent(sampled()) : [0, 0];
  const common = {
    kind: 'section' as const,
    title,
    role,
    quantity,
    pages,
    limits: frames.limits ?? (high > low ? ([low, high] as Range) : undefined),
  };
  if (slicing === 'along') return { ...common, overlays, grid: frame(index) };
  const grid = zeroGrid(slicing === 'x' ? { x: along, z } : { x, z: along });
  for (let i = 0; i < along.count; i++) {
    const source = frame(i);
    if (slicing === 'x') column(grid, i).set(column(source, index));
    else
      for (let ix = 0; ix < x.count; ix++)
        grid.values[ix * along.count + i] = source.values[ix * z.count + index];
  }
  return { ...common, grid };
}
