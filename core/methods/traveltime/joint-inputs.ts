/** What `joint-fwi` reads and checks before it runs, and the problem that it then makes of it. */
import type { Warn } from '../../data/errors';
import { InputError, inField } from '../../data/errors';
import type { Range } from '../../data/grid';
import { indexAt } from '../../data/grid';
import type { Picks } from '../../data/picks';
import { formatNumber } from '../../data/quantities';
import { extent } from '../../data/statistics';
import type { Survey } from '../../data/survey';
import type { Wavelet } from '../../data/wavelet';
import { spectrumOf } from '../../data/wavelet';
import { readPicks } from '../../formats/picks-source';
import type { OpenedSurvey } from '../../formats/shots-source';
import { openSurvey } from '../../formats/shots-source';
import { pickedTraveltimes, shotSpectrum } from '../../inversion/frequency/spectra';
import type { Complex } from '../../numerics/complex';
import { complex } from '../../numerics/complex';
import type { SlownessModel } from '../../traveltime/space';
import { separation, slownessModel } from '../../traveltime/space';
import { waveletOf } from '../common/wavelet';
import { readModel } from '../media/models';
import type { PlanContext, RunContext } from '../method';
import type { JointParameters } from './joint-parameters';
import { velocityBounds } from './picks-input';
import { checkShots } from './stations';
import type { Model } from './terrain';

/** Nodes a wavelength: the paper asks for the first, and under the second waves are 7% slow. */
const POINTS = { wanted: 10, least: 5 };
/** Below this share of its peak, the wavelet is too weak to divide by. */
const WEAKEST_SPECTRUM = 0.003;

export interface JointInputs {
  model: Model;
  ground: SlownessModel;
  survey: OpenedSurvey;
  wavelet: Wavelet;
  /** Rising. */
  frequencies: number[];
  bounds: Range;
  /** Of each trace: 0 outside the offsets, and otherwise enough to undo spreading. */
  weights: number[][];
  pointsPerWavelength: number;
  picks?: Picks;
  truth?: Model;
  attenuation?: Float32Array;
}

function checkFrequencies(frequencies: number[], { time }: Survey, wavelet: Wavelet): void {
  const spectrum = spectrumOf(wavelet.samples, wavelet.time.step);
  for (const frequency of frequencies) {
    if (frequency >= 0.5 / time.step) {
      throw new InputError(
        `Records sampled every ${time.step} s end at ${formatNumber(0.5 / time.step)} Hz. Remove ${frequency} Hz.`,
        ['frequencies'],
      );
    }
    if (!(spectrum.amplitude[Math.round(indexAt(spectrum.frequency, frequency))] > WEAKEST_SPECTRUM)) {
      throw new InputError(
        `The wavelet peaks at ${formatNumber(wavelet.peakFrequency, 3)} Hz, and has almost nothing at ${frequency} Hz. Choose frequencies within its band.`,
        ['frequencies'],
      );
    }
  }
}

function checkSampling(model: Model, step: number, highest: number, warn: Warn): number {
  const [slowest] = extent(model.values);
  const points = slowest / highest / step;
  if (points >= POINTS.wanted * (1 - 1e-6)) return points;
  const message =
    `There are ${formatNumber(points, 2)} nodes a wavelength at ${formatNumber(slowest)} m/s and ${highest} Hz, and ${POINTS.wanted} are needed. ` +
    `Resample the model to ${formatNumber((step * points) / POINTS.wanted, 2)} m, or stay under ${formatNumber((highest * points) / POINTS.wanted, 2)} Hz.`;
  if (points < POINTS.least) throw new InputError(message, ['frequencies']);
  warn(message);
  return points;
}

