/** Traces on a device, where all stations' values at one time lie together. */
import type { Samples } from '../data/survey';
import type { Device } from '../stencil/device';
import { assign, field, kernel, profile } from '../stencil/expression';
import { formula } from '../stencil/formula';
import type { View } from '../stencil/view';
import { boxOf, viewFrom } from '../stencil/view';
import type { BandedMatrix } from './time-transfer';

const total = field('total');
const WEIGHTED_SUM = kernel(
  'weightedSum',
  assign(total, formula`${total} + ${profile('weight')} * ${field('term')}`),
);

/** `traces` holds each station's samples in turn. */
export function uploadSignals(device: Device, traces: Samples, stations: number, scale = 1): View {
  const length = traces.length / stations;
  const signals = device.field(length, stations);
  const { values, stride } = signals;
  for (let station = 0; station < stations; station++) {
    for (let i = 0; i < length; i++) values[i * stride + station] = scale * traces[station * length + i];
  }
  return signals;
}

export function downloadSignals(device: Device, { values, stride }: View, stations: number): Samples {
  device.flush();
  const length = values.length / stride;
  const traces =
    device.precision === 'f32' ? new Float32Array(stations * length) : new Float64Array(stations * length);
  for (let station = 0; station < stations; station++) {
    for (let i = 0; i < length; i++) traces[station * length + i] = values[i * stride + station];
  }
  return traces;
}

/** Multiplies each station's signal by a matrix. */
export function resampleSignals(device: Device, matrix: BandedMatrix, signals: View): View {
  const { firsts, offsets } = matrix;
  const result = device.field(firsts.length, signals.stride);
  const weights = device.uninitialised(matrix.weights.length, 1);
  weights.values.set(matrix.weights);
  for (let row = 0; row < firsts.length; row++) {
    device.run(WEIGHTED_SUM, boxOf(offsets[row + 1] - offsets[row], signals.stride), {
      total: { ...viewFrom(result, row, 0), stride: 0 },
      weight: viewFrom(weights, offsets[row], 0),
      term: viewFrom(signals, firsts[row], 0),
    });
  }
  return result;
}
