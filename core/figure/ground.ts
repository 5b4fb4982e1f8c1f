/** Sections under a ground surface, drawn up to that line and not to the staircase of their nodes. */
import type { Grid, Point } from '../data/grid';
import { column } from '../data/grid';
import type { Overlay } from '../data/outputs';
import { groundOf, groundRows, isSurface } from '../data/surface';
import type { Rulers } from './marks';
import type { Rect } from './painter';

const raisedCopies = new WeakMap<Grid, Grid>();

/** The surface among a section's overlays, if the section has no values above it. */
export function groundLine(grid: Grid, overlays: Overlay[] = []): Point[] | undefined {
  const overlay = overlays.find(isSurface);
  const points = overlay?.kind === 'lines' ? overlay.lines[0] : [];
  if (!points.length) return undefined;
  const rows = groundRows(groundOf({ points }, grid), grid);
  const isEmpty = (ix: number): boolean => Number.isNaN(grid.values[ix * grid.z.count]);
  const masked = rows.some((_, ix) => isEmpty(ix)) && rows.every((row, ix) => row < 2 || isEmpty(ix));
  return masked ? points : undefined;
}

/** The values at the ground continued upwards, for the sky to cover. */
export function raisedIntoAir(grid: Grid, points: Point[]): Grid {
  const known = raisedCopies.get(grid);
  if (known) return known;
  const raised = { ...grid, values: grid.values.slice() };
  groundRows(groundOf({ points }, grid), grid).forEach((row, ix) => {
    const values = column(raised, ix);
    const first = Number.isNaN(values[row]) ? row + 1 : row;
    values.fill(values[first], 0, first);
  });
  if (Object.isFrozen(grid)) raisedCopies.set(grid, Object.freeze(raised));
  return raised;
}

/** The outline of what lies above the ground, which is level beyond its ends. */
export function skyOutline(points: Point[], plot: Rect, { x, z }: Rulers): number[] {
  const line = points.flatMap((point) => [x.at(point.x), z.at(point.z)]);
  const left = Math.min(plot.left, line[0]) - 1;
  const right = Math.max(plot.left + plot.width, line[line.length - 2]) + 1;
  const top = points.reduce((least, point) => Math.min(least, z.at(point.z)), plot.top) - 1;
  return [left, top, left, line[1], ...line, right, line[line.length - 1], right, top];
}
