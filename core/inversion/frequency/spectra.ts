/** A survey's records at a few frequencies, and their first arrivals. */
import type { Axis } from '../../data/grid';
import { axisEnd, clamp, coordinates, countingAxis, valueAt } from '../../data/grid';
import type { Gather } from '../../data/survey';
import { trace } from '../../data/survey';
import { dot } from '../../data/statistics';
import type { Wavelet } from '../../data/wavelet';
import type { Complex } from '../../numerics/complex';
import { complex, div } from '../../numerics/complex';
import { pickFirstBreaks } from '../../processing/first-breaks';

/** The share of a record that fades out at its end. */
const FADE = 0.1;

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

/** First breaks less the lag with which the picker finds the modelled pulse itself; NaN where there is none. */
export function pickedTraveltimes(gather: Gather, wavelet: Wavelet, spreading: 'line' | 'point'): number[] {
  const { time } = gather;
  const options = { period: 1 / wavelet.peakFrequency };
  const known = (time.count * time.step) / 2;
  const pulse = { x: countingAxis('', 1), z: wavelet.time, values: Float32Array.from(wavelet.samples) };
  const emitted = Float32Array.from(coordinates(time), (t) =>
    t - known < wavelet.time.origin || t - known > axisEnd(wavelet.time) ? 0 : valueAt(pulse, 1, t - known),
  );
  const samples = spreading === 'line' ? halfIntegral(emitted) : emitted;
  const receivers = [gather.receivers[0]];
  const lag = pickFirstBreaks({ ...gather, receivers, samples }, options)[0] - known;
  return Array.from(pickFirstBreaks(gather, options), (picked) => picked - lag);
}

/** Each trace at a complex frequency s, divided by the wavelet: so it is the field of a unit point source. */
export function shotSpectrum(gather: Gather, wavelet: Wavelet, s: Complex): Complex[] {
  const transform = transformer(gather.time, s, FADE);
  const source = transformer(wavelet.time, s, 0)(wavelet.samples);
  return gather.receivers.map((_, r) => div(transform(trace(gather, r)), source));
}
