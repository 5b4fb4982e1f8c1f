/**
 * Band-limited resampling between the solver's time levels and the data's samples. It also removes the
 * leapfrog's time dispersion: the solver's frequency ω behaves as the true (2 / dt) sin(ω dt / 2)
 * (Koene et al., 2018), so large time steps cost no accuracy.
 */
import type { Axis } from '../data/grid';
import { axisEnd, coordinate, indexAt, timeAxis } from '../data/grid';
import type { Wavelet } from '../data/wavelet';
import { realFft } from '../numerics/fft';

/** Frequencies up to `pass` are kept, and those from `stop` on are removed. */
export interface Band {
  pass: number;
  stop: number;
}

/** The solver's time levels. Its time and true time agree at `anchor`, the wavelet's peak. */
export interface Clock extends Axis {
  anchor: number;
}

/** A matrix whose row i holds `weights[offsets[i]…offsets[i + 1]]`, from column `firsts[i]` on. */
export interface BandedMatrix {
  columns: number;
  firsts: Int32Array;
  offsets: Int32Array;
  weights: Float64Array;
}

/** Between pass and stop the gain falls like an error function, over this many standard deviations. */
const EDGE_DEVIATIONS = 7;

function gainAt({ pass, stop }: Band, frequency: number): number {
  const u = (EDGE_DEVIATIONS * (frequency - (pass + stop) / 2)) / (stop - pass);
  return 1 / (1 + Math.exp(1.5976 * u + 0.070566 * u ** 3));
}

/** Beyond this time the filter's response is below 0.1% of the ideal low-pass's. */
export function halfLength({ pass, stop }: Band): number {
  return (0.6 * EDGE_DEVIATIONS) / (stop - pass);
}

/** Time levels from the wavelet's start until `tail` after the data's end. */
export function clockFor(wavelet: Wavelet, data: Axis, timeStep: number, tail = 0): Clock {
  const { origin } = wavelet.time;
  const count = Math.max(2, Math.ceil((axisEnd(data) + tail - origin) / timeStep) + 1);
  return { ...timeAxis(count, timeStep, origin), anchor: wavelet.delay };
}

function trueFrequency(solverFrequency: number, timeStep: number): number {
  return Math.sin(Math.PI * solverFrequency * timeStep) / (Math.PI * timeStep);
}

/** The wavelet at the solver's levels, distorted so that the leapfrog's own distortion undoes it. */
export function solverWavelet(wavelet: Wavelet, clock: Clock): Float64Array {
  const { time, samples, maxFrequency } = wavelet;
  const length = Math.min(clock.count, Math.ceil((1.25 * (axisEnd(time) - clock.origin)) / clock.step) + 1);
  const fft = realFft(2 * Math.max(length, (axisEnd(time) - clock.origin) / clock.step));
  const stop = Math.min(3 * maxFrequency, 0.5 / time.step);
  const band = { pass: Math.min(2 * maxFrequency, 0.9 * stop), stop };
  const spectrum = new Float64Array(fft.size + 2);
  for (let k = 0; k < fft.size / 2; k++) {
    const solverFrequency = k / (fft.size * clock.step);
    const frequency = trueFrequency(solverFrequency, clock.step);
    if (frequency > stop) break;
    const gain = (gainAt(band, frequency) * time.step) / clock.step;
    const delay = solverFrequency * (clock.anchor - clock.origin);
    for (let j = 0; j < time.count; j++) {
      const phase = -2 * Math.PI * (frequency * (coordinate(time, j) - clock.anchor) + delay);
      spectrum[2 * k] += gain * samples[j] * Math.cos(phase);
      spectrum[2 * k + 1] += gain * samples[j] * Math.sin(phase);
    }
  }
  return fft.inverse(spectrum).slice(0, length);
}

