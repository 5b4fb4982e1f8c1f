/**
 * The maps from traces to the data D_k = p(kτ) + p(−kτ) of a source f′ (Borcea et al., 2023, eq. 13).
 *
 * We keep everything on the solver's clock, where the three-point second difference is the exact wave operator.
 * Recorded traces are given the leapfrog's time dispersion once, in place of the paper's Fourier derivative.
 */
import type { Axis } from '../../data/grid';
import { axisEnd, coordinates } from '../../data/grid';
import type { Matrix } from '../../numerics/dense';
import { columnOf, matrixOf, multiply } from '../../numerics/dense';
import type { BandedMatrix } from '../../wave/time-transfer';
import type { Band, Pulse } from './pulse';
import { centredTimes, clockOf, filter, frequencies, halvesOf, secondDifference, waves } from './pulse';

/** From a trace of the emitted half to `samples` values of D, followed by as many of −τ² D″. */
export function foldingMatrix(pulse: Pulse, samples: number): BandedMatrix {
  const { received } = halvesOf(pulse);
  const width = received.length;
  const filters = [received, secondDifference(received, 1 / pulse.stepsPerSample).map((value) => -value)];
  const firsts = new Int32Array(2 * samples);
  const offsets = new Int32Array(2 * samples + 1);
  const weights: number[] = [];
  for (let row = 0; row < 2 * samples; row++) {
    const taps = filters[Math.floor(row / samples)];
    const delay = (row % samples) * pulse.stepsPerSample;
    firsts[row] = delay < width ? 0 : delay;
    for (let n = firsts[row]; n < delay + width; n++) {
      weights.push((taps[width - 1 + delay - n] ?? 0) + (taps[width - 1 - delay - n] ?? 0));
    }
    offsets[row + 1] = weights.length;
  }
  return { columns: clockOf(pulse, samples).count, firsts, offsets, weights: Float64Array.from(weights) };
}

/** The number of data matrices that a record holds. The leapfrog hurries high frequencies, which must be waited for. */
export function samplesIn(band: Band, pulse: Pulse, record: Axis): number {
  const hurry = Math.cos(Math.PI * band.top(1e-3) * pulse.timeStep);
  const usable = (axisEnd(record) - band.centre - band.halfLength) * hurry;
  return Math.max(0, Math.floor(usable / (pulse.stepsPerSample * pulse.timeStep)) + 1);
}

/** As `foldingMatrix`, from a recorded trace of the wavelet itself. */
export function recordFolding(band: Band, pulse: Pulse, record: Axis, samples: number): Matrix {
  const { timeStep, stepsPerSample, root } = pulse;
  const { integrations, centre, halfLength } = band;
  const interval = stepsPerSample * timeStep;
  const span = Math.max(axisEnd(record), centre) - Math.min(record.origin, centre) + samples * interval;
  const { solver, actual, weights } = frequencies(band, timeStep, span + 8 * halfLength);
  const reversed = multiply(
    waves(solver, centredTimes((root.length - 1) / 2, timeStep)),
    columnOf(root.toReversed()),
  );
  filter(reversed, 1 - integrations, (k) => {
    const recorded = actual[k] * record.step < Math.PI;
    return recorded
      ? (weights[k] * record.step * Math.sin(solver[k] * timeStep)) / actual[k] ** integrations
      : 0;
  });
  const cosines = (part: Float64Array): Matrix =>
    matrixOf(2 * samples, solver.length, (row, k) => {
      const operator = row < samples ? 1 : (actual[k] * interval) ** 2;
      return 2 * part[k] * operator * Math.cos(solver[k] * (row % samples) * interval);
    });
  const delays = coordinates(record).map((t) => t - centre);
  const { re } = multiply({ ...cosines(reversed.re), im: cosines(reversed.im).re }, waves(actual, delays));
  // Two integrations leave a pole at zero frequency. This constant makes its integral a causal one.
  const constant = integrations === 2 ? record.step * timeStep * root.reduce((sum, value) => sum + value) : 0;
  return matrixOf(
    2 * samples,
    record.count,
    (row, j) => re[row * record.count + j] + (row < samples ? constant : 0),
  );
}
