import type { Grid, Point } from '../../core/data/grid';
import { depthAxis, distanceAxis, gridFrom } from '../../core/data/grid';
import { rickerAt } from '../../core/data/wavelet';
import { chooseBackend, openDevice } from '../../core/stencil/device';
import type { Precision } from '../../core/stencil/lowering';
import type { Scheme } from '../../core/wave/medium';

/** A device on the best back end that this machine has. */
export async function testDevice(precision: Precision = 'f32') {
  return openDevice({ backend: (await chooseBackend()).backend, precision });
}

export function modelOf(
  nx: number,
  nz: number,
  dx: number,
  dz: number,
  value: (x: number, z: number) => number,
): Grid {
  return gridFrom({ x: distanceAxis(nx, dx), z: depthAxis(nz, dz) }, value);
}

export function schemeOf(order: number, timeStep: number, velocity: number, frequency: number): Scheme {
  return { order, timeStep, absorbing: { cells: 20, velocity, frequency } };
}

/** A Ricker wavelet convolved with the 2D Green's function H(t − r/v) / (2π √(t² − r²/v²)). */
export function analyticTrace(
  a: Point,
  b: Point,
  velocity: number,
  frequency: number,
  delay: number,
  times: number[],
) {
  const arrival = Math.hypot(a.x - b.x, a.z - b.z) / velocity;
  const du = 0.002;
  return times.map((t) => {
    // With τ = arrival × cosh u the singularity vanishes.
    let sum = 0;
    for (let u = du / 2; arrival * Math.cosh(u) < t + 2 / frequency; u += du) {
      sum += rickerAt(frequency, t - delay - arrival * Math.cosh(u));
    }
    return (sum * du) / (2 * Math.PI);
  });
}

/** The norm of the difference, over the norm of what was expected. */
export function relativeError(actual: ArrayLike<number>, expected: ArrayLike<number>): number {
  if (actual.length !== expected.length) throw new Error(`${actual.length} values, not ${expected.length}`);
  let difference = 0;
  let norm = 0;
  for (let i = 0; i < expected.length; i++) {
    difference += (actual[i] - expected[i]) ** 2;
    norm += expected[i] ** 2;
  }
  return Math.sqrt(difference / norm);
}
