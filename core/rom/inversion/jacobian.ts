/**
 * The derivative of the data with respect to every basis function, by reciprocity: the change in the trace from
 * sensor s to sensor r is the convolution of their two fields, weighted by the change in the medium.
 * It takes three simulations a sensor, however large the basis.
 */
import type { Matrix } from '../../numerics/dense';
import { zeros } from '../../numerics/dense';
import { ADD_PRODUCT } from '../../stencil/common-kernels';
import type { Device } from '../../stencil/device';
import type { View } from '../../stencil/view';
import { viewFrom, wholeVectors } from '../../stencil/view';
import type { Basis } from '../basis';
import { basisSize, projectOnBasis } from '../basis';
import type { ArrayData } from './data';
import { halvesOf, leadSteps, secondDifference } from './pulse';
import type { History, Trial } from './response';
import { allocateHistory, bornFactors, openSensor, recordHistory } from './response';

/** Nodes convolved at a time, so that their histories stay in the cache. */
const CHUNK = 256;

/** Column k of `sums` becomes (first ∗ second)(kτ) + (first ∗ second)(−kτ). */
function foldedConvolution(
  device: Device,
  { experiment: { pulse }, samples }: Trial,
  [first, second]: History[],
  sums: View,
): void {
  const { stride } = sums;
  const zero = (2 * leadSteps(pulse)) / pulse.stepsPerFrame;
  const terms = [1, -1].flatMap((sign) =>
    Array.from({ length: samples }, (_, k) => ({
      k,
      last: zero + (sign * k * pulse.stepsPerSample) / pulse.stepsPerFrame,
    })),
  );
  const calls = terms
    .filter(({ last }) => last >= 0)
    .map(({ k, last }) => {
      const to = { ...viewFrom(sums, k, 0), stride: 0 };
      const b = { ...viewFrom(second.view, last, 0), stride: -stride };
      return { call: device.bind(ADD_PRODUCT, { to, a: first.view, b }), frames: last + 1 };
    });
  sums.values.fill(0);
  for (let z0 = 0; z0 < stride; z0 += CHUNK) {
    for (const { call, frames } of calls)
      device.enqueue(call, { x0: 0, x1: frames, z0, z1: Math.min(stride, z0 + CHUNK) });
  }
  device.flush();
}

/** Returns the change in the data for each basis function. The curvatures are left empty unless they are wanted. */
export function dataJacobian(
  device: Device,
  trial: Trial,
  basis: Basis,
  withCurvatures: boolean,
): ArrayData[] {
  const { experiment, velocity, samples } = trial;
  const { pulse, sensors } = experiment;
  const count = sensors.length;
  const { emitted, received } = halvesOf(pulse);
  const acceleration = secondDifference(emitted, pulse.timeStep);
  const curved = secondDifference(acceleration, 1 / pulse.stepsPerSample).map((value) => -value);
  const kinds = [
    { name: 'values', signal: acceleration } as const,
    ...(withCurvatures ? [{ name: 'curvatures', signal: curved } as const] : []),
  ];
  const empty = (length: number): Matrix[] => Array.from({ length }, () => zeros(count, count));
  const changes = Array.from({ length: basisSize(basis) }, () => ({
    values: empty(samples),
    curvatures: empty(withCurvatures ? samples : 0),
  }));
  const factors = bornFactors(trial);
  const [nx, nz] = [velocity.x.count, velocity.z.count];
  const padded = wholeVectors(nz);
  const sensitivity = new Float64Array(samples * nx * nz);

  device.scoped(() => {
    const fill = (sensor: number, signal: Float64Array, history: History): History => {
      device.scoped(() => recordHistory(openSensor(device, trial, sensor), signal, history));
      return history;
    };
    const listening = sensors.map((_, r) => fill(r, received, allocateHistory(device, trial)));
    const emitting = allocateHistory(device, trial);
    const sums = device.uninitialised(samples * nx * padded, nx * padded);
    for (let s = 0; s < count; s++) {
      for (const { name, signal } of kinds) {
        fill(s, signal, emitting);
        for (let r = s; r < count; r++) {
          foldedConvolution(device, trial, [emitting, listening[r]], sums);
          const { values } = sums;
          for (let line = 0; line < samples * nx; line++) {
            const node = (line % nx) * nz;
            for (let z = 0; z < nz; z++)
              sensitivity[line * nz + z] = values[line * padded + z] * factors[node + z];
          }
          const projected = projectOnBasis(basis, sensitivity);
          changes.forEach((change, l) =>
            change[name].forEach(
              ({ re }, k) => (re[s * count + r] = re[r * count + s] = projected[k * changes.length + l]),
            ),
          );
        }
      }
    }
  });
  return changes;
}
