/** The keys of `transient-em`, and the times, mesh and soundings that they describe. */
import { z } from 'zod';
import type { Warn } from '../../data/errors';
import { InputError } from '../../data/errors';
import { advanced, field, positive, wholeCount } from '../../data/fields';
import { nearestIndex } from '../../data/grid';
import { formatNumber } from '../../data/quantities';
import { extent } from '../../data/statistics';
import type { VolumeShape } from '../../data/volume';
import { DIRECTIONS, VACUUM_PERMEABILITY } from '../../em/constants';
import type { Dipole } from '../../em/curl-curl';
import type { Mesh, Staggering } from '../../em/mesh';
import { eachIndex, growthOf, paddedMesh } from '../../em/mesh';
import type { Sounding } from '../../em/switch-off';
import { logSpaced } from '../../reduction/shifts';
import { toleranceField } from '../reduction/convergence';
import { positionsFields, positionsOf } from '../reduction/stations';
import type { ReadGround } from './ground';
import { groundFields } from './ground';
import { staggeringField } from './meshes';

/** The walls lie this many diffusion distances of the last time beyond the model. */
const WALL_DISTANCES = 3;
const STEEPEST_GROWTH = 2.5;
/** With one cell in the diffusion distance a decay at the source errs by about a fifth, and with half a cell tenfold. */
const CELLS_DIFFUSED = 1.4;
const MOST_TRACES = 2000;
/** Waves fade as exp(−t σ / 2ε). After this many ε / σ they are gone, and their poles lie beyond the contours. */
const CHARGE_TIMES = 60;

const dipoles = z.strictObject({
  type: field(z.enum(['electric', 'magnetic']), {
    title: 'Kind',
    description: 'A grounded wire or a small loop, of unit moment. They read E and dB/dt.',
  }),
  ...positionsFields,
  azimuth: field(z.number().default(0), { title: 'Azimuth', unit: '°', description: 'From x towards y.' }),
  dip: field(z.number().default(90), { title: 'Dip', unit: '°', description: '90 points down.' }),
});

export const transientParameters = z.strictObject({
  ...groundFields,
  sources: field(dipoles, { title: 'Sources' }),
  receivers: field(dipoles.optional(), {
    title: 'Receivers',
    description: 'By default each source is its own.',
  }),
  times: field(
    z.strictObject({
      from: field(positive, { title: 'From', unit: 's' }),
      to: field(positive, { title: 'To', unit: 's' }),
      count: field(z.number().int().min(2).max(1000).default(60), { title: 'Times' }),
    }),
    { title: 'Times', description: 'After the switch-off, spaced evenly in the logarithm.' },
  ),
  tolerance: toleranceField(1e-3),
  subspace: advanced(z.enum(['rational', 'polynomial', 'direct']).default('rational'), {
    title: 'Subspace',
    description: 'Polynomial needs little memory and many steps, and takes no polarisation.',
    labels: { rational: 'Rational', polynomial: 'Polynomial', direct: 'None: direct solves' },
  }),
  shifts: advanced(z.enum(['adaptive', 'zolotarev', 'imaginary']).default('adaptive'), {
    title: 'Shifts',
    description: 'An imaginary one gives two vectors, for a complex solve.',
  }),
  order: advanced(wholeCount.max(500000).optional(), {
    title: 'Highest order',
    description: 'Shifts, by default 60, or Lanczos steps, by default 100000.',
  }),
  solver: advanced(z.enum(['direct', 'iterative']).optional(), {
    title: 'Solver',
    description:
      'Of each shift. By default whichever should be faster, and iterative where factors do not fit.',
    labels: { direct: 'Factorisation', iterative: 'Conjugate gradients' },
  }),
  check: advanced(z.boolean().default(false), {
    title: 'Check directly',
    description: 'Also solves without reduction, for the error plot. That costs several times the rest.',
  }),
  grid: staggeringField,
  padding: advanced(z.number().int().min(1).max(30).default(5), {
    title: 'Padding',
    unit: 'cells',
    description: 'They grow outwards, and continue the model’s sides.',
  }),
  reach: advanced(positive.optional(), {
    title: 'Reach of the padding',
    unit: 'm',
    description: 'By default three diffusion distances of the last time.',
  }),
});

export type TransientParameters = z.output<typeof transientParameters>;

