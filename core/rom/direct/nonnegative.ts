/** Least squares with no negative unknown, by the active-set method. */
import type { Matrix } from '../../numerics/dense';
import { columnOf, leastSquares, multiply, selectColumns, subtract } from '../../numerics/dense';

export function nonnegativeLeastSquares(system: Matrix, target: Float64Array): Float64Array {
  const x = new Float64Array(system.columns);
  const slopes = (): Float64Array =>
    multiply(system, subtract(columnOf(target), multiply(system, columnOf(x))), 'TN').re;
  const tolerance = 1e-12 * Math.max(...slopes().map(Math.abs));
  let free: number[] = [];
  for (let round = 0; round < 3 * x.length; round++) {
    const gains = slopes().map((slope, j) => (free.includes(j) ? 0 : slope));
    const best = Math.max(...gains);
    if (best <= tolerance) break;
    free.push(gains.indexOf(best));
    for (let step = 0; step < 1 && free.length;) {
      const trial = leastSquares(selectColumns(system, free), columnOf(target)).re;
      const reach = free.map((j, i) => (trial[i] < 0 ? x[j] / (x[j] - trial[i]) : Infinity));
      step = Math.min(1, ...reach);
      free.forEach((j, i) => (x[j] = reach[i] === step ? 0 : x[j] + step * (trial[i] - x[j])));
      free = free.filter((j) => x[j] > 0);
    }
  }
  return x;
}
