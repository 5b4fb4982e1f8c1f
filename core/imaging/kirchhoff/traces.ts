/**
 * Traces as the diffraction stack reads them: filtered by |ω|, finely resampled, and summed twice. A second
 * difference over k samples then gives a triangle filter of any length.
 */
import type { Axis } from '../../data/grid';
import { clamp, coordinate } from '../../data/grid';
import type { Wavelet } from '../../data/wavelet';
import { realFft } from '../../numerics/fft';

export interface TraceOptions {
  time: Axis;
  wavelet: Wavelet;
  /** Records of a point source are turned into those of a line. */
  spreading: 'line' | 'point';
  /** The most that Q compensation may amplify, in decibels. */
  gainLimit: number;
}

export interface TraceBank {
  /** Of the resampled traces. */
  step: number;
  /** The fractional sample at which an arrival of time 0 peaks. */
  zero: number;
  /** The latest arrival that the record holds. */
  latest: number;
  /** `velocity` is that at the stations. */
  load(samples: Float32Array, velocity: number): void;
  /** The loaded trace with a decay of exp(−ω loss) undone. */
  summed(loss: number): Float64Array;
}

/** The longest half-length of a triangle, in samples. Traces have this margin at both ends. */
export const LONGEST_TRIANGLE = 255;
/** Fine enough that the nearest sample serves. */
const SAMPLES_PER_SHORTEST_PERIOD = 16;
/** Losses that differ by less than this, times the peak angular frequency, share a trace. */
const LOSS_STEP = 0.08;
const MOST_LOSS_LEVELS = 256;

export function traceBank({ time, wavelet, spreading, gainLimit }: TraceOptions): TraceBank {
  const coarse = realFft(1.2 * time.count + 16);
  const fine = realFft(
    coarse.size * Math.max(1, SAMPLES_PER_SHORTEST_PERIOD * wavelet.maxFrequency * time.step),
  );
  const step = (time.step * coarse.size) / fine.size;
  const binStep = (2 * Math.PI) / (coarse.size * time.step);
  const peak = 2 * Math.PI * wavelet.peakFrequency;
  const cut = Math.min(2.5 * Math.PI * wavelet.maxFrequency, Math.PI / time.step);
  const bins = Math.ceil(cut / binStep);
  const length = Math.ceil((time.count * time.step) / step) + 2 * LONGEST_TRIANGLE + 2;
  const mostGain = 10 ** (gainLimit / 20);

  /** Real and imaginary parts in turn, for fields that vary as exp(iωt). */
  function filterFor(loss: number): Float64Array {
    const filter = new Float64Array(2 * bins);
    for (let k = 1; k < bins; k++) {
      const omega = k * binStep;
      const band = Math.sin((Math.PI / 2) * clamp((5 * (cut - omega)) / cut, 0, 1)) ** 2;
      const summing = fine.size / coarse.size / (2 - 2 * Math.cos(omega * step));
      const gain = band * summing * Math.min(mostGain, Math.exp(omega * loss));
      // Kolsky's dispersion brings frequencies above the peak early.
      const phase =
        (-2 / Math.PI) * omega * loss * Math.log(omega / peak) - (spreading === 'point' ? Math.PI / 4 : 0);
      const size = gain * (spreading === 'point' ? Math.sqrt(omega) : omega);
      filter[2 * k] = size * Math.cos(phase);
      filter[2 * k + 1] = size * Math.sin(phase);
    }
    return filter;
  }

  const filters: Float64Array[] = [];
  const buffers: Float64Array[] = [];
  const ready = new Uint8Array(MOST_LOSS_LEVELS);
  const product = new Float64Array(2 * bins);
  let spectrum: Float64Array = product;
  return {
    step,
    zero: LONGEST_TRIANGLE + (wavelet.delay - time.origin) / step,
    latest: coordinate(time, time.count - 1) - wavelet.delay,
    load(samples, velocity) {
      const spread = (i: number): number =>
        velocity * Math.sqrt(2 * Math.PI * Math.max(0, coordinate(time, i) - wavelet.delay));
      spectrum = coarse.forward(
        spreading === 'point' ? samples.map((value, i) => value * spread(i)) : samples,
      );
      ready.fill(0);
    },
    summed(loss) {
      const level = clamp(Math.round((loss * peak) / LOSS_STEP), 0, MOST_LOSS_LEVELS - 1);
      if (ready[level]) return buffers[level];
      ready[level] = 1;
      const filter = (filters[level] ??= filterFor((level * LOSS_STEP) / peak));
      for (let k = 0; k < 2 * bins; k += 2) {
        product[k] = spectrum[k] * filter[k] - spectrum[k + 1] * filter[k + 1];
        product[k + 1] = spectrum[k] * filter[k + 1] + spectrum[k + 1] * filter[k];
      }
      const periodic = fine.inverse(product);
      const buffer = (buffers[level] ??= new Float64Array(length));
      for (let i = 0; i < length; i++) buffer[i] = periodic[(i - LONGEST_TRIANGLE) & (fine.size - 1)];
      return buffer;
    },
  };
}
