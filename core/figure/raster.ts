/** A part of a grid, resampled to pixels and coloured. */
import type { Axis, Grid, GridShape, Range } from '../data/grid';
import { axisEnd, clamp, indexAt } from '../data/grid';
import { isCrossline } from '../data/volume';
import type { ColourMapName } from './colour-maps';
import { colourTable } from './colour-maps';
import type { Raster } from './painter';

/** The part of a section that is shown. */
export interface Extent {
  x: Range;
  z: Range;
}

/** From the outer edge of the first cell to that of the last. On a map, y rises upwards. */
export function fullExtent({ x, z }: GridShape): Extent {
  const edges = (axis: Axis): Range => [axis.origin - axis.step / 2, axisEnd(axis) + axis.step / 2];
  const [first, last] = edges(z);
  return { x: edges(x), z: isCrossline(z) ? [last, first] : [first, last] };
}

/** For each pixel, the two samples around its centre and the second's weight; `low` is -1 beyond the axis. */
function taps(
  axis: Axis,
  [from, to]: Range,
  pixels: number,
): { low: Int32Array; high: Int32Array; weight: Float32Array } {
  const [low, high, weight] = [new Int32Array(pixels), new Int32Array(pixels), new Float32Array(pixels)];
  for (let i = 0; i < pixels; i++) {
    const index = indexAt(axis, from + ((i + 0.5) * (to - from)) / pixels);
    const inside = clamp(index, 0, axis.count - 1);
    low[i] = Math.abs(index - inside) > 0.5 ? -1 : Math.floor(inside);
    high[i] = Math.ceil(inside);
    weight[i] = inside - Math.floor(inside);
  }
  return { low, high, weight };
}

/** Means over blocks of nodes, for showing a grid on fewer pixels than it has without aliasing. */
export function coarsened(grid: Grid, everyX: number, everyZ: number): Grid {
  if (everyX <= 1 && everyZ <= 1) return grid;
  const thinned = (axis: Axis, every: number): Axis => ({
    ...axis,
    count: Math.ceil(axis.count / every),
    origin: axis.origin + ((every - 1) * axis.step) / 2,
    step: axis.step * every,
  });
  const [x, z] = [thinned(grid.x, everyX), thinned(grid.z, everyZ)];
  const values = new Float32Array(x.count * z.count);
  const [source, nx, nz] = [grid.values, grid.x.count, grid.z.count];
  for (let ix = 0; ix < nx; ix++) {
    const block = Math.floor(ix / everyX);
    const across = Math.min(everyX, nx - block * everyX);
    for (let iz = 0, to = block * z.count; iz < nz; to++) {
      const down = Math.min(everyZ, nz - iz);
      let sum = 0;
      for (const end = iz + down; iz < end; iz++) sum += source[ix * nz + iz];
      values[to] += sum / (across * down);
    }
  }
  return { x, z, values };
}

const coarseCopies = new WeakMap<Grid, Map<string, Grid>>();
const MOST_COARSE_COPIES = 3;

/** Panning draws one grid again and again, so the last coarse copies of a grid that is frozen are kept. */
function coarseCopy(grid: Grid, everyX: number, everyZ: number): Grid {
  const key = `${everyX} ${everyZ}`;
  const kept = coarseCopies.get(grid) ?? new Map<string, Grid>();
  const copy = kept.get(key) ?? coarsened(grid, everyX, everyZ);
  if (Object.isFrozen(grid))
    coarseCopies.set(grid, new Map([...kept.set(key, copy)].slice(-MOST_COARSE_COPIES)));
  return copy;
}

/** How many nodes of an axis fall on one pixel, in whole nodes and at least 1. */
function nodesPerPixel(axis: Axis, [from, to]: Range, pixels: number): number {
  return Math.max(1, Math.floor(Math.abs((to - from) / axis.step) / pixels + 1e-6));
}

export interface Colouring {
  colours: ColourMapName;
  limits: Range;
}

/** Pixels beyond the grid, and those on NaN, stay transparent. */
export function rasterOf(
  whole: Grid,
  shown: Extent,
  [width, height]: number[],
  { colours, limits }: Colouring,
): Raster {
  const grid = coarseCopy(
    whole,
    nodesPerPixel(whole.x, shown.x, width),
    nodesPerPixel(whole.z, shown.z, height),
  );
  const across = taps(grid.x, shown.x, width);
  const { low, high, weight } = taps(grid.z, shown.z, height);
  const table = colourTable(colours);
  const scale = table.length / (limits[1] - limits[0]);
  const [offset, last] = [limits[0], table.length - 1];
  const pixels = new Uint32Array(width * height);
  const { values } = grid;
  const row = new Float32Array(grid.x.count);
  const used = across.low.filter((index) => index >= 0);
  const [first, final] = [Math.min(used[0], used[used.length - 1]), Math.max(used[0], used[used.length - 1])];
  const end = Math.min(grid.x.count, final + 2);
  const { low: lefts, high: rights, weight: shares } = across;
  const nz = grid.z.count;
  for (let y = 0; y < height; y++) {
    if (low[y] < 0) continue;
    const gap = high[y] - low[y];
    const share = weight[y];
    for (let ix = first, at = first * nz + low[y]; ix < end; ix++, at += nz) {
      row[ix] = (values[at] + share * (values[at + gap] - values[at]) - offset) * scale;
    }
    for (let x = 0, to = y * width; x < width; x++, to++) {
      if (lefts[x] < 0) continue;
      const left = row[lefts[x]];
      const level = left + shares[x] * (row[rights[x]] - left);
      if (!Number.isNaN(level)) pixels[to] = table[level < 0 ? 0 : level > last ? last : level | 0];
    }
  }
  return { width, height, data: new Uint8ClampedArray(pixels.buffer) };
}
