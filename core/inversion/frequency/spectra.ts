/** A survey's records at a few frequencies, and their first arrivals. */
import type { Axis } from '../../data/grid';
import { clamp, coordinates, countingAxis, valueAt } from '../../data/grid';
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

/** First breaks less the lag with which the picker finds the wavelet itself; NaN where there is none. */
export function pickedTraveltimes(gather: Gather, wavelet: Wavelet): number[] {
  const { time } = gather;
  const options = { period: 1 / wavelet.peakFrequency };
  const known = (time.count * time.step) / 2;
  const pulse = { x: countingAxis('', 1), z: wavelet.time, values: Float32Array.from(wavelet.samples) };
  const samples = Float32Array.from(coordinates(time), (t) => valueAt(pulse, 1, t - known));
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
