/** The root of the ROM's misfit for `misfit-map` (Borcea et al., 2023, eq. 56 and E-19), sampled as in `rom-inversion`. */
import { z } from 'zod';
import type { Warn } from '../../data/errors';
import { InputError } from '../../data/errors';
import { advanced, field } from '../../data/fields';
import { formatNumber } from '../../data/quantities';
import type { Gather, Survey } from '../../data/survey';
import { trace } from '../../data/survey';
import { scale } from '../../numerics/dense';
import { norm } from '../../numerics/optimise/vectors';
import type { ArrayData } from '../../rom/inversion/data';
import { foldedArray } from '../../rom/inversion/data';
import { recordFolding } from '../../rom/inversion/folding';
import { romMisfit } from '../../rom/inversion/misfits';
import { lowPassedWavelet, widenedLowPass } from '../../rom/inversion/records';
import type { MapData, MapMisfit } from '../inversion/map-misfits';
import { checkRank, conditioningOf } from './conditioning';
import { romAlgebra } from './inversion-cost';
import { inversionParameters, REGULARISATION_LABELS } from './inversion-parameters';
import type { Sampling } from './sampling';
import { planSampling, samplingFacts } from './sampling';

const settings = inversionParameters
  .pick({ maxFrequency: true, array: true, interval: true, snapshots: true, integrations: true, rank: true })
  .extend({
    regularisation: field(z.enum(['auto', 'truncation', 'loading']).default('auto'), {
      title: 'Regularisation',
      labels: REGULARISATION_LABELS,
    }),
  });

export type RomMapSettings = z.output<typeof settings>;

export const romMapField = advanced(settings.prefault({}), {
  title: 'Reduced-order model',
  description: 'As in ROM waveform inversion. Only that misfit reads these.',
});

/** Of the largest eigenvalue. It covers the errors of a map's models, which are simulated in single precision. */
const LEAST_LOAD = 1e-5;

/** The errors of `rom-inversion` blame its own keys, which a map holds under `rom`. */
function underRom<Result>(compute: () => Result): Result {
  try {
    return compute();
  } catch (error) {
    if (!(error instanceof InputError && String(error.field[0]) in settings.shape)) throw error;
    throw new InputError(error.message, ['rom', ...error.field]);
  }
}

function samplingOf(
  survey: Pick<Survey, 'spreads' | 'time'>,
  { wavelet, medium, scheme, rom }: Omit<MapData, 'observed'>,
  warn: Warn,
): Sampling {
  const inputs = {
    survey,
    wavelet: lowPassedWavelet(wavelet, rom.maxFrequency),
    model: medium.velocity,
    timeStep: scheme.timeStep,
  };
  return underRom(() => planSampling(rom, inputs, warn));
}

/** The sensors' own responses at time 0, which measure the source's strength. */
function strengthOf({ values: [{ re, rows }] }: ArrayData): number {
  return re.reduce((sum, value, at) => (at % (rows + 1) ? sum : sum + value), 0);
}

function scaledData({ values, curvatures }: ArrayData, factor: number): ArrayData {
  return {
    values: values.map((sample) => scale(sample, factor)),
    curvatures: curvatures.map((sample) => scale(sample, factor)),
  };
}

export const ROM_MAP_MISFIT: MapMisfit = {
  title: 'Reduced-order model',
  plan(survey, data, { warn, backend }) {
    const { time, delay } = data.wavelet;
    if (survey.time.origin > time.origin + 0.02 * (delay - time.origin)) {
      throw new InputError(
        `The ROM needs the whole direct wave. The wavelet starts at ${formatNumber(time.origin, 3)} s, and the traces at ${formatNumber(survey.time.origin)} s. ` +
          `Record with a delay of at least ${formatNumber(delay + survey.time.origin - time.origin, 3)} s.`,
        ['wavelet'],
      );
    }
    if (Object.values(data.criterion.selection).some((value) => value !== undefined))
      warn("The keys of data do not apply to the ROM's misfit. Limit its band with rom.maxFrequency.");
    const sampling = samplingOf(survey, data, warn);
    underRom(() => checkRank(data.rom, sampling.snapshots));
    const { Sensors, Snapshots } = samplingFacts(sampling, survey.spreads.length);
    const order = sampling.array.sensors.length * sampling.snapshots;
    return { ...romAlgebra(order, backend), facts: { Sensors, Snapshots } };
  },
  start(data) {
    const { rom, criterion } = data;
    const { time } = data.observed[0];
    const sampling = samplingOf({ spreads: data.observed, time }, data, () => undefined);
    const { band, pulse, array, snapshots } = sampling;
    const filtered = (gather: Gather, receiver: number): ReturnType<typeof widenedLowPass> =>
      widenedLowPass(trace(gather, receiver), time, rom.maxFrequency);
    const folding = recordFolding(band, pulse, filtered(data.observed[0], 0).time, 2 * snapshots);
    const fold = (gathers: Gather[]): ReturnType<typeof foldedArray> =>
      foldedArray(array, folding, ({ shot, receiver }) => filtered(gathers[shot], receiver).samples);
    // A load is the same for both, so recorded and modelled data must have one scale.
    const factorOf = (response: ArrayData): number =>
      criterion.source === 'known' ? 1 : 1 / strengthOf(response);
    const { response, noise } = fold(data.observed);
    const observed = scaledData(response, factorOf(response));
    const conditioning = underRom(() =>
      conditioningOf(rom, { observed, modelled: observed, noise: scaledData(noise, factorOf(response)) }),
    );
    const load = Math.max(conditioning.load ?? 0, LEAST_LOAD * conditioning.spectra.observed[0]);
    const misfit = romMisfit(observed, { blocks: snapshots }, { ...conditioning, load });
    return (modelled) => {
      const own = fold(modelled).response;
      const residual = misfit?.linearise(scaledData(own, factorOf(own)))?.residual;
      return residual ? norm(residual) : NaN;
    };
  },
};
