import type { Range } from './grid';

export { dot } from '../numerics/optimise/vectors';

/** The least and greatest finite values; [Infinity, -Infinity] where there is none. */
export function extent(values: ArrayLike<number>): Range {
  let low = Infinity;
  let high = -Infinity;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value < low && value > -Infinity) low = value;
    if (value > high && value < Infinity) high = value;
  }
  return [low, high];
}

export function largestMagnitude(values: ArrayLike<number>): number {
  const [low, high] = extent(values);
  return low > high ? 0 : Math.max(-low, high);
}

export function median(values: ArrayLike<number>): number {
  const sorted = Float64Array.from(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Pearson's correlation over the places where both are finite; 0 where either is constant. */
export function correlation(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let count = 0;
  let meanA = 0;
  let meanB = 0;
  let varianceA = 0;
  let varianceB = 0;
  let covariance = 0;
  for (let i = 0; i < a.length; i++) {
    if (!Number.isFinite(a[i] + b[i])) continue;
    count++;
    const stepA = a[i] - meanA;
    const stepB = b[i] - meanB;
    meanA += stepA / count;
    meanB += stepB / count;
    varianceA += stepA * (a[i] - meanA);
    varianceB += stepB * (b[i] - meanB);
    covariance += stepA * (b[i] - meanB);
  }
  return varianceA > 0 && varianceB > 0 ? covariance / Math.sqrt(varianceA * varianceB) : 0;
}

/** The index of the first NaN or infinity, or -1. */
export function firstNonFinite(values: ArrayLike<number>): number {
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i])) return i;
  }
  return -1;
}
