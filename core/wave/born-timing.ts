/** What Born modelling and its adjoint need in time, beyond plain modelling. */
import type { Axis } from '../data/grid';
import type { Wavelet } from '../data/wavelet';
import type { Timing } from './shot';
import { modellingTiming } from './shot';
import type { BandedMatrix } from './time-transfer';
import { recordingBand, transposedMatrix } from './time-transfer';

export interface BornTiming extends Timing {
  /** Samples the second difference of a field, and its transpose. */
  scattering: BandedMatrix;
  injection: BandedMatrix;
  /** The fields meet at every so many time levels. At 1 the derivative is exact; the adjoint always is. */
  interval: number;
}

/** A banded matrix from its rows, each of which is cut to the columns that exist. */
export function bandedMatrix(
  rows: number,
  columns: number,
  row: (index: number) => { first: number; weights: Float64Array },
): BandedMatrix {
  const firsts = new Int32Array(rows);
  const offsets = new Int32Array(rows + 1);
  const parts = Array.from({ length: rows }, (_, i) => {
    const { first, weights } = row(i);
    firsts[i] = Math.min(columns, Math.max(0, first));
    const kept = weights.subarray(Math.max(0, -first), Math.max(0, columns - first));
    offsets[i + 1] = offsets[i] + kept.length;
    return kept;
  });
  const weights = new Float64Array(offsets[rows]);
  parts.forEach((part, i) => weights.set(part, offsets[i]));
  return { columns, firsts, offsets, weights };
}

function product(a: BandedMatrix, b: BandedMatrix): BandedMatrix {
  return bandedMatrix(a.firsts.length, b.columns, (row) => {
    const sums = new Float64Array(b.columns);
    let [first, end] = [b.columns, 0];
    for (let at = a.offsets[row], inner = a.firsts[row]; at < a.offsets[row + 1]; at++, inner++) {
      const shift = b.firsts[inner] - b.offsets[inner];
      for (let k = b.offsets[inner]; k < b.offsets[inner + 1]; k++)
        sums[shift + k] += a.weights[at] * b.weights[k];
      first = Math.min(first, b.firsts[inner]);
      end = Math.max(end, shift + b.offsets[inner + 1]);
    }
    return { first, weights: sums.slice(first, end) };
  });
}

/** A filter that the traces pass through, and the frequency above which it leaves nothing that matters. */
export interface TraceFilter {
  matrix: BandedMatrix;
  stop: number;
}

/** A sum over time is unchanged by thinning, as long as no frequency of the product aliases to zero. */
export function bornInterval(wavelet: Wavelet, stop: number, timeStep: number): number {
  return Math.max(1, Math.floor(1 / ((wavelet.maxFrequency + stop) * timeStep)));
}

/** For traces on the axis `data`, or for what a filter makes of them. */
export function bornTiming(wavelet: Wavelet, data: Axis, timeStep: number, filter?: TraceFilter): BornTiming {
  const plain = modellingTiming(wavelet, data, timeStep);
  // The second difference at the last level that is sampled reads one more.
  const count = plain.clock.count + 1;
  const sampling = { ...(filter ? product(filter.matrix, plain.sampling) : plain.sampling), columns: count };
  const stencil = Float64Array.of(1, -2, 1);
  const scattering = product(
    sampling,
    bandedMatrix(count, count, (n) => ({ first: n - 1, weights: stencil })),
  );
  const stop = Math.min(recordingBand(wavelet, data, timeStep).stop, filter?.stop ?? Infinity);
  return {
    clock: { ...plain.clock, count },
    source: plain.source,
    sampling,
    scattering,
    injection: transposedMatrix(scattering),
    interval: bornInterval(wavelet, stop, timeStep),
  };
}