function traceWeights({ spreads }: Survey, model: Model, [least, most]: number[], free: boolean): number[][] {
  const weights = spreads.map(({ source, receivers }) =>
    receivers.map((receiver) => {
      const offset = separation(source, receiver);
      const silent = free && Math.min(source.z, receiver.z) <= model.z.origin;
      return offset < least || offset > most || silent ? 0 : offset ** (model.y ? 1 : 0.5);
    }),
  );
  if (weights.some((shot) => shot.some(Boolean))) return weights;
  throw new InputError(
    `No trace has an offset from ${least} to ${most} m${free ? ' and both stations under the free surface' : ''}. Change offsets${free ? ' or top' : ''}.`,
    ['offsets'],
  );
}

export function readJointInputs(given: JointParameters, context: PlanContext): JointInputs {
  const model = readModel(given.model, context, { key: ['model'], name: 'The velocity', kind: 'velocity' });
  const ground = slownessModel(model);
  const survey = inField(['shots'], () => openSurvey(given.shots, context, model));
  checkShots(ground, survey.spreads, 'shots');
  const wavelet = waveletOf(given.wavelet, context);
  const frequencies = [...new Set(given.frequencies)].sort((a, b) => a - b);
  checkFrequencies(frequencies, survey, wavelet);
  const step = Math.max(model.x.step, model.y?.step ?? 0, model.z.step);
  const { picks, truth, attenuation } = given;

  return {
    model,
    ground,
    survey,
    wavelet,
    frequencies,
    bounds: velocityBounds(given.bounds, model.values, ([low, high]) => [0.8 * low, Math.max(6000, high)]),
    weights: traceWeights(survey, model, given.offsets ?? [4 * step, Infinity], given.top === 'free'),
    pointsPerWavelength: checkSampling(model, step, frequencies[frequencies.length - 1], context.warn),
    picks: picks && inField(['picks'], () => readPicks(picks, context, model)),
    truth:
      truth &&
      readModel(truth, context, { key: ['truth'], name: 'The true velocity', kind: 'velocity', like: model }),
    attenuation:
      attenuation &&
      readModel(attenuation, context, {
        key: ['attenuation'],
        name: 'Attenuation',
        like: model,
        above: -1e-30,
      }).values,
  };
}

/** Reads the records once, for each frequency's data and, if they are wanted and not given, for picks. */
export function readRecords(
  { model, survey, wavelet, frequencies, weights, picks }: JointInputs,
  { damping, needsPicks }: { damping: number; needsPicks: boolean },
  context: RunContext,
): { spectra: { s: Complex; data: Complex[][] }[]; picks: Picks } {
  const spectra = frequencies.map((frequency) => ({
    s: complex(damping, 2 * Math.PI * frequency),
    data: [] as Complex[][],
  }));
  const picked: Picks = [];
  let missed = 0;
  survey.spreads.forEach((spread, k) => {
    context.progress(0, `Reading shot ${k + 1} of ${survey.spreads.length}`);
    const gather = survey.read(k);
    for (const { s, data } of spectra) data.push(shotSpectrum(gather, wavelet, s));
    // A dead trace holds no data, rather than a field of zero.
    spread.receivers.forEach(
      (_, r) => spectra.every(({ data }) => !data[k][r].re && !data[k][r].im) && (weights[k][r] = 0),
    );
    if (picks || !needsPicks) return;
    const times = pickedTraveltimes(gather, wavelet, model.y ? 'point' : 'line');
    const found = [...times.keys()].filter((r) => weights[k][r] > 0 && !Number.isNaN(times[r]));
    missed += weights[k].filter(Boolean).length - found.length;
    picked.push({
      ...spread,
      receivers: found.map((r) => spread.receivers[r]),
      times: found.map((r) => times[r]),
    });
  });
  if (!weights.some((shot) => shot.some(Boolean)))
    throw new InputError('All the traces to be fitted are zero. Check the shots.', ['shots']);
  if (missed)
    context.warn(`No first break was found on ${missed} of the traces. picks.csv holds the others.`);
  return { spectra, picks: picks ?? picked };
}
