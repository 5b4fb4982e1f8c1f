/** A model that may be 2D or 3D, as a job names it. */
import { z } from 'zod';
import { InputError } from '../data/errors';
import { advanced } from '../data/fields';
import type { Axis, Grid, GridShape } from '../data/grid';
import type { VelocitySource } from './grid-source';
import { modelSource, readGrid, readVelocityGrid } from './grid-source';
import { openTraceFile } from './open';
import type { ReadContext } from './trace-file';
import { velocityFields } from './velocity-units';
import type { VelocityVolumeSource } from './volume-source';
import { readVelocityVolume, readVolume, volumeFields } from './volume-source';

/** A grid, or with `y` a volume. */
export type SpaceModel = Grid & { y?: Axis };
type Shape = GridShape & { y?: Axis };

const spaceFields = {
  ...volumeFields,
  axes: advanced(z.enum(['xz', 'zx', ...volumeFields.axes.unwrap().options]).optional(), {
    title: 'Axis order',
    description: 'The slowest axis first. By default xz in 2D and yxz in 3D.',
  }),
};

export const spaceSource = modelSource(spaceFields);
export const velocitySpaceSource = modelSource({ ...spaceFields, ...velocityFields });

export type SpaceSource = z.output<typeof spaceSource>;
export type VelocitySpaceSource = z.output<typeof velocitySpaceSource>;

/** As `like` is; without it, as the job's keys or the file say. */
function isVolume(source: SpaceSource, context: ReadContext, like?: Shape): boolean {
  const declared = (source.ny ?? source.dy ?? source.origin?.y) !== undefined || source.axes?.length === 3;
  if (declared && like && !like.y) {
    throw new InputError(
      'This model has a y axis, and the others are 2D. Remove ny, dy and origin.y, or make all 3D.',
    );
  }
  const volume = like ? like.y !== undefined : declared;
  if (volume && source.axes?.length === 2) {
    throw new InputError(`The model is 3D, and ${source.axes} orders two axes. Order all three, as in yxz.`, [
      'axes',
    ]);
  }
  if (like || declared || source.file === undefined) return volume;
  return openTraceFile(context.input(source.file), source as VelocitySource).lattice?.() !== undefined;
}

/** Reads a model's values as they are. `like` lends its axes where the source has none. */
export function readSpaceModel(source: SpaceSource, context: ReadContext, like?: Shape): SpaceModel {
  if (!isVolume(source, context, like)) return readGrid(source as VelocitySource, context, like);
  return readVolume(source as VelocityVolumeSource, context, like as Required<Shape> | undefined);
}

/** Reads a velocity in m/s, whatever unit its file has. A `shear` velocity may be zero. */
export function readSpaceVelocity(
  source: VelocitySpaceSource,
  context: ReadContext,
  options: { like?: Shape; shear?: boolean } = {},
): SpaceModel {
  if (!isVolume(source, context, options.like))
    return readVelocityGrid(source as VelocitySource, context, options);
  return readVelocityVolume(
    source as VelocityVolumeSource,
    context,
    options.like as Required<Shape> | undefined,
    options.shear,
  );
}
