/** The root of the ROM's misfit for `misfit-map` (Borcea et al., 2023, eq. 56), with the choices that `rom-inversion` makes by default. */
import { InputError } from '../../data/errors';
import { formatNumber } from '../../data/quantities';
import type { Gather, Survey } from '../../data/survey';
import { trace } from '../../data/survey';
import { norm } from '../../numerics/optimise/vectors';
import { foldedArray } from '../../rom/inversion/data';
import { romMisfit } from '../../rom/inversion/misfits';
import { recordFolding } from '../../rom/inversion/folding';
import type { Propagation } from '../common/propagation';
import type { MapMisfit } from '../inversion/map-misfits';
import { conditioningOf } from './conditioning';
import type { Sampling } from './sampling';
import { planSampling } from './sampling';

/** Of the largest eigenvalue. It covers the errors of a map's models, which are simulated in single precision. */
const LEAST_LOAD = 1e-5;

function samplingOf(
  survey: Pick<Survey, 'spreads' | 'time'>,
  { wavelet, medium, scheme }: Pick<Propagation, 'wavelet' | 'medium' | 'scheme'>,
): Sampling {
  const inputs = { survey, wavelet, model: medium.velocity, timeStep: scheme.timeStep };
  return planSampling({ integrations: 1, array: {} }, inputs, () => undefined);
}

export const ROM_MAP_MISFIT: MapMisfit = {
  title: 'Reduced-order model',
  check(survey, propagation) {
    const { time, delay } = propagation.wavelet;
    if (survey.time.origin > time.origin + 0.02 * (delay - time.origin)) {
      throw new InputError(
        `The ROM needs the whole direct wave. The wavelet starts at ${formatNumber(time.origin, 3)} s, and the traces at ${formatNumber(survey.time.origin)} s. ` +
          `Record with a delay of at least ${formatNumber(delay + survey.time.origin - time.origin, 3)} s.`,
        ['wavelet'],
      );
    }
    samplingOf(survey, propagation);
  },
  start(data) {
    const { time } = data.observed[0];
    const { band, pulse, array, snapshots } = samplingOf({ spreads: data.observed, time }, data);
    const folding = recordFolding(band, pulse, time, 2 * snapshots);
    const fold = (gathers: Gather[]): ReturnType<typeof foldedArray> =>
      foldedArray(array, folding, ({ shot, receiver }) => trace(gathers[shot], receiver));
    const { response: observed, noise } = fold(data.observed);
    const conditioning = conditioningOf({ regularisation: 'auto' }, { observed, modelled: observed, noise });
    const load = Math.max(conditioning.load ?? 0, LEAST_LOAD * conditioning.spectra.observed[0]);
    const misfit = romMisfit(observed, { blocks: snapshots }, { ...conditioning, load });
    return (modelled) => {
      const residual = misfit?.linearise(fold(modelled).response)?.residual;
      return residual ? norm(residual) : NaN;
    };
  },
};
