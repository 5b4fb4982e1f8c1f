import { z } from 'zod';
import { advanced, field, positive, wholeCount } from '../../data/fields';
import { gridSource } from '../../formats/grid-source';
import { modelField, shotsField, solverFields } from '../common/propagation';
import { waveletField } from '../common/wavelet';
import { basisField, undampedField } from './search-fields';

const metres = (title: string, description: string): z.ZodOptional<z.ZodNumber> =>
  field(z.number().optional(), { title, unit: 'm', description });

const array = z.strictObject({
  from: metres('From x', 'Shots before this are not made sensors.'),
  to: metres('To x', 'Shots beyond this are not made sensors.'),
  spacing: field(positive.optional(), {
    title: 'Least sensor spacing',
    unit: 'm',
    description: 'By default half the shortest wavelength. Closer sensors add only noise.',
  }),
});

export const arrayField = advanced(array.prefault({}), {
  title: 'Sensors',
  description: 'Sensors stand at shots. By default, as many as the offsets allow.',
});

export const REGULARISATION_LABELS = {
  auto: 'Automatic',
  none: 'None',
  truncation: 'Spectral truncation',
  adaptive: "Truncation, judged in each layer's model",
  loading: 'Diagonal loading',
};

export const inversionParameters = z.strictObject({
  model: field(modelField, {
    title: 'Starting velocity',
    unit: 'm/s',
    file: 'grid',
    description: 'It must be right around the sensors. Elsewhere it may be poor.',
  }),
  shots: shotsField,
  wavelet: waveletField,
  maxFrequency: field(positive.optional(), {
    title: 'Highest frequency',
    unit: 'Hz',
    description:
      'A Gaussian low-pass filter that leaves a tenth of the amplitude here. Halving it makes a run about 16 times cheaper.',
  }),
  top: field(z.enum(['absorbing', 'free']).default('absorbing'), {
    title: 'Top boundary',
    description: 'As it was when the shots were recorded.',
    labels: { absorbing: 'Absorbing', free: 'Free surface' },
  }),
  edges: field(z.enum(['absorbing', 'reflecting']).default('absorbing'), {
    title: 'Sides and bottom',
    description:
      'Absorbing for field data and for shots from acoustic modelling. Reflecting for shots made in a closed box, with zero pressure on its walls.',
    labels: { absorbing: 'Absorbing', reflecting: 'Reflecting' },
  }),
  layers: field(wholeCount.max(100).default(8), {
    title: 'Layers',
    description: 'Each layer admits later samples, and so reaches deeper.',
  }),
  iterations: field(wholeCount.max(1000).optional(), {
    title: 'Iterations in each layer',
    description: 'By default 3 of Gauss-Newton or 8 of L-BFGS.',
  }),
  baseline: field(z.boolean().default(true), {
    title: 'Run FWI beside it',
    description: 'Least squares on the same data, with the same layers, basis and optimiser.',
  }),
  minVelocity: field(positive.optional(), {
    title: 'Lowest velocity',
    unit: 'm/s',
    description: "By default 0.7 of the start's lowest.",
  }),
  maxVelocity: field(positive.optional(), {
    title: 'Highest velocity',
    unit: 'm/s',
    description: "By default 1.6 times the start's highest. The time step is stable up to it.",
  }),
  fixedAbove: metres('Keep the start above', 'A depth, such as that of the sea bed.'),
  reference: field(gridSource.optional(), {
    title: 'Reference model',
    unit: 'm/s',
    file: 'grid',
    description: 'The true model of a synthetic test. It is only compared with.',
  }),
  array: arrayField,
  interval: advanced(positive.optional(), {
    title: 'Snapshot interval',
    unit: 's',
    description:
      "By default the Nyquist interval of the frequency at which the pulse's spectrum has fallen to 0.3.",
  }),
  snapshots: advanced(z.number().int().min(2).optional(), {
    title: 'Snapshots',
    description: 'They take twice their own span of the record. By default as many as it holds.',
  }),
  gain: advanced(
    z
      .number()
      .refine((value) => value !== 0, 'The gain cannot be 0. Leave it out to have it measured.')
      .optional(),
    {
      title: 'Gain of the traces',
      description:
        'Against those of acoustic modelling with this wavelet. By default measured at zero offset.',
    },
  ),
  integrations: advanced(z.literal([0, 1, 2]).default(1), {
    title: 'Integrations of the wavelet',
    description: 'Each raises the low frequencies, and their noise. Use 2 only on clean data.',
  }),
  regularisation: advanced(z.enum(['auto', 'none', 'truncation', 'adaptive', 'loading']).default('auto'), {
    title: 'Regularisation',
    description:
      'By default truncation to the rank that the noise allows, and loading where that would discard over a fifth.',
    labels: REGULARISATION_LABELS,
  }),
  rank: advanced(wholeCount.optional(), {
    title: 'Rank',
    unit: 'blocks',
    description: 'Of the truncation, which giving it selects. By default from the noise.',
  }),
  diagonals: advanced(wholeCount.optional(), {
    title: 'Block diagonals compared',
    description: "The ROM's entries fall away from its diagonal. By default all are compared.",
  }),
  basis: basisField,
  optimiser: advanced(z.enum(['auto', 'gauss-newton', 'lbfgs']).default('auto'), {
    title: 'Optimiser',
    description: 'By default L-BFGS, and Gauss-Newton for a small job with reflecting edges.',
    labels: { auto: 'Automatic', 'gauss-newton': 'Gauss-Newton', lbfgs: 'L-BFGS' },
  }),
  undamped: undampedField(0.25),
  order: solverFields.order,
  absorbingCells: solverFields.absorbingCells,
});

export type InversionParameters = z.output<typeof inversionParameters>;
