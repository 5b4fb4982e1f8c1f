/** The ground surface of a land survey. Like every position, its z is down. */
import type { Warn } from './errors';
import { InputError } from './errors';
import type { Grid, Point } from './grid';
import { clamp, column, coordinate, coordinates, distance, indexAt } from './grid';
import type { Overlay } from './outputs';
import { formatNumber } from './quantities';
import { median } from './statistics';

export interface Surface {
  /** By rising x. The ground is straight between them, and level beyond the ends. */
  points: Point[];
  /** As it was given, where it has since been smoothed or raised. */
  original?: Surface;
}

/** A model's air is taken to end at the surface where the two typically lie this many cells apart, or fewer. */
const AIR_MISMATCH_CELLS = 2;

function pathLength(points: Point[]): number {
  return points.slice(1).reduce((sum, point, i) => sum + distance(point, points[i]), 0);
}

/** A surface through points in any order. One that has two heights at an x, or doubles back, is refused. */
export function surfaceThrough(given: Point[], warn?: Warn): Surface {
  const sorted = given.toSorted((a, b) => a.x - b.x);
  const cliff = sorted.find(
    (point, i) => i > 0 && point.x === sorted[i - 1].x && point.z !== sorted[i - 1].z,
  );
  const heading = Math.sign(given[given.length - 1].x - given[0].x);
  const turn = given.find((point, i) => i + 1 < given.length && heading * (given[i + 1].x - point.x) < 0);
  // Sorting shortens a shuffled profile, and makes a zigzag of one that was listed along an overhang.
  const fault = cliff ?? (pathLength(sorted) > (1 + 1e-9) * pathLength(given) ? turn : undefined);
  if (fault) {
    throw new InputError(
      `The surface ${cliff ? 'has two heights' : 'overhangs'} at x = ${formatNumber(fault.x, 7)} m. ` +
        'Keep one height at each x: remove the points under the overhang, or lean the cliff.',
    );
  }
  if (turn)
    warn?.(`The surface turns back at x = ${formatNumber(turn.x, 7)} m, so its points were sorted by x.`);
  return { points: sorted.filter((point, i) => i === 0 || point.x > sorted[i - 1].x) };
}

/** The z of the ground at an x. */
export function groundAt({ points }: Surface, x: number): number {
  let [low, high] = [0, points.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (points[middle].x <= x) low = middle;
    else high = middle;
  }
  const [a, b] = [points[low], points[high]];
  return low === high ? a.z : a.z + (b.z - a.z) * clamp((x - a.x) / (b.x - a.x), 0, 1);
}

/** The z of the ground at each of a grid's columns. */
export function groundOf(surface: Surface, { x }: Pick<Grid, 'x'>): Float64Array {
  return Float64Array.from(coordinates(x), (at) => groundAt(surface, at));
}

/** In each column, the first row that is not above the ground. */
export function groundRows(ground: Float64Array, { z }: Pick<Grid, 'z'>): Int32Array {
  return Int32Array.from(ground, (depth) => clamp(Math.ceil(indexAt(z, depth) - 1e-6), 0, z.count));
}

/** In each column, how many nodes from the top have no value, or none above `air`: by default the top row's least. */
export function airRows(model: Grid, air?: number): Int32Array {
  const tops = Array.from({ length: model.x.count }, (_, ix) => column(model, ix)[0] || 0);
  const limit = air ?? tops.reduce((least, value) => Math.min(least, value));
  return Int32Array.from(tops, (_, ix) => {
    const first = column(model, ix).findIndex((value) => value > limit + 1e-4 * Math.abs(limit));
    return first < 0 ? model.z.count : first;
  });
}

/** The boundary between a model's air and its ground, midway between their nodes. */
export function airBoundary(model: Grid, air?: number): Surface {
  const points = Array.from(airRows(model, air), (rows, ix) => {
    const x = coordinate(model.x, ix);
    if (rows < model.z.count) return { x, z: coordinate(model.z, Math.max(0, rows - 0.5)) };
    throw new InputError(
      `The model is air from top to bottom at x = ${formatNumber(x, 7)} m. Set air to the velocity that fills its air, or give the surface as a table.`,
    );
  });
  return { points };
}

/**
 * A model whose ground continues upwards, so that no interpolation mixes air into it. Where the model holds
 * air of its own that ends near the surface, that is replaced too.
 */
export function withoutAir(model: Grid, surface: Surface): Grid {
  const below = groundRows(groundOf(surface.original ?? surface, model), model);
  const own = airRows(model);
  const hasAir = median(own.map((rows, ix) => Math.abs(rows - below[ix]))) <= AIR_MISMATCH_CELLS;
  const filled = { ...model, values: model.values.slice() };
  below.forEach((row, ix) => {
    const values = column(filled, ix);
    // A long run of the air's value is rock that happens to have it, such as a tilt of zero.
    const strayAir = Number.isNaN(values[row]) || (hasAir && own[ix] - row <= 2 * AIR_MISMATCH_CELLS);
    const first = Math.min(values.length - 1, strayAir ? Math.max(row, own[ix]) : row);
    values.fill(values[first], 0, first);
  });
  return filled;
}

/** A grid with NaN above the surface. */
export function maskAir(grid: Grid, surface: Surface): Grid {
  const masked = { ...grid, values: grid.values.slice() };
  groundRows(groundOf(surface, grid), grid).forEach((row, ix) => column(masked, ix).fill(NaN, 0, row));
  return masked;
}

const SURFACE_LABEL = 'Surface';

export const isSurface = ({ label }: Overlay): boolean => label === SURFACE_LABEL;

export function surfaceOverlays(surface?: Surface): Overlay[] {
  return surface ? [{ kind: 'lines', label: SURFACE_LABEL, lines: [surface.points], colour: '#8a5a2b' }] : [];
}
