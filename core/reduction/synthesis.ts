/** Traces from responses on the line s = γ + iω. The damping γ keeps late arrivals from wrapping round. */
import type { Axis } from '../data/grid';
import { axisEnd, coordinate } from '../data/grid';
import type { Wavelet } from '../data/wavelet';
import type { Complex } from '../numerics/complex';
import { abs, add, complex, exp, mul, scale } from '../numerics/complex';
import type { Matrix } from '../numerics/dense';
import { multiply } from '../numerics/dense';
import type { Band } from './band';
import { matrixOfComplex } from './blocks';

/** The period of the sum over the time that is recorded. */
const PERIODS = 1.5;
/** What is left of a wave that arrives a period late. */
const WRAPPED = 0.01;
/** The band reaches this far beyond where the wavelet's spectrum falls to 1%. */
const BAND_MARGIN = 1.15;

export interface Synthesis extends Band {
  time: Axis;
  /** The wavelet's transform at each point, times the rule's weight. */
  spectrum: Complex[];
}

function laplaceTransform({ time, samples }: Wavelet, s: Complex): Complex {
  return samples.reduce(
    (sum, sample, i) => add(sum, scale(exp(scale(s, -coordinate(time, i))), sample * time.step)),
    complex(0),
  );
}

const periodOf = (wavelet: Wavelet, time: Axis): number =>
  PERIODS * (Math.max(axisEnd(time), axisEnd(wavelet.time)) - Math.min(0, wavelet.time.origin));

export const frequencyCount = (wavelet: Wavelet, time: Axis): number =>
  Math.ceil(BAND_MARGIN * wavelet.maxFrequency * periodOf(wavelet, time));

export function synthesisFor(wavelet: Wavelet, time: Axis): Synthesis {
  const period = periodOf(wavelet, time);
  const damping = -Math.log(WRAPPED) / period;
  const points = Array.from({ length: frequencyCount(wavelet, time) }, (_, k) =>
    complex(damping, (2 * Math.PI * (k + 0.5)) / period),
  );
  const spectrum = points.map((s) => scale(laplaceTransform(wavelet, s), 2 / period));
  const peak = Math.max(...spectrum.map(abs));
  return { time, points, spectrum, weights: spectrum.map((value) => abs(value) / peak) };
}

/**
 * A relative error in the traces over that in the responses, where the error is spread over the whole period and the
 * signal is strongest at `arrival`. Undoing the damping lifts late errors more than it lifts the signal.
 */
export function errorGrowth({ time, points }: Synthesis, arrival: number): number {
  const damping = points[0].re;
  const period = Math.PI / points[0].im;
  return (
    Math.sqrt(Math.expm1(2 * damping * axisEnd(time)) / (2 * damping * period)) * Math.exp(-damping * arrival)
  );
}

/** `responses` has a row for each point and a column for each trace. The traces come one after another. */
export function tracesOf({ time, points, spectrum }: Synthesis, responses: Matrix): Float32Array {
  const waves = matrixOfComplex(
    points.map((s, k) =>
      Array.from({ length: time.count }, (_, i) => mul(spectrum[k], exp(scale(s, coordinate(time, i))))),
    ),
  );
  return Float32Array.from(multiply(responses, waves, 'TN').re);
}
