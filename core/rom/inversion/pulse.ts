/**
 * The probing pulse f = a ⋆ a, whose spectrum cannot be negative (Borcea et al., 2023, eq. 34), on the solver's clock.
 * The root a is the wavelet, integrated to widen its band downwards.
 */
import { clamp, coordinate, coordinates, timeAxis } from '../../data/grid';
import { largestMagnitude } from '../../data/statistics';
import type { Wavelet } from '../../data/wavelet';
import { spectrumOf } from '../../data/wavelet';
import type { ComplexMatrix, Matrix } from '../../numerics/dense';
import { columnOf, matrixOf, multiply } from '../../numerics/dense';
import { magnitudes, realFft } from '../../numerics/fft';
import type { Clock } from '../../wave/time-transfer';

/** What the wavelet allows, whatever the solver. Frequencies are those of the pulse's spectrum. */
export interface Band {
  wavelet: Wavelet;
  integrations: number;
  /** The root lies within `halfLength` of the time `centre`. */
  centre: number;
  halfLength: number;
  peak: number;
  /** The highest frequency at which the spectrum reaches a share of its peak. */
  top(share: number): number;
}

export interface Pulse {
  timeStep: number;
  /** Time steps in τ, and between the stored levels of a wavefield. */
  stepsPerSample: number;
  stepsPerFrame: number;
  /** The root, from −half to +half time steps. */
  root: Float64Array;
}

function integrated(samples: Float64Array): Float64Array {
  let sum = 0;
  return samples.map((value) => (sum += value));
}

/** Integrates up to `most` times, while the wavelet still dies away. */
export function bandOf(wavelet: Wavelet, most: number): Band {
  const { time } = wavelet;
  let root = wavelet.samples;
  let integrations = 0;
  for (; integrations < most; integrations++) {
    const next = integrated(root);
    if (Math.abs(next[next.length - 1]) > 1e-4 * largestMagnitude(next)) break;
    root = next;
  }
  const audible = 1e-6 * largestMagnitude(wavelet.samples);
  const first = coordinate(
    time,
    wavelet.samples.findIndex((value) => Math.abs(value) > audible),
  );
  const last = coordinate(
    time,
    wavelet.samples.findLastIndex((value) => Math.abs(value) > audible),
  );
  const { frequency, amplitude } = spectrumOf(root, time.step);
  return {
    wavelet,
    integrations,
    centre: (first + last) / 2,
    halfLength: 0.6 * (last - first) + time.step,
    peak: coordinate(frequency, amplitude.indexOf(1)),
    top: (share) =>
      coordinate(
        frequency,
        amplitude.findLastIndex((value) => value ** 2 >= share),
      ),
  };
}

/** τ, at which the pulse's spectrum has fallen as far as in the paper. Finer samples make the mass matrix nearly singular. */
export function naturalInterval(band: Band): number {
  return Number((0.5 / band.top(0.3)).toPrecision(3));
}

/** 1 up to `from`, falling smoothly to 0 at 1. */
function taper(u: number, from: number): number {
  return Math.cos((Math.PI / 2) * clamp((Math.abs(u) - from) / (1 - from), 0, 1)) ** 4;
}

/** Midpoints of the solver's angular frequencies, the true ones that they behave as, and their quadrature weights. */
export function frequencies(
  { wavelet }: Band,
  timeStep: number,
  period: number,
): { solver: number[]; actual: number[]; weights: number[] } {
  const step = (2 * Math.PI) / period;
  const end = Math.PI * Math.min(4 * wavelet.maxFrequency, 1 / wavelet.time.step, 1 / timeStep);
  const solver = Array.from({ length: Math.floor(end / step) }, (_, k) => (k + 0.5) * step);
  const actual = solver.map((omega) => (2 / timeStep) * Math.sin((omega * timeStep) / 2));
  return { solver, actual, weights: solver.map((omega) => (taper(omega / end, 0.6) * step) / Math.PI) };
}

/** exp(−iωt), with a row for each frequency. */
export function waves(omegas: number[], times: number[]): ComplexMatrix {
  const part = (f: (angle: number) => number): Matrix =>
    matrixOf(omegas.length, times.length, (k, j) => f(-omegas[k] * times[j]));
  return { ...part(Math.cos), im: part(Math.sin).re };
}

