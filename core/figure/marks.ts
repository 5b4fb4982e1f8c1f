/** What is drawn in a section's coordinates: overlays and wiggles. */
import type { Grid, Range } from '../data/grid';
import { clamp, column, coordinate, nearestIndex } from '../data/grid';
import type { Overlay } from '../data/outputs';
import { extent } from '../data/statistics';
import type { Ruler } from './axes';
import type { Painter, Theme } from './painter';
import type { Extent } from './raster';

export interface Rulers {
  x: Ruler;
  z: Ruler;
}

function star(corners: number, outer: number, inner: number, turn = 0): number[] {
  return Array.from({ length: 2 * corners + 1 }, (_, i) => {
    const [radius, angle] = [i % 2 ? inner : outer, (Math.PI * i) / corners + turn];
    return [radius * Math.sin(angle), -radius * Math.cos(angle)];
  }).flat();
}

export const MARKERS = {
  source: { shape: star(5, 6, 2.6), fill: '#ff3b30', stroke: '#ffffff' },
  receiver: { shape: star(3, 3.2, 1.6, Math.PI), fill: '#ffd60a', stroke: '#3a3000' },
  dot: { shape: star(4, 2.4, 2.4), fill: '#ff3b30', stroke: '#ffffff' },
};

const MARKER_SPACING = 5;

export function markerAt(marker: keyof typeof MARKERS, x: number, y: number): number[] {
  return MARKERS[marker].shape.map((offset, i) => offset + (i % 2 ? y : x));
}

export function drawOverlay(painter: Painter, overlay: Overlay, { x, z }: Rulers): void {
  if (overlay.kind === 'lines') {
    const lines = overlay.lines.map((line) => line.flatMap((point) => [x.at(point.x), z.at(point.z)]));
    const drawable = lines.filter((line) => line.length > 2 && line.every(Number.isFinite));
    painter.path(drawable, { stroke: overlay.colour ?? '#ffffff', width: 1 });
    return;
  }
  // Of markers that would cover one another, one is drawn. Along a line they stay evenly spaced.
  const apart = new Map<string, number[]>();
  let last = [NaN, NaN];
  for (const point of overlay.points) {
    const [left, top] = [x.at(point.x), z.at(point.z)];
    if (!Number.isFinite(left + top) || Math.hypot(left - last[0], top - last[1]) < MARKER_SPACING) continue;
    last = [left, top];
    const cell = last.map((pixel) => Math.round((1.5 * pixel) / MARKER_SPACING));
    apart.set(cell.join(), markerAt(overlay.marker, left, top));
  }
  const { fill, stroke } = MARKERS[overlay.marker];
  painter.path([...apart.values()], { fill, stroke, width: 0.5 });
}

const LEAST_WIGGLE_SPACING = 5;

export interface Wiggles {
  grid: Grid;
  shown: Extent;
  limits: Range;
  /** Whether positive lobes are filled. */
  area: boolean;
}

/** A value at the clip swings as far as the next trace drawn. */
export function drawWiggles(
  painter: Painter,
  theme: Theme,
  { grid, shown, limits, area }: Wiggles,
  { x, z }: Rulers,
): void {
  const spacing = Math.abs(x.at(coordinate(grid.x, 1)) - x.at(coordinate(grid.x, 0)));
  const every = Math.ceil(LEAST_WIGGLE_SPACING / spacing);
  const [firstTrace, lastTrace] = shown.x.map((value) => nearestIndex(grid.x, value));
  const [first, last] = extent(shown.z.map((value) => nearestIndex(grid.z, value)));
  const [middle, half] = [(limits[0] + limits[1]) / 2, (limits[1] - limits[0]) / 2];
  const lines: number[][] = [];
  const lobes: number[][] = [];
  for (let ix = every * Math.ceil(firstTrace / every); ix <= lastTrace; ix += every) {
    const base = x.at(coordinate(grid.x, ix));
    const line: number[] = [];
    const lobe = [base, z.at(coordinate(grid.z, first))];
    const samples = column(grid, ix);
    for (let iz = first, before = 0; iz <= last; iz++) {
      const swing = clamp((samples[iz] - middle) / half || 0, -1.5, 1.5) * spacing * every;
      if (before * swing < 0) lobe.push(base, z.at(coordinate(grid.z, iz - swing / (swing - before))));
      const top = z.at(coordinate(grid.z, iz));
      line.push(base + swing, top);
      if (swing >= 0) lobe.push(base + swing, top);
      before = swing;
    }
    lines.push(line);
    lobes.push([...lobe, base, z.at(coordinate(grid.z, last))]);
  }
  if (area) painter.path(lobes, { fill: theme.ink });
  painter.path(lines, { stroke: theme.ink, width: 0.6 });
}
