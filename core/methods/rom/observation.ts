/**
 * The observed data of the ROM: the start's exact data, plus what the traces differ by from the start's. So the pulse
 * before the record begins, the direct wave at zero offset and the gaps of a streamer all come from the start.
 */
import { InputError } from '../../data/errors';
import { formatNumber } from '../../data/quantities';
import { trace } from '../../data/survey';
import { dot, plusScaled } from '../../numerics/optimise/vectors';
import { dataNorm } from '../../rom/assembly';
import { spreadsUsed } from '../../rom/inversion/array';
import { addData, foldedArray } from '../../rom/inversion/data';
import type { Simulator } from '../../rom/inversion/layers';
import type { Term } from '../../rom/inversion/line';
import { recordFolding } from '../../rom/inversion/folding';
import type { TracePair } from '../../rom/inversion/records';
import { directCorrelation, lowPassed } from '../../rom/inversion/records';
import type { NoisyData } from '../../rom/inversion/regularisation';
import type { RunContext } from '../method';
import { checkEdges } from './edge-check';
import type { InversionSetup } from './inversion-setup';
import { modelRecords } from './simulator';

/** Its modelled data are the start's. */
export interface Observation extends NoisyData {
  /** What the modelled traces must be multiplied by to match the recorded ones. */
  gain: number;
  /** Of the direct waves. */
  correlation: number;
  /** The noise's norm as a share of the data's. */
  noiseLevel: number;
}

/** Direct waves that correlate less than these are refused, and warned of. */
const LEAST_CORRELATION = 0.95;
const GOOD_CORRELATION = 0.99;
/** Less noise than this is the rounding of traces in single precision. */
const ROUNDING = 1e-7;

function checkDirectWaves(
  correlation: number,
  { sampling, parameters }: InversionSetup,
  context: RunContext,
): void {
  const message =
    `At the nearest receivers the recorded direct wave correlates by ${formatNumber(correlation, 2)} with the modelled one. The ROM takes the ` +
    `source and the medium around the sensors as known. Check the wavelet and its delay (${formatNumber(sampling.band.wavelet.delay, 3)} s), ` +
    `top (${parameters.top}), the depths of the stations, and the start's velocity there (${formatNumber(sampling.velocity)} m/s).`;
  if (!(correlation >= LEAST_CORRELATION)) throw new InputError(message, ['wavelet']);
  if (correlation < GOOD_CORRELATION) context.warn(message);
}

export async function observe(
  setup: InversionSetup,
  simulator: Simulator,
  context: RunContext,
  tell: (activity: string) => void,
): Promise<Observation> {
  const { survey, sampling, experiment, space, parameters, workers } = setup;
  const { array, band, pulse, snapshots } = sampling;
  const { time } = survey;
  const used = spreadsUsed(survey, array);
  const pairs = await context.fold({
    task: modelRecords,
    setup: { experiment, velocity: space.start, wavelet: band.wavelet, time },
    count: used.length,
    workers,
    item: (i) => used[i].spread,
    initial: [] as TracePair[][],
    progress: (_, done) => tell(`Modelling the start: ${done} of ${used.length} shots`),
    absorb(all, samples, i) {
      const { shot, receivers, spread } = used[i];
      const gather = survey.read(shot);
      all[shot] = [];
      receivers.forEach((receiver, r) => {
        const recorded = trace(gather, receiver);
        if (recorded.every((value) => value === 0)) {
          throw new InputError(
            `Trace ${receiver + 1} of shot ${gather.id} is dead, and the array needs it. Remove dead traces from the file, so that they are interpolated.`,
            ['shots'],
          );
        }
        all[shot][receiver] = {
          recorded: lowPassed(recorded, time.step, parameters.maxFrequency),
          modelled: trace({ ...spread, time, samples }, r),
        };
      });
    },
  });
  const pairOf = ({ shot, receiver }: Term): TracePair => pairs[shot][receiver];
  const signed = directCorrelation(survey, array.nearest, {
    wavelet: band.wavelet,
    velocity: sampling.velocity,
    pairOf,
  });
  const folding = recordFolding(band, pulse, time, 2 * snapshots);
  // D₀ at zero offset is the pulse's own energy, which depends least on the grid and on the unknown medium.
  const ownTerms = array.responses.flatMap((row, s) => row[s]);
  const energy = (kind: keyof TracePair): number =>
    ownTerms.reduce((sum, term) => sum + term.weight * dot(pairOf(term)[kind], folding.re), 0);
  const gain = parameters.gain ?? energy('recorded') / energy('modelled');
  const correlation = Math.sign(gain) * signed;
  checkDirectWaves(correlation, setup, context);
  if (gain < 0 && !parameters.gain) {
    context.warn(
      'The traces have the opposite polarity to the wavelet, and were reversed. A delay that is half a period wrong looks the same.',
    );
  }
  const { response, noise } = foldedArray(array, folding, (term) =>
    plusScaled(pairOf(term).recorded, -gain, pairOf(term).modelled).map((value) => value / gain),
  );
  const modelled = await simulator.data(space.start, 2 * snapshots);
  const observed = addData(modelled, response);
  await checkEdges(setup, { observed, modelled }, context);
  const level = dataNorm(noise.values) / dataNorm(observed.values);
  return { gain, correlation, observed, modelled, noise, noiseLevel: level < ROUNDING ? 0 : level };
}
