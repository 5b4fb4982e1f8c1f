/** The job's `medium`: acoustic, or electromagnetic in 2D or 3D, with loss and dispersion. */
import { z } from 'zod';
import { advanced, field, positive } from '../../data/fields';
import type { Quantity } from '../../data/outputs';
import { VELOCITY } from '../../data/outputs';
import { VACUUM_PERMEABILITY, VACUUM_PERMITTIVITY } from '../../em/constants';
import { branchOf } from '../../em/dispersion';
import { gridSource, readVelocityGrid, velocitySource } from '../../formats/grid-source';
import type { ReadContext } from '../../formats/trace-file';
import { volumeSource } from '../../formats/volume-source';
import type { WaveMedium } from '../../reduction/medium';
import { spaceOf } from '../../traveltime/space';
import { inField } from '../../data/errors';
import type { Allowed, Property, PropertySource } from './properties';
import { checkValues, NOT_NEGATIVE, POSITIVE, readProperty } from './properties';

const SHARE: Allowed = { words: 'from 0 to 1', holds: (value) => value >= 0 && value <= 1 };

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the schema is its own type
function electromagnetic<Type extends string>(type: Type, source: z.ZodType<PropertySource>) {
  const share = field(source.prefault({ value: 1 }), {
    title: 'Share',
    description: 'How much of this material each node holds, from 0 to 1.',
    file: 'grid',
  });
  const strength = field(positive, {
    title: 'Strength',
    description: 'The static relative permittivity less that at high frequency.',
  });
  const damping = field(z.number().nonnegative(), { title: 'Damping', unit: '1/s' });
  const law = z.discriminatedUnion('law', [
    z.strictObject({
      law: z.literal('debye'),
      strength,
      relaxationTime: field(positive, { title: 'Relaxation time', unit: 's' }),
      share,
    }),
    z.strictObject({
      law: z.literal('drude'),
      plasmaFrequency: field(positive, { title: 'Plasma frequency', unit: 'Hz' }),
      damping,
      share,
    }),
    z.strictObject({
      law: z.literal('lorentz'),
      strength,
      frequency: field(positive, { title: 'Resonant frequency', unit: 'Hz' }),
      damping,
      share,
    }),
  ]);
  return z.strictObject({
    type: z.literal(type),
    permittivity: field(source, {
      title: 'Relative permittivity',
      description: 'At high frequency. Its grid is the model’s.',
      file: 'grid',
    }),
    conductivity: field(source.optional(), { title: 'Conductivity', unit: 'S/m', file: 'grid' }),
    permeability: advanced(source.optional(), { title: 'Relative permeability', file: 'grid' }),
    dispersion: advanced(
      z
        .array(field(law, { title: 'Law', labels: { debye: 'Debye', drude: 'Drude', lorentz: 'Lorentz' } }))
        .default([]),
      { title: 'Dispersion' },
    ),
  });
}

const section = electromagnetic('2d', gridSource);
const volume = electromagnetic('3d', volumeSource);
const acoustic = z.strictObject({
  type: z.literal('acoustic'),
  velocity: field(velocitySource, { title: 'Velocity model', unit: 'm/s' }),
  density: field(gridSource.optional(), { title: 'Density', unit: 'kg/m³', file: 'grid' }),
  damping: field(gridSource.optional(), {
    title: 'Damping',
    unit: '1/s',
    description: 'γ in (p_tt + γ p_t) / v².',
    file: 'grid',
  }),
});

const note = {
  title: 'Medium',
  labels: { acoustic: 'Acoustic', '2d': 'Electromagnetic, 2D', '3d': 'Electromagnetic, 3D' },
};
export const electromagneticField = field(z.discriminatedUnion('type', [section, volume]), note);
export const mediumField = field(z.discriminatedUnion('type', [acoustic, section, volume]), note);

export interface ReadMedium {
  medium: WaveMedium;
  /** What stands for the medium in pictures. */
  shown: Property;
  quantity: Quantity;
}

export function readMedium(given: z.output<typeof mediumField>, context: ReadContext): ReadMedium {
  if (given.type === 'acoustic') return readAcoustic(given, context);
  const shown = readProperty(given.permittivity, context, {
    on: given.type,
    allowed: POSITIVE,
    path: ['medium', 'permittivity'],
  });
  const read = (source: PropertySource, allowed: Allowed, ...path: (string | number)[]): Float32Array =>
    readProperty(source, context, { on: shown, allowed, path: ['medium', ...path] }).values;
  const permeability = read(given.permeability ?? { value: 1 }, POSITIVE, 'permeability');
  return {
    shown,
    quantity: { label: 'Relative permittivity', unit: '' },
    medium: {
      space: spaceOf(shown),
      permittivity: Float64Array.from(shown.values, (value) => value * VACUUM_PERMITTIVITY),
      permeability: Float64Array.from(permeability, (value) => value * VACUUM_PERMEABILITY),
      conductivity: given.conductivity && read(given.conductivity, NOT_NEGATIVE, 'conductivity'),
      branches: given.dispersion.map((law, i) =>
        branchOf(law, read(law.share, SHARE, 'dispersion', i, 'share')),
      ),
    },
  };
}

function readAcoustic(given: z.output<typeof acoustic>, context: ReadContext): ReadMedium {
  const shown = inField(['medium', 'velocity'], () => readVelocityGrid(given.velocity, context));
  checkValues(shown, POSITIVE, ['medium', 'velocity']);
  const read = (source: PropertySource, allowed: Allowed, key: string): Float32Array =>
    readProperty(source, context, { on: shown, allowed, path: ['medium', key] }).values;
  const density = read(given.density ?? { value: 1 }, POSITIVE, 'density');
  const damping = given.damping && read(given.damping, NOT_NEGATIVE, 'damping');
  const compressibility = Float64Array.from(shown.values, (velocity, i) => 1 / (density[i] * velocity ** 2));
  return {
    shown,
    quantity: VELOCITY,
    medium: {
      space: spaceOf(shown),
      permittivity: compressibility,
      permeability: density,
      conductivity: damping && compressibility.map((value, i) => value * damping[i]),
      branches: [],
    },
  };
}
