/** The keys of `phase-krylov`. */
import { z } from 'zod';
import { InputError } from '../../data/errors';
import { advanced, field, wholeCount } from '../../data/fields';
import type { PhaseScheme } from '../../reduction/phase/snapshots';
import { BASES, isCompressed } from '../../reduction/phase/snapshots';
import { surveyField } from '../common/survey';
import { spaceModelField } from '../common/volume';
import { waveletField } from '../common/wavelet';
import { positionFields } from './stations';
import { layerField } from './sweep-fields';

export const phaseParameters = z.strictObject({
  model: spaceModelField,
  wavelet: waveletField,
  survey: surveyField,
  tolerance: field(z.number().nonnegative().default(0.01), {
    title: 'Tolerance',
    description: 'Shifts are added until the traces of one group of shots err by less.',
  }),
  shiftCount: field(wholeCount.max(300).default(40), { title: 'Most shifts' }),
  coarsening: field(wholeCount.max(8).default(1), {
    title: 'Coarsening',
    description: 'The cells of the solves over the model’s.',
  }),
  basis: field(z.enum(BASES).default('own'), {
    title: 'Basis',
    labels: {
      own: 'Each shot’s own amplitudes',
      crossed: 'All amplitudes of its group',
      shared: 'Shared, compressed amplitudes',
      separate: 'Shared, outgoing and incoming apart',
      plain: 'Plain rational Krylov',
      direct: 'None: direct solves',
    },
  }),
  projection: advanced(z.enum(['residual', 'galerkin']).optional(), {
    title: 'Projection',
    description:
      'By default the least residual, and Galerkin where amplitudes are coarse or compressed, or with a cavity.',
    labels: { residual: 'Least residual', galerkin: 'Galerkin' },
  }),
  split: advanced(z.boolean().default(false), {
    title: 'Split off incoming waves',
    description:
      'For echoes that return along the rays. It doubles the basis, and surface shots do better without.',
  }),
  cavity: advanced(
    z
      .strictObject({
        from: field(z.strictObject(positionFields), { title: 'From' }),
        to: field(z.strictObject(positionFields), { title: 'To' }),
      })
      .optional(),
    {
      title: 'Cavity',
      description:
        'The axis of a borehole or another slow channel. Its guided waves get a phase of their own.',
    },
  ),
  amplitudes: advanced(wholeCount.max(300).default(40), {
    title: 'Compressed amplitudes',
    description: 'Of a shared basis, and of a cavity.',
  }),
  solveEvery: advanced(wholeCount.default(1), {
    title: 'Solve every',
    unit: 'shots',
    description: 'With shared amplitudes, the shots between need only their traveltimes.',
  }),
  group: advanced(wholeCount.max(50).default(4), {
    title: 'Shots in a group',
    description: 'They share one reduced model. Larger groups are more accurate, and slower.',
  }),
  shifts: advanced(z.enum(['adaptive', 'equidistant']).default('adaptive'), { title: 'Shifts' }),
  checks: advanced(z.number().int().min(0).max(200).default(12), {
    title: 'Direct checks',
    description:
      'Frequencies at which that group is solved on the model’s grid. With 0, the change stands for the error.',
  }),
  dispersionCorrection: advanced(z.boolean().default(false), {
    title: 'Correct the coarse grid’s dispersion',
    description: 'For order 2. It takes a factorisation for each shot and shift.',
  }),
  top: advanced(z.enum(['absorbing', 'free']).default('absorbing'), {
    title: 'Top boundary',
    labels: { absorbing: 'Absorbing', free: 'Free surface' },
  }),
  order: advanced(z.literal([2, 4, 6, 8]).default(6), { title: 'Order in space' }),
  absorbingCells: layerField,
});

export type PhaseParameters = z.output<typeof phaseParameters>;

/** A residual magnifies the roughness of amplitudes that are not exact solutions. */
export function projectionOf(parameters: PhaseParameters): PhaseScheme['projection'] {
  const { projection, basis, coarsening, dispersionCorrection, cavity } = parameters;
  const exact = (basis === 'own' || basis === 'crossed') && coarsening === 1 && !dispersionCorrection;
  return projection ?? (exact && !cavity ? 'residual' : 'galerkin');
}

/** Refuses keys that the basis would ignore. */
export function checkBasis(parameters: PhaseParameters): void {
  const { basis, solveEvery, split, cavity, projection, coarsening } = parameters;
  if (solveEvery > 1 && !isCompressed(parameters)) {
    throw new InputError(`Solving every ${solveEvery} shots needs shared amplitudes. Set basis to shared.`, [
      'solveEvery',
    ]);
  }
  if (basis === 'separate' && !split) {
    throw new InputError('Separate compression needs outgoing and incoming amplitudes. Set split to true.', [
      'basis',
    ]);
  }
  const phased = basis !== 'plain' && basis !== 'direct';
  const idle = Object.entries({ split, cavity, projection }).find(([, value]) => value && !phased);
  if (idle)
    throw new InputError(`The ${basis} basis has no phases. Remove the key, or set basis to own.`, [idle[0]]);
  if (basis === 'direct' && (coarsening > 1 || parameters.dispersionCorrection)) {
    throw new InputError('Direct solves run on the model’s own grid. Remove the key, or change basis.', [
      coarsening > 1 ? 'coarsening' : 'dispersionCorrection',
    ]);
  }
}
