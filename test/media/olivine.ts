/** Orthorhombic olivine, in GPa and g/cm³, and its exact times by other means than the solver's. */
import type { Triple } from '../../core/traveltime/media/vectors';
import { inner, length, plus, unit } from '../../core/traveltime/media/vectors';

export const OLIVINE = {
  diagonal: [
    [323.7, 66.4, 71.6],
    [66.4, 197.6, 75.6],
    [71.6, 75.6, 235.1],
  ],
  shear: [64.6, 78.7, 79],
  density: 3.311,
};

/** C_ijkl a_j b_k a_l of olivine, over its density. */
function contracted(a: Triple, b: Triple): Triple {
  const { diagonal, shear, density } = OLIVINE;
  const result: Triple = [0, 0, 0];
  for (let i = 0; i < 3; i++) {
    for (let j = 0; j < 3; j++) {
      result[i] +=
        (diagonal[i][j] * a[i] * a[j] * b[j] +
          (i === j ? 0 : shear[3 - i - j] * a[j] * (a[j] * b[i] + a[i] * b[j]))) /
        density;
    }
  }
  return result;
}

/** The time of the latest plane wave: its normal is turned until its ray points at the place. */
export function olivineTime(place: Triple): number {
  if (length(place) === 0) return 0;
  const target = unit(place);
  let [normal, polarisation] = [target, target];
  for (let i = 0; i < 14; i++) {
    polarisation = unit(contracted(normal, contracted(normal, polarisation)));
    normal = unit(plus(normal, plus(target, unit(contracted(polarisation, normal)), -1), 0.7));
  }
  return inner(normal, place) / Math.sqrt(inner(polarisation, contracted(normal, polarisation)));
}

/** Voigt's matrix of orthorhombic rock. */
export function hookeOf({ diagonal, shear, density }: typeof OLIVINE) {
  const hooke = new Float64Array(36);
  diagonal.forEach((row, i) => hooke.set(row, 6 * i));
  shear.forEach((value, i) => (hooke[21 + 7 * i] = value));
  return hooke.map((value) => value / density);
}
