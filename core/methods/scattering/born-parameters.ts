import { z } from 'zod';
import { advanced, field } from '../../data/fields';
import { gridSource, velocitySource } from '../../formats/grid-source';
import { shotsSource } from '../../formats/shots-source';
import { REGULARISATIONS } from '../../rom/born/transform';
import { shearVelocityField } from '../common/elastic';
import { mediumFields, shotsField, solverFields } from '../common/propagation';
import { waveletField } from '../common/wavelet';
import { arrayField } from '../rom/inversion-parameters';
import { bornFields } from './born-fields';
import { planeWaveFields } from './plane-waves';

const component = (title: string): z.ZodOptional<typeof shotsSource> =>
  field(shotsSource.optional(), { title, file: 'shots' });

const physics = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('acoustic') }),
  z.strictObject({
    type: z.literal('elastic'),
    shearVelocity: shearVelocityField,
    zx: component('Vertical force, horizontal geophones'),
    xz: component('Horizontal force, vertical geophones'),
    xx: component('Horizontal force, horizontal geophones'),
  }),
  z.strictObject({
    type: z.literal('electromagnetic'),
    field: field(z.enum(['electric', 'magnetic']).default('electric'), {
      title: 'Field across the section',
      labels: { electric: 'Electric', magnetic: 'Magnetic' },
    }),
    permeability: field(gridSource.prefault({ value: 1 }), { title: 'Relative permeability', file: 'grid' }),
  }),
  z.strictObject({ type: z.literal('layered'), ...planeWaveFields }),
]);

export const bornParameters = z.strictObject({
  shots: shotsField,
  wavelet: waveletField,
  model: field(velocitySource.optional(), {
    title: 'Smooth velocity',
    unit: 'm/s',
    file: 'grid',
    description: 'Without reflectors, and right at the sensors. Layered traces need none.',
  }),
  density: mediumFields.density,
  physics: field(
    z
      .preprocess((given) => (typeof given === 'string' ? { type: given } : given), physics)
      .prefault({ type: 'acoustic' }),
    {
      title: 'Waves',
      description: 'Elastic shots are those of a vertical force on vertical geophones.',
      labels: {
        acoustic: 'Acoustic',
        elastic: 'Elastic',
        electromagnetic: 'Electromagnetic',
        layered: 'Plane waves, trace by trace',
      },
    },
  ),
  regularisation: field(z.enum(REGULARISATIONS).default('loading'), {
    title: 'Regularisation',
    description: 'Loading is the most accurate on noisy data.',
    labels: {
      loading: 'Diagonal loading',
      shared: 'Truncation, one basis',
      truncated: "Truncation, the paper's",
      none: 'None',
    },
  }),
  migrate: field(z.boolean().default(true), { title: 'Migrate before and after' }),
  truth: advanced(
    z
      .strictObject({
        model: field(velocitySource.optional(), { title: 'Velocity', unit: 'm/s', file: 'grid' }),
        density: field(gridSource.optional(), { title: 'Density', unit: 'kg/m³', file: 'grid' }),
      })
      .optional(),
    {
      title: 'True medium',
      description: 'Of synthetic shots. Its Born data are then modelled, to measure the transform by.',
    },
  ),
  array: arrayField,
  ...bornFields,
  rank: advanced(z.number().int().positive().optional(), {
    title: 'Rank',
    description: 'The snapshots that a truncation keeps. By default those above the noise.',
  }),
  factor: advanced(z.enum(['symmetric', 'staggered']).default('symmetric'), {
    title: 'Blocks of the factor',
    labels: { symmetric: 'Symmetric', staggered: 'Those of a staggered grid' },
  }),
  snapshots: advanced(z.boolean().default(false), {
    title: 'Draw snapshots',
    description: 'Plain and orthonormal ones, of acoustic or electromagnetic waves.',
  }),
  ...solverFields,
});

export type BornJob = z.output<typeof bornParameters>;
