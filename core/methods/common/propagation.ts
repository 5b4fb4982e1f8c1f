/** The job keys that every wave-equation method shares, and the checks that they pass before any shot runs. */
import { z } from 'zod';
import type { FieldPath } from '../../data/errors';
import { InputError, inField } from '../../data/errors';
import { advanced, field, positive } from '../../data/fields';
import type { Grid } from '../../data/grid';
import { sameAxis } from '../../data/grid';
import { formatDuration, formatNumber } from '../../data/quantities';
import { extent } from '../../data/statistics';
import type { Surface } from '../../data/surface';
import { groundAt, groundOf, maskAir, withoutAir } from '../../data/surface';
import type { Wavelet } from '../../data/wavelet';
import type { VelocitySource } from '../../formats/grid-source';
import { gridSource, readVelocityGrid, velocitySource } from '../../formats/grid-source';
import type { ShotsSource } from '../../formats/shots-source';
import { openSurvey, shotsSource } from '../../formats/shots-source';
import type { SpaceModel, VelocitySpaceSource } from '../../formats/space-source';
import { readSpaceModel, readSpaceVelocity } from '../../formats/space-source';
import type { ReadContext } from '../../formats/trace-file';
import { checkPositive, checkResolution, checkSlopes, chooseTimeStep } from '../../wave/checks';
import type { Interpolation } from '../../wave/mapping';
import { depthsBelowGround, flattened, unflattened } from '../../wave/mapping';
import type { Medium, Scheme, Topography } from '../../wave/medium';
import { fastestVelocity } from '../../wave/stability';
import { axesOf } from '../../wave/volume/window';
import type { PropertyReader, RockParameters } from './rock';
import { readAnisotropy, readAttenuation } from './rock';
import { readSurface, surfaceFacts, surfaceField } from './surface';
import type { Ground } from './survey';
import { refuseInVolume } from './volume';
import { waveletField, waveletOf } from './wavelet';

export const modelField = field(velocitySource, { file: 'grid', title: 'Velocity model', unit: 'm/s' });
export const shotsField = field(shotsSource, { title: 'Shots' });

/** Spread after a method's own keys. */
export const solverFields = {
  top: advanced(z.enum(['absorbing', 'free', 'rigid']).default('absorbing'), {
    title: 'Top boundary',
    description:
      'A free surface reflects, and so makes ghosts and multiples. A rigid top reflects without a change of sign.',
    labels: { absorbing: 'Absorbing', free: 'Free surface', rigid: 'Rigid' },
  }),
  order: advanced(z.literal([2, 4, 6, 8, 10, 12, 14, 16]).default(8), { title: 'Order in space' }),
  timeStep: advanced(positive.optional(), {
    title: 'Time step',
    unit: 's',
    description: 'By default chosen from the stability limit.',
  }),
  absorbingCells: advanced(z.number().int().min(4).max(200).default(20), {
    title: 'Absorbing layer',
    unit: 'cells',
  }),
};

/** Spread after `model` by a method that honours them. */
export const mediumFields = {
  density: field(gridSource.optional(), {
    title: 'Density',
    unit: 'kg/m³',
    file: 'grid',
    description: 'On the nodes of the velocity model. By default constant.',
  }),
  surface: surfaceField,
  topography: advanced(z.enum(['mapped', 'staircase']).default('mapped'), {
    title: 'Grid under a surface',
    description: 'The staircase is a baseline to compare with.',
    labels: { mapped: 'Follows the ground', staircase: 'Cartesian staircase' },
  }),
};

export type PropagationParameters = z.output<z.ZodObject<typeof solverFields>> &
  Partial<z.output<z.ZodObject<typeof mediumFields>>> &
  RockParameters & {
    model: VelocitySpaceSource;
    wavelet: z.output<typeof waveletField>;
    shots?: ShotsSource;
  };

/** Between the user's grid and the solver's. They differ only under a surface. Stations need no mapping. */
export interface Mapping {
  surface?: Surface;
  /** The true z of the surface, or of the model's top. */
  ground: Ground;
  /** A model on the user's grid, on the solver's. Its air is left out. */
  toSolver(grid: Grid): Grid;
  /** A grid of the solver's in true depth, with NaN in the air. */
  toPhysical(grid: Grid, interpolation?: Interpolation): Grid;
}

export interface Propagation extends Mapping {
  /** The velocity on the user's grid, with NaN in the air. */
  model: SpaceModel;
  medium: Medium;
  scheme: Scheme;
  wavelet: Wavelet;
  facts: Record<string, string>;
  chosen: Record<string, unknown>;
}

/** Reads a velocity model from the job's `key`, and refuses one that is not positive and finite. */
export function readVelocity(source: VelocitySource, context: ReadContext, key = 'model'): Grid {
  const velocity = inField([key], () => readVelocityGrid(source, context));
  checkPositive(velocity, 'velocity', key);
  return velocity;
}

function mappingOf(model: Grid, surface?: Surface, topography?: Topography): Mapping {
  if (!surface) return { ground: () => model.z.origin, toSolver: (grid) => grid, toPhysical: (grid) => grid };
  const ground = topography?.grid === 'mapped' ? topography.ground : undefined;
  return {
    surface,
    ground: (x) => groundAt(surface, x),
    toSolver: (grid) =>
      ground
        ? flattened(withoutAir(grid, surface), ground, depthsBelowGround(model.z, ground))
        : withoutAir(grid, surface),
    toPhysical: (grid, kind) => maskAir(ground ? unflattened(grid, ground, model.z, kind) : grid, surface),
  };
}

