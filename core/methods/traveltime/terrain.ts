/** The job keys `model` and `surface` of the traveltime methods, in 2D or 3D. */
import type { z } from 'zod';
import { InputError, inField } from '../../data/errors';
import { field } from '../../data/fields';
import type { Grid } from '../../data/grid';
import { clamp, column, coordinate, indexAt } from '../../data/grid';
import { frameOf, stacked } from '../../data/outputs';
import type { Surface } from '../../data/surface';
import { airBoundary, groundAt, maskAir, withoutAir } from '../../data/surface';
import type { Spread } from '../../data/survey';
import type { SpaceModel } from '../../formats/space-source';
import { readSpaceVelocity, velocitySpaceSource } from '../../formats/space-source';
import type { ReadContext } from '../../formats/trace-file';
import type { SlownessModel, Space } from '../../traveltime/space';
import { crossAxis, slownessModel, spaceOf } from '../../traveltime/space';
import { checkPositive } from '../../wave/checks';
import type { SurfaceSource } from '../common/surface';
import { readSurface } from '../common/surface';

/** A grid or a volume. */
export type Model = SpaceModel;

export const spaceModelField = field(velocitySpaceSource, {
  title: 'Velocity model',
  unit: 'm/s',
  description: 'In 2D or 3D. NaN at the top of a trace is air.',
});

export interface Terrain {
  /** NaN in the air. */
  model: Model;
  /** With the ground's velocity continued upwards. */
  filled: Model;
  /** One for each section along y, where there is topography. */
  surfaces?: Surface[];
}

function sectionsOf(model: Model): Grid[] {
  return Array.from({ length: crossAxis(model).count }, (_, iy) => frameOf(model, iy));
}

/** A model under the surfaces of its sections. */
export function terrainOf(model: Model, surfaces?: Surface[]): Terrain {
  const joined = (grids: Grid[]): Model => ({ ...spaceOf(model), values: stacked(grids).values });
  const filled = sectionsOf(model).map((section, iy) =>
    surfaces ? withoutAir(section, surfaces[iy]) : section,
  );
  for (const section of filled) checkPositive(section, 'velocity', 'model');
  if (!surfaces) return { model, filled: model };
  return {
    model: joined(filled.map((section, iy) => maskAir(section, surfaces[iy]))),
    filled: joined(filled),
    surfaces,
  };
}

/** A profile continues along y. Without `surface`, any NaN at the model's top is taken for air. */
export function terrainUnder(
  model: Model,
  surface: SurfaceSource | undefined,
  context: ReadContext,
  spreads?: Spread[],
): Terrain {
  const sections = sectionsOf(model);
  const read = (source: SurfaceSource, section: Grid): Surface =>
    readSurface(source, { model: section, spreads: spreads && (() => spreads) }, context);
  if (surface?.from === 'model')
    return terrainOf(
      model,
      sections.map((section) => read(surface, section)),
    );
  if (surface) return terrainOf(model, Array(sections.length).fill(read(surface, sections[0])));
  const hasAir = model.values.some((value, i) => i % model.z.count === 0 && Number.isNaN(value));
  const own = (section: Grid): Surface => inField(['model'], () => airBoundary(section, 0));
  return terrainOf(model, hasAir ? sections.map(own) : undefined);
}

/** The job's `model`, air and all. */
export function readVelocityKey(source: z.output<typeof spaceModelField>, context: ReadContext): Model {
  const model = inField(['model'], () => readSpaceVelocity(source, context));
  if ([model.x, model.y, model.z].every((axis) => axis?.count !== 1)) return model;
  throw new InputError(`The model has ${gridFact(model).Grid} nodes. Give it at least two along each axis.`, [
    'model',
  ]);
}

/** The z of the ground. */
export function groundLevel({ model, surfaces }: Terrain, x: number, y = 0): number {
  if (!surfaces) return model.z.origin;
  const at = clamp(indexAt(crossAxis(model), y), 0, surfaces.length - 1);
  const [near, far] = [Math.floor(at), Math.ceil(at)].map((iy) => groundAt(surfaces[iy], x));
  return near + (at - Math.floor(at)) * (far - near);
}

/** Waves keep to the ground and the first node above it, so that each station on the surface has nodes round it. */
export function groundSlowness({ filled, surfaces }: Pick<Terrain, 'filled' | 'surfaces'>): SlownessModel {
  const open = { ...filled, values: filled.values.slice() };
  const { x, z } = filled;
  surfaces?.forEach((surface, iy) => {
    for (let ix = 0; ix < x.count; ix++) {
      const highest = Math.min(
        ...[-0.5, 0, 0.5].map((shift) => groundAt(surface, coordinate(x, ix + shift))),
      );
      column(frameOf(open, iy), ix).fill(NaN, 0, Math.max(0, Math.floor(indexAt(z, highest) + 1e-6)));
    }
  });
  return slownessModel(open);
}

export function gridFact({ x, y, z }: Space): Record<string, string> {
  return { Grid: [x, y, z].flatMap((axis) => axis?.count ?? []).join(' × ') };
}
