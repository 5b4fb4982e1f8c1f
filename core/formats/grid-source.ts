/** A model as a job names it: a file and what the file does not say, or one value everywhere. */
import { basename } from 'node:path';
import { z } from 'zod';
import { InputError } from '../data/errors';
import { advanced, field, fileOr, positive, wholeCount } from '../data/fields';
import type { Grid, GridShape } from '../data/grid';
import { column, zeroGrid } from '../data/grid';
import { formatNumber } from '../data/quantities';
import { correlation } from '../data/statistics';
import { openDeclared, storageFields } from './declared-file';
import { checkFileOrValue, checkNodeCount, modelAxis } from './model-axes';
import type { ReadContext, TraceFile } from './trace-file';
import { convertVelocity, velocityFields } from './velocity-units';

export const originFields = {
  x: field(z.number().optional(), { title: 'x', unit: 'm' }),
  z: field(z.number().optional(), { title: 'z', unit: 'm' }),
};

export const gridFields = {
  file: field(z.string().min(1).optional(), { title: 'File' }),
  value: advanced(z.number().optional(), { title: 'Constant value', description: 'Stands in for a file.' }),
  nx: field(wholeCount.optional(), { title: 'Nodes along x' }),
  nz: field(wholeCount.optional(), { title: 'Nodes along z' }),
  dx: field(positive.optional(), { title: 'Spacing in x', unit: 'm' }),
  dz: field(positive.optional(), { title: 'Spacing in z', unit: 'm' }),
  origin: advanced(z.strictObject(originFields).optional(), {
    title: 'Origin',
    description: 'The position of the top left node. z is down.',
  }),
  axes: advanced(z.enum(['xz', 'zx']).optional(), {
    title: 'Axis order',
    description:
      'The slowest axis first. By default xz, one trace after another, and zx for a matrix in text.',
  }),
  ...storageFields,
};

/** A path, a number, or the object. */
export function modelSource<Fields extends z.ZodRawShape>(
  fields: Fields,
): z.ZodType<z.output<z.ZodObject<Fields>>> {
  return z
    .preprocess(
      (given) => (typeof given === 'number' ? { value: given } : given),
      fileOr(z.strictObject(fields)),
    )
    .meta({ file: 'grid' });
}

export const gridSource = modelSource(gridFields);
export const velocitySource = modelSource({ ...gridFields, ...velocityFields });

export type GridSource = z.output<typeof gridSource>;
export type VelocitySource = z.output<typeof velocitySource>;

function constantGrid(source: GridSource, like?: GridShape): Grid {
  const [x, z] = (['x', 'z'] as const).map(
    (name) =>
      modelAxis(name, source, { count: source[`n${name}`] ?? like?.[name].count, like: like?.[name] }).axis,
  );
  checkNodeCount([x.count, z.count]);
  const grid = zeroGrid({ x, z });
  grid.values.fill(source.value as number);
  return grid;
}

function fileGrid(file: TraceFile, source: GridSource, like?: GridShape): Grid {
  if (file.question) throw file.question;
  const lattice = file.lattice?.();
  if (lattice) {
    throw new InputError(
      `${basename(file.path)} is a volume of ${lattice.rows} by ${lattice.columns} traces, and a 2D model is needed. Export one line of it.`,
    );
  }
  const known = file.axes();
  const [x, z] = (['x', 'z'] as const).map((name) =>
    modelAxis(name, source, {
      count: name === 'x' ? file.traces : file.samples,
      known: known[name],
      doubt: known.doubts?.[name],
      like: like?.[name],
    }),
  );
  checkNodeCount([file.traces, file.samples]);
  const grid = zeroGrid({ x: x.axis, z: z.axis });
  file.read(0, grid.values);
  if (x.reversed) grid.values.reverse();
  if (x.reversed !== z.reversed) {
    for (let ix = 0; ix < file.traces; ix++) column(grid, ix).reverse();
  }
  return grid;
}

function readModel(
  source: GridSource,
  context: ReadContext,
  like?: GridShape,
): { grid: Grid; file?: TraceFile } {
  checkFileOrValue(source);
  if (source.file === undefined) return { grid: constantGrid(source, like) };
  const shape = source.nx || source.nz ? {} : { nx: like?.x.count, nz: like?.z.count };
  const file = openDeclared(source.file, { ...source, ...shape }, context);
  const grid = fileGrid(file, source, like);
  for (const warning of file.warnings) context.warn(`${basename(file.path)}: ${warning}`);
  const taken = (['x', 'z'] as const).filter((name) => !source[`d${name}`] && !like);
  if (file.layout && !file.quantity && taken.length) {
    const spacings = taken.map((name) => `d${name} = ${formatNumber(grid[name].step, 6)} m`).join(' and ');
    context.warn(`${basename(file.path)}: ${spacings}, from its headers. Set the spacing if that is wrong.`);
  }
  return { grid, file };
}

/** Reads a model's values as they are. `like` lends its axes where the source has none, as velocity does to density. */
export function readGrid(source: GridSource, context: ReadContext, like?: GridShape): Grid {
  return readModel(source, context, like).grid;
}

/** Reads a velocity in m/s, whatever unit its file has. A `shear` velocity may be zero. */
export function readVelocityGrid(
  source: VelocitySource,
  context: ReadContext,
  { like, shear }: { like?: GridShape; shear?: boolean } = {},
): Grid {
  const { grid, file } = readModel(source, context, like);
  if (file || source.unit) {
    const name = basename(source.file ?? 'The model');
    convertVelocity(grid.values, {
      ...source,
      name,
      stated: file?.quantity?.unit,
      shear,
      warn: context.warn,
    });
  }
  if (file && !file.quantity && !source.axes && looksTransposed(grid)) {
    const other = file.rowsAreDepths ? 'xz' : 'zx';
    context.warn(
      `${basename(file.path)}: its velocity grows along x and hardly with depth. If its axes are swapped, set axes to ${other}.`,
    );
  }
  return grid;
}

/** Whether values grow with x much more steadily than with z, as a velocity's do when its axes are swapped. */
export function looksTransposed({ x, z, values }: Grid): boolean {
  const nodes = Array.from({ length: Math.min(values.length, 20_000) }, (_, k) =>
    Math.floor(((k * 0.618033988749895) % 1) * values.length),
  );
  const sampled = nodes.map((node) => values[node]);
  const alongX = correlation(
    sampled,
    nodes.map((node) => Math.floor(node / z.count)),
  );
  const alongZ = correlation(
    sampled,
    nodes.map((node) => node % z.count),
  );
  return Math.min(x.count, z.count) > 1 && alongX > 0.5 && alongX > 2 * Math.abs(alongZ);
}