/** Reads another property from the job's `key`, on the user's grid. A velocity is converted to m/s. */
export function readOnModel(
  source: VelocitySpaceSource,
  model: SpaceModel,
  context: ReadContext,
  key: FieldPath,
  kind?: 'velocity',
): Grid {
  const grid = inField(key, () =>
    kind ? readSpaceVelocity(source, context, { like: model }) : readSpaceModel(source, context, model),
  );
  if (axesOf(grid).every((axis, i) => sameAxis(axis, axesOf(model)[i]))) return grid;
  function nodes(space: SpaceModel): string {
    const each = (key: 'count' | 'step' | 'origin', digits?: number): string[] =>
      axesOf(space).map((axis) => formatNumber(axis[key], digits));
    return `${each('count').join(' by ')} nodes of ${each('step').join(' by ')} m from (${each('origin', 7).join(', ')})`;
  }
  throw new InputError(
    `It has ${nodes(grid)}, and the model has ${nodes(model)}. Resample it to the model.`,
    key,
  );
}

function checkCombination({ top, surface, density, anisotropy }: PropagationParameters): void {
  if (top === 'rigid' && (surface || anisotropy)) {
    throw new InputError(
      `A rigid top cannot be combined with ${surface ? 'a surface' : 'anisotropy'}. Set top to free or absorbing.`,
      ['top'],
    );
  }
  if (density && anisotropy) {
    throw new InputError('Anisotropic waves are modelled at constant density. Remove one of the two.', [
      'density',
    ]);
  }
}

function refuseAir({ y, z, values }: SpaceModel): void {
  if (y || !values.some((value, i) => i % z.count === 0 && Number.isNaN(value))) return;
  throw new InputError(
    'The model has no values at its top, as in the air above a land survey. Give a surface, from the stations or from that air.',
    ['surface'],
  );
}

function planMedium(
  parameters: PropagationParameters,
  wavelet: Wavelet,
  context: ReadContext,
): Mapping & Pick<Propagation, 'model' | 'medium'> {
  const { shots, top, topography: grid = 'mapped' } = parameters;
  const given = inField(['model'], () => readSpaceVelocity(parameters.model, context));
  refuseInVolume(given, parameters, ['density', 'surface', 'anisotropy', 'attenuation']);
  // The method opens the shots again, and warns of their faults then.
  const spreads = shots && (() => openSurvey(shots, { ...context, warn: () => undefined }, given).spreads);
  const surface = parameters.surface && readSurface(parameters.surface, { model: given, spreads }, context);
  if (!surface) refuseAir(given);
  const topography = surface && { ground: groundOf(surface, given), grid };
  const mapping = mappingOf(given, surface, topography);
  const filled = (property: Grid): Grid => (surface ? withoutAir(property, surface) : property);
  const reader: PropertyReader = {
    read: (source, key) => filled(readOnModel(source, given, context, key)),
    toSolver: mapping.toSolver,
    warn: context.warn,
  };
  const velocity = filled(given);
  checkPositive(velocity, 'velocity', 'model');
  const density = parameters.density && reader.read(parameters.density, ['density']);
  if (density) checkPositive(density, 'density', 'density');
  const medium = {
    velocity: mapping.toSolver(given),
    top,
    topography,
    density: density && mapping.toSolver(density),
    anisotropy: parameters.anisotropy && readAnisotropy(parameters.anisotropy, reader),
    attenuation: parameters.attenuation && readAttenuation(parameters.attenuation, wavelet, reader),
  };
  return { ...mapping, model: surface ? maskAir(velocity, surface) : given, medium };
}

/** `fastest` is the velocity that the time step must stay stable for, where an inversion may raise it. */
export function planSpacePropagation(
  parameters: PropagationParameters,
  context: ReadContext,
  fastest?: number | ((velocity: Grid) => number),
): Propagation {
  const { order, absorbingCells } = parameters;
  checkCombination(parameters);
  const wavelet = waveletOf(parameters.wavelet, context);
  const planned = planMedium(parameters, wavelet, context);
  const { medium, model, surface } = planned;
  const { velocity } = medium;
  const points = Math.min(
    checkResolution(velocity, order, wavelet, context.warn),
    checkSlopes(medium, order, wavelet, context.warn),
  );
  const ceiling = typeof fastest === 'function' ? fastest(velocity) : fastest;
  const timeStep = chooseTimeStep(medium, order, wavelet, parameters.timeStep, ceiling);
  const absorbing = {
    cells: absorbingCells,
    velocity: ceiling ?? extent(fastestVelocity(medium).values)[1],
    frequency: wavelet.peakFrequency,
  };
  return {
    ...planned,
    wavelet,
    scheme: { order, timeStep, absorbing },
    facts: {
      Grid: axesOf(velocity)
        .map(({ count }) => count)
        .join(' × '),
      'Time step': formatDuration(timeStep),
      'Points per wavelength': formatNumber(points, 2),
      ...(surface && surfaceFacts(surface, model)),
    },
    chosen: { timeStep, wavelet: { ...parameters.wavelet, delay: Number(wavelet.delay.toPrecision(12)) } },
  };
}

/** The same, for a method that works only in 2D. */
export const planPropagation: typeof planSpacePropagation = (...given) => {
  const propagation = planSpacePropagation(...given);
  if (!propagation.model.y) return propagation;
  throw new InputError('The model is 3D, and this method works in 2D. Give one section of it.', ['model']);
};
