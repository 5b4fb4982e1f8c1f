/** The part of the data that a stage fits: a band of frequencies, a range of offsets and a window in time. */
import type { Axis } from '../data/grid';
import { axisEnd, clamp, coordinate, indexAt, timeAxis } from '../data/grid';
import type { Gather, Samples } from '../data/survey';
import { trace } from '../data/survey';
import type { Wavelet } from '../data/wavelet';
import type { Vector } from '../numerics/optimise/vectors';
import { fade, offsetsOf, withReceivers } from '../processing/traces';
import type { Device } from '../stencil/device';
import type { TraceFilter } from '../wave/born-timing';
import { bandedMatrix } from '../wave/born-timing';
import { downloadSignals, resampleSignals, uploadSignals } from '../wave/signals';

/** What is left out is unlimited. */
export interface Selection {
  minFrequency?: number;
  maxFrequency?: number;
  minOffset?: number;
  maxOffset?: number;
  minTime?: number;
  maxTime?: number;
  /** The times are then counted from offset / reductionVelocity. */
  reductionVelocity?: number;
}

/** Observed and modelled traces pass through the same filter, onto a coarser axis. */
export interface Passband extends TraceFilter {
  /** The samples that it reads, and those that it gives. */
  input: Axis;
  time: Axis;
  /** The frequency that dominates in the band. */
  frequency: number;
}

/** At a corner the gain is ½, and falls like an error function whose deviation is this share of the corner. */
const CORNER_WIDTH = 0.15;
const SAMPLES_PER_SHORTEST_PERIOD = 5;

/** In seconds: the deviation of the Gaussian that shortens a low-pass filter. */
function duration(corner: number): number {
  return 1 / (2 * Math.PI * CORNER_WIDTH * corner);
}

function lowPass(corner: number, t: number): number {
  const sinc = t ? Math.sin(2 * Math.PI * corner * t) / (Math.PI * t) : 2 * corner;
  return corner && sinc * Math.exp(-0.5 * (t / duration(corner)) ** 2);
}

function highCorner({ maxFrequency = Infinity }: Selection, wavelet: Wavelet, data: Axis): number {
  return Math.min(maxFrequency, wavelet.maxFrequency, 0.5 / data.step);
}

export function stopFrequency(selection: Selection, wavelet: Wavelet, data: Axis): number {
  return (1 + 2 * CORNER_WIDTH) * highCorner(selection, wavelet, data);
}

export function passbandOf(selection: Selection, wavelet: Wavelet, data: Axis): Passband {
  const { minFrequency: low = 0, maxTime = Infinity, maxOffset = Infinity } = selection;
  const high = highCorner(selection, wavelet, data);
  const frequency = clamp(wavelet.peakFrequency, low, high);
  const half = Math.min(data.count, Math.ceil((3.5 * duration(low || high)) / data.step));
  const taps = Float64Array.from({ length: 2 * half + 1 }, (_, k) => {
    const t = (k - half) * data.step;
    return data.step * (lowPass(high, t) - lowPass(low, t));
  });
  const latest = maxTime + (selection.reductionVelocity ? maxOffset / selection.reductionVelocity : 0);
  const input = { ...data, count: clamp(Math.ceil(indexAt(data, latest + 2 / frequency)), 2, data.count) };
  const every = Math.max(1, Math.floor(1 / (SAMPLES_PER_SHORTEST_PERIOD * high * data.step)));
  const time = timeAxis(Math.ceil(input.count / every), every * data.step, data.origin);
  // The record fades out, since a sudden end would ring through the filter.
  const ending = (sample: number): number =>
    fade((axisEnd(input) - coordinate(input, sample)) * wavelet.peakFrequency);
  const matrix = bandedMatrix(time.count, input.count, (row) => {
    const first = row * every - half;
    return { first, weights: taps.map((tap, k) => tap * ending(first + k)) };
  });
  return { matrix, stop: stopFrequency(selection, wavelet, data), input, time, frequency };
}

export function filtered(
  device: Device,
  { matrix }: Pick<Passband, 'matrix'>,
  samples: Samples,
  traces: number,
): Vector {
  return device.scoped(() => {
    const signals = resampleSignals(device, matrix, uploadSignals(device, samples, traces));
    return new Float64Array(downloadSignals(device, signals, traces));
  });
}

export function withinOffsets({ minOffset = 0, maxOffset = Infinity }: Selection, offset: number): boolean {
  return offset >= minOffset && offset <= maxOffset;
}

/** Those within the range of offsets, less the dead ones, which would ask the model for silence. */
export function selectedReceivers(gather: Gather, selection: Selection): number[] {
  return offsetsOf(gather).flatMap((offset, r) =>
    withinOffsets(selection, offset) && trace(gather, r).some((value) => value !== 0) ? [r] : [],
  );
}

export function selectedTraces(gather: Gather, selection: Selection): Gather {
  return withReceivers(gather, selectedReceivers(gather, selection));
}
