/** A survey's records at a few frequencies, and their first arrivals. */
import type { Axis } from '../../data/grid';
import { axisEnd, clamp, coordinate, coordinates, countingAxis, indexAt, valueAt } from '../../data/grid';
import type { Gather } from '../../data/survey';
import { trace } from '../../data/survey';
import { dot, largestMagnitude, median } from '../../data/statistics';
import type { Wavelet } from '../../data/wavelet';
import type { Complex } from '../../numerics/complex';
import { complex, div } from '../../numerics/complex';
import type { Marked } from '../../processing/alignment';
import { recurrence } from '../../processing/alignment';
import { pickFirstBreaks } from '../../processing/first-breaks';

/** The share of a record that fades out at its end. */
const FADE = 0.1;
/** A pulse starts where it first reaches this share of its peak. */
const ONSET_SHARE = 0.03;

type Spreading = 'line' | 'point';

/** ∫ u(t) exp(−s t) dt. */
function transformer(time: Axis, s: Complex, fade: number): (samples: ArrayLike<number>) => Complex {
  const times = coordinates(time);
  const weights = times.map((t, i) => {
    const open = fade ? Math.sin((Math.PI / 2) * clamp((1 - i / time.count) / fade, 0, 1)) ** 2 : 1;
    return open * time.step * Math.exp(-s.re * t);
  });
  const re = times.map((t, i) => weights[i] * Math.cos(s.im * t));
  const im = times.map((t, i) => -weights[i] * Math.sin(s.im * t));
  return (samples) => complex(dot(samples, re), dot(samples, im));
}

/** The half integral, by Grünwald's weights: what a line source does to its wavelet. */
function halfIntegral(samples: Float32Array): Float32Array {
  const weights = [1];
  for (let k = 1; k < samples.length; k++) weights.push((weights[k - 1] * (k - 0.5)) / k);
  const first = samples.findIndex(Boolean);
  return samples.map((_, i) =>
    samples.subarray(first, i + 1).reduce((sum, value, k) => sum + value * weights[i - first - k], 0),
  );
}

/** The pulse that a source radiates, on the records' sampling and marked at its onset; and the time of that onset. */
function radiatedPulse(
  wavelet: Wavelet,
  step: number,
  spreading: Spreading,
): { pulse: Marked; onset: number } {
  const { time } = wavelet;
  const shape = { x: countingAxis('', 1), z: time, values: Float32Array.from(wavelet.samples) };
  const emitted = Float32Array.from({ length: Math.ceil((axisEnd(time) - time.origin) / step) }, (_, i) =>
    valueAt(shape, 1, time.origin + i * step),
  );
  const samples = spreading === 'line' ? halfIntegral(emitted) : emitted;
  const least = ONSET_SHARE * largestMagnitude(samples);
  const at = samples.findIndex((value) => Math.abs(value) >= least);
  return { pulse: { samples, at }, onset: time.origin + at * step };
}

/**
 * Traveltimes from first breaks; NaN where there is none. The onset of a smooth pulse is vague, and moves with the
 * noise. So it only shows where to look for the leading edge of the known pulse, whose delay is the traveltime.
 */
export function pickedTraveltimes(gather: Gather, wavelet: Wavelet, spreading: Spreading): number[] {
  const { time } = gather;
  const { pulse, onset } = radiatedPulse(wavelet, time.step, spreading);
  const period = 1 / wavelet.peakFrequency;
  const breaks = pickFirstBreaks(gather, { period });
  const matches = breaks.map((picked, r) => {
    const at = indexAt(time, picked);
    return at >= 0
      ? coordinate(time, recurrence(pulse, trace(gather, r), [at, at], period / time.step))
      : NaN;
  });
  // A trace that does not show the pulse is taken to be picked as late as those that do.
  const lateness = median(breaks.map((picked, r) => picked - matches[r]).filter(Number.isFinite)) || 0;
  return matches.map((match, r) => (Number.isNaN(match) ? breaks[r] - lateness : match) - onset);
}

/** Each trace at a complex frequency s, divided by the wavelet: so it is the field of a unit point source. */
export function shotSpectrum(gather: Gather, wavelet: Wavelet, s: Complex): Complex[] {
  const transform = transformer(gather.time, s, FADE);
  const source = transformer(wavelet.time, s, 0)(wavelet.samples);
  return gather.receivers.map((_, r) => div(transform(trace(gather, r)), source));
}
