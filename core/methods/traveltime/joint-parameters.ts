import { z } from 'zod';
import { advanced, field, listOf, positive, wholeCount } from '../../data/fields';
import { picksSource } from '../../formats/picks-source';
import { spaceSource, velocitySpaceSource } from '../../formats/space-source';
import { HELMHOLTZ_SOLVERS } from '../../inversion/frequency/helmholtz-solvers';
import type { Strategy } from '../../inversion/frequency/strategies';
import { STRATEGIES } from '../../inversion/frequency/strategies';
import { shotsField } from '../common/propagation';
import { waveletField } from '../common/wavelet';
import { boundsField, regulariserField, verticalWeightField } from './picks-input';

export const jointParameters = z.strictObject({
  model: field(velocitySpaceSource, { title: 'Starting model', unit: 'm/s', description: 'In 2D or 3D.' }),
  shots: shotsField,
  wavelet: waveletField,
  picks: field(picksSource.optional(), {
    title: 'Picks',
    description: "Traveltimes, without the wavelet's delay. By default the shots are picked.",
    file: 'table',
  }),
  frequencies: field(listOf(positive), { title: 'Frequencies', unit: 'Hz' }),
  strategies: field(listOf(z.enum(Object.keys(STRATEGIES) as [Strategy])).prefault(['joint']), {
    title: 'Strategies',
    description: 'The first gives the velocity. Any others are compared with it.',
    labels: STRATEGIES,
  }),
  bounds: boundsField,
  offsets: field(z.array(z.number().nonnegative()).length(2).optional(), {
    title: 'Offsets',
    unit: 'm',
    description: 'The least and greatest of the traces that are fitted. By default from four cells on.',
  }),
  firstIterations: field(wholeCount.max(1000).default(15), { title: 'Iterations of the smooth stage' }),
  iterations: field(wholeCount.max(1000).default(5), { title: 'Iterations of a batch' }),
  sweeps: field(z.number().int().min(0).max(20).default(3), { title: 'Sweeps through the frequencies' }),
  regulariser: regulariserField,
  truth: advanced(velocitySpaceSource.optional(), {
    title: 'True model',
    description: "Of a synthetic test, to measure each strategy's error.",
    file: 'grid',
  }),
  batch: advanced(wholeCount.max(50).default(3), {
    title: 'Frequencies in a batch',
    description: 'The picks count as one, below the lowest.',
  }),
  innerIterations: advanced(wholeCount.max(100).default(5), {
    title: 'Conjugate-gradient steps',
    description: 'Beyond about 10 the updates are no longer smooth.',
  }),
  pickWeights: advanced(z.array(positive).length(2).default([2, 1]), {
    title: 'Weights of the picks',
    description:
      'In the smooth stage and after it. At 1, a time error costs as much as in the lowest frequency.',
  }),
  smoothing: advanced(positive.default(1e-4), {
    title: 'Smoothing',
    description:
      "The penalty's weight, as a share of the one that balances the data. It falls tenfold each sweep.",
  }),
  verticalWeight: verticalWeightField,
  source: advanced(z.enum(['scale', 'estimate']).default('scale'), {
    title: 'Source',
    labels: {
      scale: 'The wavelet, scaled to the records',
      estimate: 'Estimated for each shot and frequency',
    },
  }),
  attenuation: advanced(spaceSource.optional(), {
    title: 'Attenuation γ',
    unit: '1/s',
    description: 'Amplitudes fall as exp(−γ t / 2).',
    file: 'grid',
  }),
  damping: advanced(z.number().nonnegative().default(0), {
    title: 'Damping of the records',
    unit: '1/s',
    description: 'Records and model are both multiplied by exp(−damping × t), which favours early arrivals.',
  }),
  top: advanced(z.enum(['absorbing', 'free']).default('absorbing'), {
    title: 'Top boundary',
    labels: { absorbing: 'Absorbing', free: 'Free surface' },
  }),
  absorbingCells: advanced(z.number().int().min(4).max(100).optional(), {
    description: 'By default 8 for the direct solver, and 12 for multigrid.',
    title: 'Absorbing layer',
    unit: 'cells',
  }),
  solver: advanced(z.enum(HELMHOLTZ_SOLVERS).optional(), {
    title: 'Helmholtz solver',
    description: 'By default direct, where its factors fit in memory.',
    labels: {
      direct: 'Direct',
      'bicgstab-w': 'Multigrid W-cycles in block BiCGSTAB',
      'fgmres-w': 'Multigrid W-cycles in block FGMRES',
      'fgmres-k': 'Multigrid K-cycles in block FGMRES',
    },
  }),
  tolerance: advanced(z.number().min(1e-7).max(0.1).default(1e-4), { title: 'Multigrid tolerance' }),
  block: advanced(wholeCount.max(256).default(16), { title: 'Shots solved together' }),
  bits: advanced(z.literal([16, 64]).default(16), { title: 'Bits of a stored wavefield' }),
});

export type JointParameters = z.output<typeof jointParameters>;
