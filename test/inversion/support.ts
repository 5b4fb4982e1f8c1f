import { timeAxis } from '../../core/data/grid';
import type { Spread } from '../../core/data/survey';
import { ricker } from '../../core/data/wavelet';
import { seededRandom } from '../../core/numerics/random';
import type { Medium } from '../../core/wave/medium';
import { modelOf } from '../support/waves';

export const [NX, NZ] = [44, 36];
export const wavelet = ricker(15);
export const time = timeAxis(110, 0.004);
export const spread: Spread = {
  id: 1,
  source: { x: 133, z: 84 },
  receivers: Array.from({ length: 9 }, (_, i) => ({ x: 21 + 47 * i, z: 77 + 9 * i })),
};

export const schemeOfOrder = (order: number) => ({
  order,
  timeStep: 0.001,
  absorbing: { cells: 8, velocity: 2600, frequency: 15 },
});

/** Whole numbers, so that perturbations by powers of two are exact in single precision. */
export const velocity = modelOf(NX, NZ, 10, 10, (x, z) => Math.round(1900 + z + 90 * Math.sin(x / 60)));

/** Whole numbers too, and zero on the edges. */
export const bump = modelOf(NX, NZ, 10, 10, (x, z) =>
  Math.round(60 * Math.max(0, 1 - Math.hypot(x - 230, z - 190) / 130)),
);

export function perturbed(medium: Medium, amount: number): Medium {
  return {
    ...medium,
    velocity: { ...velocity, values: velocity.values.map((v, i) => v + amount * bump.values[i]) },
  };
}

/** The relative change of 1 / v² that the bump makes, to first order. */
export const bumpPerturbation = Float64Array.from(
  bump.values,
  (change, i) => (-2 * change) / velocity.values[i],
);

export function noise(length: number, seed: number): Float64Array {
  const random = seededRandom(seed);
  return Float64Array.from({ length }, random.normal);
}