/** Multiplies each row k by factor(k) · i^turns. */
export function filter(
  { rows, columns, re, im }: ComplexMatrix,
  turns: number,
  factor: (k: number) => number,
): void {
  const [cos, sin] = [
    Math.round(Math.cos((turns * Math.PI) / 2)),
    Math.round(Math.sin((turns * Math.PI) / 2)),
  ];
  for (let k = 0; k < rows; k++) {
    const gain = factor(k);
    for (let at = k * columns; at < (k + 1) * columns; at++) {
      const real = re[at];
      re[at] = gain * (cos * real - sin * im[at]);
      im[at] = gain * (cos * im[at] + sin * real);
    }
  }
}

export const centredTimes = (half: number, step: number): number[] =>
  coordinates(timeAxis(2 * half + 1, step, -half * step));

/** The largest time step up to `longestStep` that divides τ, and the root on it. */
export function pulseOf(band: Band, interval: number, longestStep: number): Pulse {
  const { wavelet, integrations, centre, halfLength } = band;
  // Products of two wavefields are summed over frames, which is exact while the frames sample the root's band.
  const frames = Math.ceil(2 * interval * Math.min(band.top(1e-6), 1.5 * wavelet.maxFrequency));
  const stepsPerFrame = Math.ceil(interval / frames / longestStep - 1e-9);
  const stepsPerSample = frames * stepsPerFrame;
  const timeStep = interval / stepsPerSample;
  const times = centredTimes(Math.ceil(halfLength / timeStep), timeStep);
  const { solver, actual, weights } = frequencies(band, timeStep, 16 * halfLength);
  const delays = coordinates(wavelet.time).map((t) => t - centre);
  const spectrum = multiply(waves(actual, delays), columnOf(wavelet.samples));
  filter(spectrum, -integrations, (k) => (weights[k] * wavelet.time.step) / actual[k] ** integrations);
  const root = multiply(waves(solver, times), spectrum, 'HN').re.map(
    (value, n) => value * taper(times[n] / halfLength, 0.8),
  );
  return { timeStep, stepsPerSample, stepsPerFrame, root };
}

/** Room at each end of the root for the differences that are taken of it. */
const PADDING = 3;

/** The steps from the start of the solver's clock to time zero. */
export function leadSteps({ root, stepsPerFrame }: Pulse): number {
  return stepsPerFrame * Math.ceil(((root.length - 1) / 2 + PADDING) / stepsPerFrame);
}

/** The clock on which the first `samples` data matrices are made. */
export function clockOf(pulse: Pulse, samples: number): Clock {
  const lead = leadSteps(pulse);
  const count = 2 * lead + (samples - 1) * pulse.stepsPerSample + 1;
  return { ...timeAxis(count, pulse.timeStep, -lead * pulse.timeStep), anchor: 0 };
}

export const firstDifference = (signal: Float64Array, step: number): Float64Array =>
  signal.map((_, n) => ((signal[n + 1] ?? 0) - (signal[n - 1] ?? 0)) / (2 * step));

export const secondDifference = (signal: Float64Array, step: number): Float64Array =>
  signal.map((value, n) => ((signal[n + 1] ?? 0) - 2 * value + (signal[n - 1] ?? 0)) / step ** 2);

/** The source f′ is the convolution of two halves: one is emitted, and the other filters what is received. */
export function halvesOf(pulse: Pulse): { emitted: Float64Array; received: Float64Array } {
  const lead = leadSteps(pulse);
  const emitted = new Float64Array(2 * lead + 1);
  emitted.set(pulse.root, lead - (pulse.root.length - 1) / 2);
  const received = firstDifference(emitted.toReversed(), pulse.timeStep).map(
    (value) => value * pulse.timeStep,
  );
  return { emitted, received };
}

/** The symmetric signal with the root's amplitude spectrum, on the samples of `halvesOf`. */
export function zeroPhaseRoot(pulse: Pulse): Float64Array {
  const { emitted } = halvesOf(pulse);
  const fft = realFft(8 * emitted.length);
  const amplitudes = magnitudes(fft.forward(emitted));
  const wrapped = fft.inverse(
    Float64Array.from({ length: 2 * amplitudes.length }, (_, i) => (i % 2 ? 0 : amplitudes[i / 2])),
  );
  const lead = leadSteps(pulse);
  return emitted.map((_, n) => wrapped[Math.abs(n - lead)] * Number(Math.abs(n - lead) < lead));
}
