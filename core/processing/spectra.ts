/** Filters and estimates in the frequency domain. */
import type { Axis } from '../data/grid';
import { coordinate, timeAxis } from '../data/grid';
import { dot, largestMagnitude } from '../data/statistics';
import type { Gather } from '../data/survey';
import { trace } from '../data/survey';
import type { Spectrum, Wavelet } from '../data/wavelet';
import { sampledWavelet } from '../data/wavelet';
import { magnitudes, realFft } from '../numerics/fft';
import { fade } from './traces';

/** At most this many traces of a gather go into its spectrum. */
const AVERAGED_TRACES = 48;

/** A filter's complex gain at a frequency. */
export type Response = (frequency: number) => [re: number, im: number];

/** Multiplies each trace's spectrum by a response. The traces are padded, so that nothing wraps round. */
export function filterGather(gather: Gather, response: Response): Gather {
  const { count, step } = gather.time;
  const fft = realFft(2 * count);
  const gains = Array.from({ length: fft.size / 2 + 1 }, (_, k) => response(k / (fft.size * step)));
  const samples = new Float32Array(gather.samples.length);
  gather.receivers.forEach((_, r) => {
    const spectrum = fft.forward(trace(gather, r));
    gains.forEach(([re, im], k) => {
      const [a, b] = [spectrum[2 * k], spectrum[2 * k + 1]];
      spectrum[2 * k] = a * re - b * im;
      spectrum[2 * k + 1] = a * im + b * re;
    });
    samples.set(fft.inverse(spectrum).subarray(0, count), r * count);
  });
  return { ...gather, samples };
}

export interface Band {
  low?: number;
  high?: number;
  order: number;
  phase: 'zero' | 'minimum';
}

/** A Butterworth low-pass at a frequency given as a multiple of its corner, as a gain and a phase. */
function butterworth(ratio: number, order: number): [gain: number, phase: number] {
  let phase = 0;
  for (let k = 0; k < order; k++) {
    const angle = (Math.PI * (2 * k + 1)) / (2 * order);
    phase -= Math.atan2(ratio - Math.cos(angle), Math.sin(angle));
  }
  return [1 / Math.sqrt(1 + ratio ** (2 * order)), phase];
}

/** Butterworth's band-pass, 3 dB down at its corners. With minimum phase nothing comes before an onset. */
export function bandPass({ low, high, order, phase }: Band): Response {
  return (frequency) => {
    const [upper, lag] = high ? butterworth(frequency / high, order) : [1, 0];
    const [lower, lead] = low ? butterworth(low / frequency, order) : [1, 0];
    const angle = phase === 'zero' ? 0 : lag - lead;
    return [upper * lower * Math.cos(angle), upper * lower * Math.sin(angle)];
  };
}

/** The root mean square amplitude spectrum of some traces, each scaled to one energy, and the whole to a peak of 1. */
export function meanSpectrum(gather: Gather): Spectrum {
  const fft = realFft(2 * gather.time.count);
  const power = new Float64Array(fft.size / 2 + 1);
  const traces = gather.receivers.length;
  for (let r = 0; r < traces; r += Math.ceil(traces / AVERAGED_TRACES)) {
    const values = trace(gather, r);
    const mean = values.reduce((sum, value) => sum + value) / values.length;
    const amplitude = magnitudes(fft.forward(values.map((value) => value - mean)));
    const energy = dot(amplitude, amplitude) || 1;
    amplitude.forEach((value, k) => (power[k] += value ** 2 / energy));
  }
  const peak = largestMagnitude(power) || 1;
  const frequency = {
    label: 'Frequency',
    unit: 'Hz',
    count: power.length,
    origin: 0,
    step: 1 / (fft.size * gather.time.step),
  };
  return { frequency, amplitude: power.map((value) => Math.sqrt(value / peak)) };
}

/** The frequency that halves the gather's energy. */
export function dominantFrequency(gather: Gather): number {
  const { frequency, amplitude } = meanSpectrum(gather);
  let remaining = dot(amplitude, amplitude) / 2;
  return coordinate(
    frequency,
    Math.max(
      1,
      amplitude.findIndex((value) => (remaining -= value ** 2) <= 0),
    ),
  );
}

/** The signal of least delay with a given amplitude spectrum, by folding its cepstrum (Kolmogorov). */
function minimumPhase(amplitude: Float64Array): Float64Array {
  const fft = realFft(2 * (amplitude.length - 1));
  const floor = 1e-4 * largestMagnitude(amplitude);
  const logs = Float64Array.from({ length: 2 * amplitude.length }, (_, i) =>
    i % 2 ? 0 : Math.log(amplitude[i / 2] + floor),
  );
  const half = fft.size / 2;
  const spectrum = fft.forward(
    fft.inverse(logs).map((value, n) => (n > half ? 0 : n % half ? 2 * value : value)),
  );
  return fft.inverse(
    spectrum.map(
      (_, i) => Math.exp(spectrum[i - (i % 2)]) * (i % 2 ? Math.sin(spectrum[i]) : Math.cos(spectrum[i + 1])),
    ),
  );
}

/**
 * The wavelet of traces whose reflectivity is white, from their power spectrum: their autocorrelation is the
 * wavelet's, and is tapered to `length` seconds on either side. The phase is assumed, and the peak is 1.
 */
export function statisticalWavelet(
  power: Float64Array,
  time: Axis,
  length: number,
  phase: Band['phase'],
): Wavelet {
  const fft = realFft(2 * (power.length - 1));
  const real = (values: Float64Array): Float64Array =>
    Float64Array.from({ length: 2 * values.length }, (_, i) => (i % 2 ? 0 : values[i / 2]));
  const count = Math.min(fft.size / 2 - 1, Math.max(4, Math.round(length / time.step)));
  const taper = (share: number): number => fade(2 * (1 - share));
  const correlation = fft
    .inverse(real(power))
    .map((value, n) => value * taper(Math.min(n, fft.size - n) / count));
  const amplitude = magnitudes(fft.forward(correlation)).map(Math.sqrt);
  const first = phase === 'zero' ? -(count >> 1) : 0;
  const whole = phase === 'zero' ? fft.inverse(real(amplitude)) : minimumPhase(amplitude);
  const samples = Float64Array.from(
    { length: count + 1 },
    (_, i) => (whole.at(first + i) as number) * taper(Math.abs(first + i) / (count + first + 1)),
  );
  const peak = largestMagnitude(samples) || 1;
  return sampledWavelet(
    timeAxis(count + 1, time.step, first * time.step),
    samples.map((value) => value / peak),
  );
}
