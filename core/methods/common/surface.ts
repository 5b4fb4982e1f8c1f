/** The job's `surface`: the ground of a land survey. */
import { z } from 'zod';
import { InputError, inField } from '../../data/errors';
import { advanced, field } from '../../data/fields';
import type { Grid, Point } from '../../data/grid';
import { axisEnd, coordinate, depthAxis } from '../../data/grid';
import { formatNumber } from '../../data/quantities';
import { extent } from '../../data/statistics';
import type { Surface } from '../../data/surface';
import { airBoundary, groundAt, groundOf, surfaceThrough } from '../../data/surface';
import type { Spread } from '../../data/survey';
import { ELEVATION_COLUMN, readColumns, tableFields, X_COLUMN } from '../../formats/table-source';
import { MARGIN_CELLS } from '../../inversion/tomography/start';
import type { ReadContext } from '../../formats/trace-file';
import { smoothed } from '../../processing/smoothing';

const MOST_SHOTS_LOOKED_AT = 50;

const metres = z.number().nonnegative().default(0);
const adjustments = {
  smoothing: field(metres, {
    title: 'Smoothing',
    unit: 'm',
    description: 'The standard deviation of a Gaussian along the line.',
  }),
  raise: advanced(metres, {
    title: 'Raise by',
    unit: 'm',
    description: 'Lifts the surface, so that stations on it or just above it are buried.',
  }),
};
const extend = advanced(z.boolean().default(false), {
  title: 'Extend',
  description: "Continues a short profile level to the model's ends.",
});

const kinds = z.discriminatedUnion('from', [
  z.strictObject({
    from: z.literal('table'),
    ...tableFields,
    file: field(z.string().min(1), {
      title: 'File',
      file: 'table',
      description: 'Columns of x and elevation, or of x and one headed depth.',
    }),
    extend,
    ...adjustments,
  }),
  z.strictObject({ from: z.literal('stations'), ...adjustments }),
  z.strictObject({
    from: z.literal('model'),
    air: field(z.number().optional(), {
      title: 'Air velocity',
      unit: 'm/s',
      description:
        "Nodes from the top down that are no faster than this are air. By default the top row's least.",
    }),
    ...adjustments,
  }),
  z.strictObject({
    from: z.literal('points'),
    points: field(z.array(z.tuple([z.number(), z.number()])).min(2), {
      title: 'Points',
      unit: 'm',
      description: 'Pairs of x and elevation. An elevation is minus z.',
      draw: 'ground',
    }),
    extend,
    ...adjustments,
  }),
]);

export type SurfaceSource = z.output<typeof kinds>;

/** A path stands for a table, and `from` may be left out beside `file` or `points`. */
function spelledOut(given: unknown): unknown {
  if (typeof given === 'string') return { from: 'table', file: given };
  if (!given || typeof given !== 'object') return given;
  return { from: 'points' in given ? 'points' : 'table', ...given };
}

export const surfaceField = field(z.preprocess(spelledOut, kinds).optional(), {
  title: 'Surface',
  description: "The ground of a land survey. Without it the ground is the model's top.",
  presets: 'surface',
  labels: { table: 'Table', stations: 'Station elevations', model: "Model's air", points: 'Drawn points' },
});

export interface SurfaceInputs {
  /** As it was read, air included. */
  model: Grid;
  /** Absent where the job has no stations of its own to take elevations from. */
  spreads?: () => Spread[];
}

/** The highest point at each x. */
function skyline(points: Point[]): Surface {
  const sorted = points.toSorted((a, b) => a.x - b.x || a.z - b.z);
  return { points: sorted.filter((point, i) => i === 0 || point.x > sorted[i - 1].x) };
}

/** Through the receivers. Sources may be buried, so they count only above that line or beyond its ends. */
function throughStations(spreads: Spread[]): Surface {
  const line = skyline(spreads.flatMap(({ receivers }) => receivers));
  const [first, last] = extent(line.points.map(({ x }) => x));
  const exposed = spreads
    .map(({ source }) => source)
    .filter(({ x, z }) => x < first || x > last || z < groundAt(line, x));
  return skyline([...line.points, ...exposed]);
}

