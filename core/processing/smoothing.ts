import type { Grid } from '../data/grid';
import { transposed } from '../data/grid';

/** Blurs runs of `length` values with a Gaussian of `sigma` samples, whose weights sum to one inside a run. */
function blurRuns(values: Float32Array, length: number, sigma: number): Float32Array {
  if (!(sigma > 0)) return values;
  const reach = Math.min(length - 1, Math.ceil(3 * sigma));
  const weights = Float64Array.from({ length: 2 * reach + 1 }, (_, k) =>
    Math.exp(-0.5 * ((k - reach) / sigma) ** 2),
  );
  const blurred = new Float32Array(values.length);
  for (let start = 0; start < values.length; start += length) {
    for (let i = 0; i < length; i++) {
      let sum = 0;
      let total = 0;
      for (let j = Math.max(0, i - reach), end = Math.min(length - 1, i + reach); j <= end; j++) {
        sum += weights[j - i + reach] * values[start + j];
        total += weights[j - i + reach];
      }
      blurred[start + i] = sum / total;
    }
  }
  return blurred;
}

/** A Gaussian blur. The lengths are standard deviations, in the axes' units. */
export function smoothed({ x, z, values }: Grid, lengthX: number, lengthZ = lengthX): Grid {
  const down = blurRuns(values, z.count, lengthZ / z.step);
  const across = blurRuns(transposed(down, x.count, z.count), x.count, lengthX / x.step);
  return { x, z, values: transposed(across, z.count, x.count) };
}

/** Smooths slowness, which keeps traveltimes. */
export function smoothedVelocity(velocity: Grid, lengthX: number, lengthZ = lengthX): Grid {
  const inverse = (grid: Grid): Grid => ({ ...grid, values: grid.values.map((value) => 1 / value) });
  return inverse(smoothed(inverse(velocity), lengthX, lengthZ));
}