/** The matrix that takes the solver's levels to the data's samples; of their time derivative, if asked. */
export function samplingMatrix(clock: Clock, data: Axis, band: Band, derivative = false): BandedMatrix {
  const half = halfLength(band) / clock.step;
  // A frequency at the band's edge arrives earlier on the solver's clock, by this fraction of its time.
  const advance = 1 - Math.sqrt(1 - Math.min(0.99, Math.PI * band.stop * clock.step) ** 2);
  const firsts = new Int32Array(data.count);
  const offsets = new Int32Array(data.count + 1);
  let widest = 1;
  for (let j = 0; j < data.count; j++) {
    const centre = indexAt(clock, coordinate(data, j));
    const shift = (-advance * (coordinate(data, j) - clock.anchor)) / clock.step;
    const first = Math.floor(centre + Math.min(0, shift) - half);
    const end = Math.ceil(centre + Math.max(0, shift) + half) + 1;
    widest = Math.max(widest, end - first);
    firsts[j] = Math.min(clock.count, Math.max(0, first));
    offsets[j + 1] = offsets[j] + Math.max(0, Math.min(clock.count, end) - firsts[j]);
  }

  const fft = realFft(1.25 * widest);
  const weights = new Float64Array(offsets[data.count]);
  const spectrum = new Float64Array(fft.size + 2);
  for (let j = 0; j < data.count; j++) {
    if (offsets[j + 1] === offsets[j]) continue;
    const start = coordinate(clock, firsts[j]) - clock.anchor;
    for (let k = 0; k < fft.size / 2; k++) {
      const solverFrequency = k / (fft.size * clock.step);
      const frequency = trueFrequency(solverFrequency, clock.step);
      if (frequency > 1.1 * band.stop) break;
      const stretch = Math.cos(Math.PI * solverFrequency * clock.step);
      const gain = gainAt(band, frequency) * stretch * (derivative ? 2 * Math.PI * frequency : 1);
      const cycles = solverFrequency * start - frequency * (coordinate(data, j) - clock.anchor);
      const phase = 2 * Math.PI * (cycles - (derivative ? 0.25 : 0));
      spectrum[2 * k] = gain * Math.cos(phase);
      spectrum[2 * k + 1] = gain * Math.sin(phase);
    }
    weights.set(fft.inverse(spectrum).subarray(0, offsets[j + 1] - offsets[j]), offsets[j]);
  }
  return { columns: clock.count, firsts, offsets, weights };
}

export function transposedMatrix({ columns, firsts, offsets, weights }: BandedMatrix): BandedMatrix {
  const rows = firsts.length;
  const lowest = new Int32Array(columns).fill(rows);
  const ends = new Int32Array(columns);
  const eachEntry = (visit: (row: number, column: number, at: number) => void): void => {
    for (let row = 0; row < rows; row++) {
      for (let at = offsets[row]; at < offsets[row + 1]; at++)
        visit(row, firsts[row] + at - offsets[row], at);
    }
  };
  eachEntry((row, column) => {
    lowest[column] = Math.min(lowest[column], row);
    ends[column] = row + 1;
  });
  const starts = new Int32Array(columns + 1);
  for (let i = 0; i < columns; i++) starts[i + 1] = starts[i] + Math.max(0, ends[i] - lowest[i]);
  const values = new Float64Array(starts[columns]);
  eachEntry((row, column, at) => (values[starts[column] + row - lowest[column]] = weights[at]));
  return { columns: rows, firsts: lowest, offsets: starts, weights: values };
}

/** The band in which traces are recorded: the wavelet's, or as much of it as their sampling holds unaliased. */
export function recordingBand({ maxFrequency }: Wavelet, data: Axis, timeStep: number): Band {
  const unaliased = Math.max(0.5 / data.step, 1 / data.step - 1.25 * maxFrequency);
  const stop = Math.min(2.25 * maxFrequency, unaliased, 0.28 / timeStep);
  return { pass: Math.min(1.25 * maxFrequency, 0.7 * stop), stop };
}
