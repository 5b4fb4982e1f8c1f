/** The papers' linear systems, for the quick tests and the validation. */
import { depthAxis, distanceAxis } from '../../core/data/grid';
import type { Matrix } from '../../core/numerics/dense';
import { matrixOf } from '../../core/numerics/dense';
import { diagonalSparse } from '../../core/numerics/sparse/matrix';
import { convectionDiffusion } from '../../core/reduction/operators';
import { linearSystem } from '../../core/reduction/state-space';

export const ones = (size: number, value = 1): Matrix => matrixOf(1, size, () => value);

export const diagonalSystem = (rates: number[]) =>
  linearSystem({
    a: diagonalSparse({ re: Float64Array.from(rates, (rate) => -rate) }),
    b: ones(rates.length),
  });

/** The operator of Druskin, Simoncini and Zaslavsky (2010) on the unit square, times h², with the flow as corrected. */
export function paperOperator(count: number, exponent: number) {
  const step = 1 / (count + 1);
  const a = convectionDiffusion(
    { x: distanceAxis(count, step, step), z: depthAxis(count, step, step) },
    { x: (x, y) => Math.exp(-exponent * x * y), z: (x, y) => Math.exp(exponent * x * y) },
    { x: (x, y) => 10 * (x + y), z: () => 0 },
  );
  return { a: { ...a, re: a.re.map((value) => value * step ** 2) }, b: ones(count ** 2, 1 / count) };
}