export function checkedTimes(
  { from, to, count }: TransientParameters['times'],
  { chargeTime }: ReadGround,
): number[] {
  if (!(to > from))
    throw new InputError(`The times run from ${from} to ${to} s. Give the earlier first.`, ['times']);
  if (from < CHARGE_TIMES * chargeTime) {
    throw new InputError(
      `With this permittivity waves last until ${formatNumber(CHARGE_TIMES * chargeTime, 2)} s, and the times start at ${from} s. Start later, remove permittivity, or model the waves with krylov-sweep.`,
      ['times'],
    );
  }
  return logSpaced(from, to, count);
}

const diffusionDistance = (time: number, sigma: number): number =>
  Math.sqrt((2 * time) / (VACUUM_PERMEABILITY * sigma));

export function checkedMesh(
  parameters: TransientParameters,
  { core, typical }: ReadGround,
  warn: Warn,
): { mesh: Mesh; reach: number } {
  const {
    padding,
    grid,
    reach = WALL_DISTANCES * diffusionDistance(parameters.times.to, typical[0]),
  } = parameters;
  const mesh = paddedMesh(core, { padding, reach, staggering: grid });
  if (growthOf(mesh) > STEEPEST_GROWTH) {
    warn(
      `Padding cells grow ${formatNumber(growthOf(mesh), 2)} times each to reach ${formatNumber(reach, 3)} m, which spoils late times. Raise padding, or end earlier.`,
    );
  }
  return { mesh, reach };
}

/** The core's cells within a share of a cell of a dipole. */
function cellsAround(dipole: Dipole, core: VolumeShape, share: number): number[] {
  const cells: number[] = [];
  eachIndex([2, 2, 2], (corner) => {
    const [ix, iy, iz] = DIRECTIONS.map((name, a) =>
      nearestIndex(core[name], dipole[name] + (2 * corner[a] - 1) * share * core[name].step),
    );
    cells.push((iy * core.x.count + ix) * core.z.count + iz);
  });
  return cells;
}

/** Whether a dipole has no rock to touch. A Lebedev grid spreads it over half a cell each way. */
function isAloft(dipole: Dipole, { core, isAir }: ReadGround, grid: Staggering): boolean {
  return grid === 'yee'
    ? cellsAround(dipole, core, 1e-3).every(isAir)
    : cellsAround(dipole, core, 0.499).some(isAir);
}

/** Warns where the first times find the field still within a cell or so of a source. */
export function checkResolution(first: number, ground: ReadGround, sources: Dipole[], warn: Warn): void {
  const { core, conductivity, typical, isAir } = ground;
  const touched = sources.flatMap((source) => cellsAround(source, core, 1e-3)).filter((cell) => !isAir(cell));
  const sigma = touched.length ? extent(touched.flatMap(conductivity))[1] : typical[1];
  const diffused = diffusionDistance(first, sigma);
  const cell = Math.max(core.x.step, core.y.step, core.z.step);
  if (diffused >= CELLS_DIFFUSED * cell) return;
  warn(
    `By ${first} s fields have diffused ${formatNumber(diffused, 2)} m, and cells are ${formatNumber(cell)} m. Near a source, times before ` +
      `${formatNumber(first * ((CELLS_DIFFUSED * cell) / diffused) ** 2, 2)} s are inaccurate. Start later, or refine the model.`,
  );
}

export function checkedSoundings(parameters: TransientParameters, ground: ReadGround): Sounding[] {
  const dipolesOf = (given: z.output<typeof dipoles>, key: string): Dipole[] =>
    positionsOf(given, ground.core, key).map((position) => ({ ...given, ...position }));
  const sources = dipolesOf(parameters.sources, 'sources');
  const receivers = parameters.receivers && dipolesOf(parameters.receivers, 'receivers');
  if (sources.length * (receivers?.length ?? 1) > MOST_TRACES) {
    throw new InputError(
      `${sources.length} sources and ${receivers?.length ?? 1} receivers give more than ${MOST_TRACES} curves. Split the survey.`,
      ['sources'],
    );
  }
  const aloft = sources.findIndex((one) => one.type === 'electric' && isAloft(one, ground, parameters.grid));
  if (aloft >= 0) {
    const remedy =
      parameters.grid === 'yee'
        ? 'on or under the surface'
        : 'half a cell under the surface, or set grid to yee';
    throw new InputError(
      `Source ${aloft + 1} is a grounded wire, and at z = ${sources[aloft].z} m it reaches into the air. Put it ${remedy}.`,
      ['sources'],
    );
  }
  return sources.map((source) => ({ source, receivers: receivers ?? [source] }));
}
