/** A model as a job names it: a file and what the file does not say, or one value everywhere. */
import { basename } from 'node:path';
import { z } from 'zod';
import { InputError } from '../data/errors';
import { advanced, field, fileOr, positive, wholeCount } from '../data/fields';
import type { Axis, Grid, GridShape } from '../data/grid';
import { depthAxis, distanceAxis, zeroGrid } from '../data/grid';
import { openTraceFile } from './open';
import type { ReadContext } from './trace-file';

const MOST_NODES = 2 ** 30;

const declared = z.strictObject({
  file: field(z.string().min(1).optional(), { title: 'File' }),
  value: advanced(z.number().optional(), { title: 'Constant value', description: 'Stands in for a file.' }),
  nx: field(wholeCount.optional(), { title: 'Nodes along x' }),
  nz: field(wholeCount.optional(), { title: 'Nodes along z' }),
  dx: field(positive.optional(), { title: 'Spacing in x', unit: 'm' }),
  dz: field(positive.optional(), { title: 'Spacing in z', unit: 'm' }),
  origin: advanced(
    z
      .strictObject({
        x: field(z.number().optional(), { title: 'x', unit: 'm' }),
        z: field(z.number().optional(), { title: 'z', unit: 'm' }),
      })
      .optional(),
    { title: 'Origin', description: 'The position of the first node. z is down.' },
  ),
  axes: advanced(z.enum(['xz', 'zx']).optional(), {
    title: 'Axis order',
    description: 'The slowest axis first. By default xz: one trace after another.',
  }),
});

export type GridSource = z.output<typeof declared>;

/** A path, a number, or the object. */
export const gridSource = z
  .preprocess((given) => (typeof given === 'number' ? { value: given } : given), fileOr(declared))
  .meta({ file: 'grid' });

function axisOf(name: 'x' | 'z', source: GridSource, count: number | undefined, known?: Axis): Axis {
  const step = source[`d${name}`] ?? known?.step;
  const what = source.file ? `${basename(source.file)} does not say its` : 'A constant model needs its';
  if (!count) throw new InputError(`${what} number of nodes along ${name}. Give n${name}.`, [`n${name}`]);
  if (!step) throw new InputError(`${what} spacing in ${name}. Give d${name}, in metres.`, [`d${name}`]);
  const given = source[`n${name}`];
  if (given && given !== count) {
    throw new InputError(
      `n${name} is ${given}, but ${source.file} has ${count} nodes along ${name}. Correct or remove it.`,
      [`n${name}`],
    );
  }
  return (name === 'x' ? distanceAxis : depthAxis)(count, step, source.origin?.[name] ?? known?.origin ?? 0);
}

function allocated(x: Axis, z: Axis): Grid {
  if (x.count * z.count <= MOST_NODES) return zeroGrid({ x, z });
  throw new InputError(
    `${x.count} by ${z.count} nodes is more than the ${MOST_NODES} that a model may have. Crop or coarsen it.`,
  );
}

/** Reads a model. `like` lends its axes where the source has none, as velocity does to density. */
export function readGrid(source: GridSource, context: ReadContext, like?: GridShape): Grid {
  if ((source.file === undefined) === (source.value === undefined)) {
    throw new InputError('Give either a file or a constant value.', ['file']);
  }
  if (source.file === undefined) {
    const grid = allocated(
      axisOf('x', source, source.nx ?? like?.x.count, like?.x),
      axisOf('z', source, source.nz ?? like?.z.count, like?.z),
    );
    grid.values.fill(source.value as number);
    return grid;
  }
  const shape = { nx: source.nx ?? like?.x.count, nz: source.nz ?? like?.z.count, axes: source.axes };
  const file = openTraceFile(context.input(source.file), shape);
  if (file.format === 'raw' && !shape.nx && !shape.nz) axisOf('x', source, undefined);
  for (const warning of file.warnings) context.warn(`${basename(file.path)}: ${warning}`);
  const known = file.axes();
  const grid = allocated(
    axisOf('x', source, file.traces, known.x ?? like?.x),
    axisOf('z', source, file.samples, known.z ?? like?.z),
  );
  file.read(0, grid.values);
  return grid;
}
