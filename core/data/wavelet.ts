import { amplitudeSpectrum } from '../numerics/fft';
import type { Axis } from './grid';
import { coordinate, coordinates, timeAxis } from './grid';
import { largestMagnitude } from './statistics';

/** A source signature, with the measures that solvers size themselves by. */
export interface Wavelet {
  time: Axis;
  samples: Float64Array;
  /** Time of the largest amplitude. */
  delay: number;
  peakFrequency: number;
  /** Above this the spectrum stays under 1% of its peak. */
  maxFrequency: number;
}

export interface Spectrum {
  frequency: Axis;
  amplitude: Float64Array;
}

/** The amplitude spectrum of a series, scaled to a peak of 1. */
export function spectrumOf(samples: ArrayLike<number>, step: number): Spectrum {
  const amplitude = amplitudeSpectrum(samples, Math.max(4096, 2 * samples.length));
  const peak = largestMagnitude(amplitude) || 1;
  const count = amplitude.length;
  return {
    frequency: { label: 'Frequency', unit: 'Hz', count, origin: 0, step: 0.5 / step / (count - 1) },
    amplitude: amplitude.map((value) => value / peak),
  };
}

export function sampledWavelet(time: Axis, samples: Float64Array): Wavelet {
  const { frequency, amplitude } = spectrumOf(samples, time.step);
  const peak = largestMagnitude(samples);
  const maxFrequency = coordinate(
    frequency,
    amplitude.findLastIndex((value) => value >= 0.01),
  );
  // A pulse that does not change sign peaks at 0 Hz, which has no period to size a window by.
  const peakFrequency = Math.max(coordinate(frequency, amplitude.indexOf(1)), maxFrequency / 8);
  const delay = coordinate(
    time,
    samples.findIndex((value) => Math.abs(value) === peak),
  );
  return { time, samples, delay, peakFrequency, maxFrequency };
}

function zeroPhase(shape: (t: number) => number, delay: number, halfLength: number, step: number): Wavelet {
  const half = Math.ceil(halfLength / step);
  const time = timeAxis(2 * half + 1, step, delay - half * step);
  return sampledWavelet(
    time,
    Float64Array.from(coordinates(time), (t) => shape(t - delay)),
  );
}

export function rickerAt(frequency: number, t: number): number {
  const a = (Math.PI * frequency * t) ** 2;
  return (1 - 2 * a) * Math.exp(-a);
}

/** A Ricker wavelet that peaks at `delay`, by default one period. */
export function ricker(frequency: number, delay = 1 / frequency): Wavelet {
  const wavelet = zeroPhase((t) => rickerAt(frequency, t), delay, 1.25 / frequency, 1 / (32 * frequency));
  return { ...wavelet, peakFrequency: frequency };
}

/** An Ormsby wavelet: a trapezoid spectrum with the given corners, tapered in time to a finite length. */
export function ormsby(corners: readonly number[], delay?: number): Wavelet {
  const [f1, f2, f3, f4] = corners;
  const halfLength = 1.5 / Math.min(f2 - f1, f4 - f3);
  const triangle = (f: number, t: number): number =>
    Math.abs(t) < 1e-12 ? f * f : (Math.sin(Math.PI * f * t) / (Math.PI * t)) ** 2;
  const shape = (t: number): number => {
    const trapezoid =
      (triangle(f4, t) - triangle(f3, t)) / (f4 - f3) - (triangle(f2, t) - triangle(f1, t)) / (f2 - f1);
    const taper = Math.cos((Math.PI / 2) * Math.min(1, Math.abs(t) / halfLength)) ** 2;
    return (trapezoid * taper) / (f4 + f3 - f2 - f1);
  };
  const wavelet = zeroPhase(shape, delay ?? halfLength, halfLength, 1 / (12 * f4));
  return { ...wavelet, peakFrequency: (f2 + f3) / 2 };
}
