import { z } from 'zod';
import { advanced, field, listOf, positive, series, wholeCount } from '../../data/fields';
import { velocitySpaceSource } from '../../formats/space-source';
import { mediumFields, shotsField, solverFields } from '../common/propagation';
import { spaceModelField } from '../common/volume';
import { waveletField } from '../common/wavelet';
import {
  apertureField,
  MISFIT_LABELS,
  misfitChoice,
  selectionFields,
  sourceField,
  weightsField,
} from './data-fields';
import { frozenField } from './frozen';

const nonnegative = z.number().nonnegative();

const stage = z.strictObject({
  ...selectionFields,
  iterations: field(z.number().int().min(0).max(10_000).default(10), { title: 'Iterations' }),
  misfit: advanced(misfitChoice.optional(), {
    title: 'Misfit',
    description: "By default the job's.",
    labels: MISFIT_LABELS,
  }),
});

export type StageParameters = z.output<typeof stage>;

/** The keys that steer an inversion, apart from its inputs and solver. */
export const inversionSettings = z.strictObject({
  stages: field(listOf(stage).optional(), {
    title: 'Stages',
    description:
      "Each starts from the model of the one before. By default they climb through the wavelet's band.",
  }),
  misfit: field(misfitChoice.default('l2'), { title: 'Misfit', labels: MISFIT_LABELS }),
  source: sourceField,
  minVelocity: field(positive.optional(), {
    title: 'Lowest velocity',
    unit: 'm/s',
    description: "By default 0.8 of the start's lowest.",
  }),
  maxVelocity: field(positive.optional(), {
    title: 'Highest velocity',
    unit: 'm/s',
    description: "By default 1.2 times the start's highest. The time step is stable up to it.",
  }),
  frozen: frozenField,
  parameter: advanced(z.enum(['velocity', 'modulus']).default('velocity'), {
    title: 'Invert for',
    labels: { velocity: 'Velocity', modulus: 'Bulk modulus' },
  }),
  optimiser: advanced(z.enum(['lbfgs', 'cg', 'steepest']).default('lbfgs'), {
    title: 'Optimiser',
    labels: { lbfgs: 'L-BFGS', cg: 'Conjugate gradients', steepest: 'Steepest descent' },
  }),
  step: advanced(z.enum(['search', 'linearised', 'parabolic']).default('search'), {
    title: 'Step length',
    description: 'A linearised step costs one Born modelling, and a parabolic one two modellings.',
    labels: { search: 'Line search', linearised: 'Linearised', parabolic: 'Parabolic' },
  }),
  preconditioner: advanced(z.enum(['illumination', 'distance', 'depth', 'none']).default('illumination'), {
    title: 'Preconditioner',
    description: 'Gain with distance from each source needs steepest descent.',
    labels: {
      illumination: 'Illumination',
      distance: 'Distance from the source',
      depth: 'Depth',
      none: 'None',
    },
  }),
  smoothing: advanced(
    z
      .strictObject({
        horizontal: field(nonnegative.max(100).default(0.1), { title: 'Horizontal', unit: 'wavelengths' }),
        vertical: field(nonnegative.max(100).default(0.025), { title: 'Vertical', unit: 'wavelengths' }),
      })
      .prefault({}),
    { title: 'Gradient smoothing', description: "Standard deviations, in each stage's dominant wavelength." },
  ),
  regularisation: advanced(
    z
      .strictObject({
        tikhonov: field(nonnegative.default(0), {
          title: 'Tikhonov',
          description: 'Keeps the update smooth.',
        }),
        totalVariation: field(nonnegative.default(0), {
          title: 'Total variation',
          description: 'Keeps the model blocky.',
        }),
      })
      .prefault({}),
    {
      title: 'Regularisation',
      description:
        "At a weight of 1, a change of 10% over every wavelength costs as much as a stage's first misfit.",
    },
  ),
  weights: weightsField,
  batch: advanced(wholeCount.optional(), {
    title: 'Shots an iteration',
    unset: 'all',
    description: 'By default all.',
  }),
  sourceWavefield: advanced(z.enum(['snapshots', 'boundaries']).default('snapshots'), {
    title: 'Source wavefield',
    description:
      'Snapshots give way to checkpoints where memory is short. From boundaries the field is run backwards.',
    labels: { snapshots: 'Snapshots', boundaries: 'Saved boundaries' },
  }),
  aperture: apertureField,
  shownShot: advanced(wholeCount.optional(), {
    title: 'Shot shown',
    description: 'Its place in the survey, from 1. By default the middle one.',
  }),
});

export type InversionSettings = z.output<typeof inversionSettings>;

export const fwiParameters = z.strictObject({
  model: field(spaceModelField, { ...spaceModelField.meta(), title: 'Starting velocity' }),
  ...mediumFields,
  shots: shotsField,
  wavelet: waveletField,
  ...inversionSettings.shape,
  reference: advanced(velocitySpaceSource.optional(), {
    title: 'Reference velocity',
    unit: 'm/s',
    file: 'grid',
    description: 'The true model of a synthetic test. It is only compared with.',
  }),
  logs: advanced(series.optional(), {
    title: 'Velocity logs at x',
    unit: 'm',
    series: true,
    description: "By default the model's middle. In 3D they lie midway along y.",
  }),
  ...solverFields,
});