/** The relief of stations that all keep near one line of ground, and 0 for a well, a streamer or the sea floor. */
export function landRelief(all: Spread[]): number {
  const spreads = all.filter((_, i) => i % Math.ceil(all.length / MOST_SHOTS_LOOKED_AT) === 0);
  const receivers = spreads.flatMap((spread) => spread.receivers);
  const line = skyline(receivers);
  const [highest, lowest] = extent(line.points.map(({ z }) => z));
  const relief = lowest - highest;
  const isNear = ({ x, z }: Point): boolean => Math.abs(z - groundAt(line, x)) < relief / 2;
  return receivers.every(isNear) && spreads.every(({ source }) => isNear(source)) ? relief : 0;
}

function givenSurface(
  source: SurfaceSource,
  { model, spreads }: SurfaceInputs,
  context: ReadContext,
): Surface {
  switch (source.from) {
    case 'model':
      return airBoundary(model, source.air);
    case 'points':
      return surfaceThrough(
        source.points.map(([x, elevation]) => ({ x, z: -elevation })),
        context.warn,
      );
    case 'stations':
      if (spreads) return throughStations(spreads());
      throw new InputError('This job reads no station elevations. Give a table, points or the model.', [
        'from',
      ]);
    case 'table': {
      const { x, elevation } = readColumns(source, context, { x: X_COLUMN, elevation: ELEVATION_COLUMN });
      return surfaceThrough(
        x.map((at, i) => ({ x: at, z: -elevation[i] })),
        context.warn,
      );
    }
  }
}

function checkCover(surface: Surface, source: SurfaceSource, model: Grid, context: ReadContext): void {
  const span = (low: number, high: number): string => `${formatNumber(low, 7)} to ${formatNumber(high, 7)} m`;
  const [first, last] = extent(surface.points.map(({ x }) => x));
  const uncovered = Math.max(first - model.x.origin, axisEnd(model.x) - last) / model.x.step;
  if (uncovered > (source.from === 'stations' ? MARGIN_CELLS + 1 : 1)) {
    const short = `The surface runs from x = ${span(first, last)}, and the model from ${span(model.x.origin, axisEnd(model.x))}.`;
    if ('extend' in source && !source.extend) {
      throw new InputError(`${short} Lengthen the profile, or set surface.extend to continue it level.`);
    }
    context.warn(`${short} It continues level beyond its ends.`);
  }
  const [highest, lowest] = extent(groundOf(surface, model));
  if (highest < model.z.origin - model.z.step || lowest > axisEnd(model.z) - model.z.step) {
    throw new InputError(
      `The surface lies at z = ${span(highest, lowest)}, and the model at ${span(model.z.origin, axisEnd(model.z))}. ` +
        "z is down, so an elevation of 100 m is z = -100 m. Set model.origin.z to minus the elevation of the model's top" +
        `${source.from === 'table' ? ', or head the column depth if it holds z' : ''}.`,
    );
  }
}

/** A surface on a model's columns, blurred by a Gaussian of `length` metres. */
export function smoothedSurface(surface: Surface, { x }: Pick<Grid, 'x'>, length: number): Surface {
  const values = Float32Array.from(groundOf(surface, { x }));
  const blurred = smoothed({ x, z: depthAxis(1, 1), values }, length, 0).values;
  return { points: Array.from(blurred, (z, ix) => ({ x: coordinate(x, ix), z })) };
}

/** Reads the job's `surface`, and checks it against the model. */
export function readSurface(source: SurfaceSource, inputs: SurfaceInputs, context: ReadContext): Surface {
  const { model } = inputs;
  const { smoothing, raise } = source;
  const original = inField(['surface'], () => givenSurface(source, inputs, context));
  inField(['surface'], () => checkCover(original, source, model, context));
  if (!smoothing && !raise) return original;
  const { points } = smoothing ? smoothedSurface(original, model, smoothing) : original;
  return { points: points.map(({ x, z }) => ({ x, z: z - raise })), original };
}

/** For a plan: the relief, and how far smoothing and raising moved the surface. */
export function surfaceFacts(surface: Surface, model: Pick<Grid, 'x'>): Record<string, string> {
  const ground = groundOf(surface, model);
  const [highest, lowest] = extent(ground);
  const relief = { Relief: `${formatNumber(lowest - highest)} m` };
  if (!surface.original) return relief;
  const moved = groundOf(surface.original, model).map((z, ix) => Math.abs(z - ground[ix]));
  const most = extent(moved)[1];
  const where = formatNumber(coordinate(model.x, moved.indexOf(most)), 7);
  return { ...relief, 'Surface moved': `up to ${formatNumber(most, 3)} m, at x = ${where} m` };
}
