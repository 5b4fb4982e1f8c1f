/** Recorded traces against those modelled in the start: their band, their gain, and whether the direct waves agree. */
import { InputError } from '../../data/errors';
import type { Axis } from '../../data/grid';
import { axisEnd, coordinate, distance, sliceAxis } from '../../data/grid';
import { formatNumber } from '../../data/quantities';
import { dot } from '../../data/statistics';
import type { Samples, Survey } from '../../data/survey';
import type { Wavelet } from '../../data/wavelet';
import { sampledWavelet } from '../../data/wavelet';
import { realFft } from '../../numerics/fft';
import type { Term } from './line';

/** The deviation in time of a Gaussian filter that passes a tenth of the amplitude at `frequency`. */
function deviationFor(frequency: number): number {
  return Math.sqrt(2 * Math.LN10) / (2 * Math.PI * frequency);
}

/** How far in time that filter reaches. */
export function filterReach(frequency?: number): number {
  return frequency ? 5.5 * deviationFor(frequency) : 0;
}

/** A Gaussian is the low-pass filter that keeps the pulse shortest. */
export function lowPassed(samples: ArrayLike<number>, step: number, frequency?: number): Float64Array {
  if (!frequency) return Float64Array.from(samples);
  const fft = realFft(samples.length + Math.ceil(filterReach(frequency) / step));
  const rate = (2 * Math.PI * deviationFor(frequency)) / (fft.size * step);
  const spectrum = fft.forward(samples).map((value, i) => value * Math.exp(-0.5 * (rate * (i >> 1)) ** 2));
  return fft.inverse(spectrum).slice(0, samples.length);
}

/** Filters a signal that is silent outside its axis, which is widened to hold what the filter spreads. */
export function widenedLowPass(
  samples: ArrayLike<number>,
  time: Axis,
  frequency?: number,
): { time: Axis; samples: Float64Array } {
  const margin = Math.ceil(filterReach(frequency) / time.step);
  const padded = new Float64Array(time.count + 2 * margin);
  padded.set(samples, margin);
  return { time: sliceAxis(time, -margin, padded.length), samples: lowPassed(padded, time.step, frequency) };
}

export function lowPassedWavelet(wavelet: Wavelet, frequency?: number): Wavelet {
  if (!frequency) return wavelet;
  const { time, samples } = widenedLowPass(wavelet.samples, wavelet.time, frequency);
  return sampledWavelet(time, samples);
}

export interface TracePair {
  recorded: Samples;
  modelled: Samples;
}

/** Of recorded and modelled traces, up to a quarter period after the direct wave's peak. */
export function directCorrelation(
  { spreads, time }: Survey,
  traces: Term[],
  { wavelet, velocity, pairOf }: { wavelet: Wavelet; velocity: number; pairOf(term: Term): TracePair },
): number {
  const sums = { cross: 0, recorded: 0, modelled: 0 };
  for (const term of traces) {
    const { source, receivers } = spreads[term.shot];
    const end =
      wavelet.delay + distance(source, receivers[term.receiver]) / velocity + 0.25 / wavelet.peakFrequency;
    const length = Math.max(0, Math.ceil((end - time.origin) / time.step));
    const pair = pairOf(term);
    const [recorded, modelled] = [pair.recorded.subarray(0, length), pair.modelled.subarray(0, length)];
    sums.cross += dot(recorded, modelled);
    sums.recorded += dot(recorded, recorded);
    sums.modelled += dot(modelled, modelled);
  }
  if (!sums.recorded || !sums.modelled) {
    throw new InputError(
      `The nearest traces are silent until the direct wave's peak, near ${formatNumber(wavelet.delay, 3)} s; they run from ` +
        `${formatNumber(coordinate(time, 0))} to ${formatNumber(axisEnd(time))} s. The ROM needs the direct wave: give unmuted shots, and check wavelet.delay.`,
      ['shots'],
    );
  }
  return sums.cross / Math.sqrt(sums.recorded * sums.modelled);
}
