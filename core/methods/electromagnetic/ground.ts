/** The keys that describe conductive, polarisable ground. Each value of a volume fills the cell around its node. */
import { z } from 'zod';
import { InputError } from '../../data/errors';
import { advanced, field, positive } from '../../data/fields';
import type { Range } from '../../data/grid';
import { formatNumber } from '../../data/quantities';
import { extent, median } from '../../data/statistics';
import type { Volume } from '../../data/volume';
import { VACUUM_PERMITTIVITY } from '../../em/constants';
import type { Triple } from '../../em/mesh';
import type { Ground } from '../../em/switch-off';
import { mostChargeable } from '../../em/switch-off';
import type { Tensor } from '../../em/tensor';
import { rotatedTensor } from '../../em/tensor';
import type { ReadContext } from '../../formats/trace-file';
import type { VolumeSource } from '../../formats/volume-source';
import { volumeSource } from '../../formats/volume-source';
import type { Allowed } from '../reduction/properties';
import { FINITE, NOT_NEGATIVE, readProperty } from '../reduction/properties';

/** Air conducts this share of the typical ground, since the equations are singular without. */
const AIR = 1e-5;
/** What conducts less, in S/m, is air. */
const LEAST_ROCK = 1e-7;
/** Beyond this the contour must pass too near the imaginary axis. */
const MOST_CHARGEABILITY = 0.95;

const optional = volumeSource.optional();

export const groundFields = {
  conductivity: field(volumeSource, {
    title: 'Conductivity',
    unit: 'S/m',
    description: 'At high frequency, and down the dip. 0 is air.',
    file: 'grid',
  }),
  anisotropy: field(
    z
      .strictObject({
        strike: field(optional, {
          title: 'Along the strike',
          unit: 'S/m',
          description: 'By default as down the dip.',
          file: 'grid',
        }),
        normal: field(optional, {
          title: 'Across the beds',
          unit: 'S/m',
          description: 'By default as down the dip.',
          file: 'grid',
        }),
        dip: field(optional, { title: 'Dip', unit: '°', file: 'grid' }),
        azimuth: field(optional, {
          title: 'Azimuth of the dip',
          unit: '°',
          description: 'From x towards y.',
          file: 'grid',
        }),
      })
      .prefault({}),
    { title: 'Anisotropy' },
  ),
  polarisation: field(
    z
      .array(
        z.strictObject({
          chargeability: field(volumeSource, { title: 'Chargeability', file: 'grid' }),
          timeConstant: field(positive, { title: 'Time constant', unit: 's' }),
          exponent: advanced(positive.max(1).default(1), { title: 'Exponent' }),
        }),
      )
      .default([]),
    { title: 'Polarisation', description: 'Cole-Cole materials. Where they overlap they add.' },
  ),
  permittivity: advanced(optional, {
    title: 'Relative permittivity',
    description: 'By default there are no displacement currents. In air there never are.',
    file: 'grid',
  }),
};

export interface ReadGround extends Omit<Ground, 'mesh'> {
  core: Volume;
  isAir(cell: number): boolean;
  /** The medians of the least and of the greatest principal conductivity, air apart. */
  typical: Range;
  /** The least conductivity anywhere, air included. */
  least: number;
  /** Whether any tensor has components off its diagonal. */
  tilted: boolean;
  /** The greatest ε / σ, in which free charge relaxes. */
  chargeTime: number;
}

export function readGround(
  given: z.output<z.ZodObject<typeof groundFields>>,
  context: ReadContext,
): ReadGround {
  const core = readProperty(given.conductivity, context, {
    on: '3d',
    allowed: NOT_NEGATIVE,
    path: ['conductivity'],
  }) as Volume;
  const read = (source: VolumeSource, allowed: Allowed, ...path: (string | number)[]): Float32Array =>
    readProperty(source, context, { on: core, allowed, path }).values;
  const isAir = (cell: number): boolean => core.values[cell] < LEAST_ROCK;
  const rock = [...core.values.keys()].filter((cell) => !isAir(cell));
  if (!rock.length)
    throw new InputError(`The conductivity is under ${LEAST_ROCK} everywhere, as in air. Give it in S/m.`, [
      'conductivity',
    ]);
  const air = AIR * median(rock.map((cell) => core.values[cell]));
  const [strike, normal] = (['strike', 'normal'] as const).map((key) => {
    const source = given.anisotropy[key];
    return source ? read(source, NOT_NEGATIVE, 'anisotropy', key) : core.values;
  });
  const [dip, azimuth] = (['dip', 'azimuth'] as const).map((key) =>
    read(given.anisotropy[key] ?? { value: 0 }, FINITE, 'anisotropy', key),
  );
  const polarisations = given.polarisation.map((one, i) => ({
    ...one,
    chargeability: read(one.chargeability, NOT_NEGATIVE, 'polarisation', i, 'chargeability'),
  }));
  const most = mostChargeable(polarisations);
  if (most > MOST_CHARGEABILITY) {
    throw new InputError(
      `The chargeability reaches ${formatNumber(most)}, and may reach ${MOST_CHARGEABILITY}. Give it as a fraction, not in mV/V or percent.`,
      ['polarisation'],
    );
  }
  const principal = (cell: number): Triple =>
    [core.values, strike, normal].map((values) =>
      isAir(cell) || values[cell] < LEAST_ROCK ? air : values[cell],
    ) as Triple;
  const conductivity = (cell: number): Tensor =>
    rotatedTensor(principal(cell), { dip: dip[cell], azimuth: azimuth[cell] });
  const typical = [Math.min, Math.max].map((pick) =>
    median(rock.map((cell) => pick(...principal(cell)))),
  ) as Range;
  const relative = given.permittivity && read(given.permittivity, NOT_NEGATIVE, 'permittivity');
  const permittivity =
    relative && Float64Array.from(relative, (value, cell) => (isAir(cell) ? 0 : value * VACUUM_PERMITTIVITY));
  return {
    core,
    conductivity,
    polarisations,
    permittivity,
    isAir,
    typical,
    least: extent(core.values.map((_, cell) => Math.min(...principal(cell))))[0],
    tilted: rock.some((cell) => conductivity(cell).slice(3).some(Boolean)),
    chargeTime: permittivity
      ? extent(rock.map((cell) => permittivity[cell] / Math.min(...principal(cell))))[1]
      : 0,
  };
}
