/** The job keys, checks and views that the transforms of arrays and of single traces share. */
import { z } from 'zod';
import type { Warn } from '../../data/errors';
import { InputError } from '../../data/errors';
import { advanced, positive } from '../../data/fields';
import type { Axis } from '../../data/grid';
import { axisEnd } from '../../data/grid';
import type { CurvesOutput } from '../../data/outputs';
import { formatBytes, formatDuration, formatNumber } from '../../data/quantities';
import type { Wavelet } from '../../data/wavelet';
import type { Sampling } from '../../rom/born/shaping';
import { periodOf, samplingOf } from '../../rom/born/shaping';
import type { BornTransform } from '../../rom/born/transform';
import { PROCESS_BYTES } from '../common/budget';
import type { Resources } from '../method';
import { SPECTRUM_AXES, spectrumSeries } from '../rom/spectrum';

export const bornFields = {
  directWave: advanced(z.enum(['recorded', 'removed']).default('recorded'), {
    title: 'Direct wave',
    description: 'Where it is recorded, it gives the scale.',
    labels: { recorded: 'In the data', removed: 'Removed' },
  }),
  scale: advanced(
    z
      .number()
      .refine((value) => value !== 0, 'The scale cannot be 0')
      .optional(),
    {
      title: 'Source strength',
      description:
        'The data over those that the wavelet itself would give. Multiples depend on it. By default fitted to the direct wave, or else 1.',
    },
  ),
  duration: advanced(positive.optional(), {
    title: 'Record to use',
    unit: 's',
    description: 'By default all. The cost grows with its cube.',
  }),
  interval: advanced(positive.optional(), {
    title: 'Snapshot interval',
    unit: 's',
    description: "By default just short enough for the wavelet's band.",
  }),
  loading: advanced(z.number().min(0).max(0.5).optional(), {
    title: 'Diagonal loading',
    description:
      "As a share of the mass matrix's largest eigenvalue. By default four times its most negative one.",
  }),
};

export type BornParameters = z.output<z.ZodObject<typeof bornFields>>;

/** A snapshot interval this much longer than the default aliases enough to undo the transform. */
const ALIASED = 1.35;
const LEAST_SAMPLES = 16;
/** Matrices of the reduced model's size that are held at once, and the operations for each cube of it. */
const MATRICES_HELD = 24;
const FLOPS_PER_CUBE = 45;
const FLOP_RATES = { native: 15e9, wasm: 3e9 };
/** A loading above this is warned of. */
const HEAVY_LOADING = 0.1;

/** `natural` is the interval that the wavelet calls for. */
export function chooseSampling(
  { interval: given, duration = Infinity }: Pick<BornParameters, 'interval' | 'duration'>,
  { wavelet, record, natural }: { wavelet: Wavelet; record: Axis; natural: number },
): Sampling & { record: Axis } {
  const top = `${formatNumber(wavelet.maxFrequency, 3)} Hz`;
  if (record.step * wavelet.maxFrequency > 0.55) {
    throw new InputError(
      `Samples every ${formatNumber(record.step)} s alias a wavelet that reaches ${top}. Give the wavelet that the data have, ` +
        `or data sampled every ${formatNumber(0.5 / wavelet.maxFrequency, 2)} s or less.`,
      ['wavelet'],
    );
  }
  if (given && given > ALIASED * natural) {
    throw new InputError(
      `Snapshots every ${given} s alias a wavelet that reaches ${top}, and the result would be worse than the raw data. ` +
        `Set interval to at most ${formatNumber(natural, 2)} s, or filter the data and the wavelet to a lower band.`,
      ['interval'],
    );
  }
  const used = {
    ...record,
    count: Math.min(record.count, Math.floor((duration - record.origin) / record.step + 1e-6) + 1),
  };
  const sampling = samplingOf(wavelet, used, given ?? natural);
  if (sampling.even.count < LEAST_SAMPLES || record.origin > wavelet.delay + periodOf(wavelet)) {
    const needed = wavelet.delay + LEAST_SAMPLES * sampling.even.step + 2 * periodOf(wavelet);
    throw new InputError(
      `The record runs from ${formatNumber(record.origin)} to ${formatNumber(axisEnd(used))} s, and must run from the wavelet's peak at ` +
        `${formatNumber(wavelet.delay)} s to at least ${formatNumber(needed, 2)} s. Check the wavelet's delay, or use a longer record.`,
      [used.count < record.count ? 'duration' : 'wavelet'],
    );
  }
  return { ...sampling, record: used };
}

/** Of one transform with this many channels. Refuses one that does not fit the memory. */
export function algebraCost(
  { even }: Sampling,
  channels: number,
  { backend, memoryBudget }: Resources,
): { seconds: number; bytes: number; facts: Record<string, string> } {
  const order = (channels * even.count) / 2;
  const bytes = 8 * MATRICES_HELD * order ** 2;
  const snapshots = `${even.count / 2} snapshots`;
  const size = channels > 1 ? `${order} unknowns: ${snapshots} of ${channels} channels` : snapshots;
  if (PROCESS_BYTES + bytes > memoryBudget) {
    throw new InputError(
      `The reduced model has ${size}. That needs ${formatBytes(PROCESS_BYTES + bytes)}, and the job may use ${formatBytes(memoryBudget)}. ` +
        `Shorten duration${channels > 1 ? ', narrow the array' : ''}, or raise --memory.`,
      ['duration'],
    );
  }
  return {
    bytes,
    seconds: (FLOPS_PER_CUBE * order ** 3) / FLOP_RATES[backend],
    facts: { 'Snapshot interval': formatDuration(even.step), 'Reduced model': size },
  };
}

/** The source strength: the job's, or the one that fits the direct wave, which must then resemble the modelled one. */
export function sourceStrength(
  { directWave, scale }: Pick<BornParameters, 'directWave' | 'scale'>,
  match: () => { scale: number; mismatch: number },
  warn: Warn,
): number {
  if (directWave === 'removed') return scale ?? 1;
  const fitted = match();
  const miss = `The modelled direct wave misses ${formatNumber(100 * fitted.mismatch, 2)}% of the recorded one. Check the wavelet, its delay and the surface`;
  if (fitted.mismatch > 0.5) {
    throw new InputError(
      `${miss}. If the direct wave was muted or subtracted, set directWave to removed and give scale.`,
      ['wavelet'],
    );
  }
  if (fitted.mismatch > 0.05) warn(`${miss}: what is left counts as scattering.`);
  return scale ?? fitted.scale;
}

export function warnOfLoading(loading: number, warn: Warn): void {
  if (loading <= HEAVY_LOADING) return;
  warn(
    `The data are so noisy, or so unlike those of a lossless medium, that the loading is ${formatNumber(loading, 2)}. ` +
      'Part of each multiple then stays. Check scale and the wavelet.',
  );
}

export function spectrumCurves({ spectrum, loading, rank, models }: BornTransform): CurvesOutput {
  const level = (name: string, y: number): CurvesOutput['series'] => [
    { name, x: [1, spectrum.length], y: [y, y], style: 'dashed' },
  ];
  const kept = rank * models[0].sensors.columns;
  return {
    kind: 'curves',
    name: 'spectrum',
    title: 'Eigenvalues of the mass matrix',
    ...SPECTRUM_AXES,
    series: [
      ...spectrumSeries('Observed', spectrum),
      ...(loading ? level('Loading', loading) : []),
      ...(kept < spectrum.length ? level('Cut', spectrum[kept - 1] / spectrum[0]) : []),
    ],
  };
}
