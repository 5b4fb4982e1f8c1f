import type { Matrix } from '../../numerics/dense';
import { add, hermitianPart, matrixOf, multiply, zeros } from '../../numerics/dense';
import { addScaled } from '../../numerics/optimise/vectors';
import type { SensorArray } from './array';
import type { Term } from './line';

/** The response of colocated sensors, folded in time and sampled every τ: one square matrix for each sample. */
export interface ArrayData {
  /** D_k, from which the mass matrix is made. */
  values: Matrix[];
  /** −τ² D″_k, from which the stiffness matrix is made. */
  curvatures: Matrix[];
}

/** `traces` holds, for each source, each receiver's values and then its curvatures. The result is made reciprocal. */
export function dataOf(traces: ArrayLike<number>[]): ArrayData {
  const sensors = traces.length;
  const length = traces[0].length / sensors;
  const matrices = Array.from({ length }, (_, k) =>
    hermitianPart(matrixOf(sensors, sensors, (source, receiver) => traces[source][receiver * length + k])),
  );
  return { values: matrices.slice(0, length / 2), curvatures: matrices.slice(length / 2) };
}

/** The inverse of `dataOf`, and its transpose, for one source. */
export function tracesOf({ values, curvatures }: ArrayData, source: number): Float64Array {
  const matrices = [...values, ...curvatures];
  const sensors = values[0].rows;
  return matrixOf(
    sensors,
    matrices.length,
    (r, k) => (matrices[k].re[source * sensors + r] + matrices[k].re[r * sensors + source]) / 2,
  ).re;
}

/** a + factor × b. */
export function addData(a: ArrayData, b: ArrayData, factor = 1): ArrayData {
  const sum = (name: keyof ArrayData): Matrix[] =>
    a[name].map((matrix, k) => add(matrix, b[name][k], factor));
  return { values: sum('values'), curvatures: sum('curvatures') };
}

export function firstSamples({ values, curvatures }: ArrayData, samples: number): ArrayData {
  return { values: values.slice(0, samples), curvatures: curvatures.slice(0, samples) };
}

/** The array's response, and a sample of its noise, from traces that `folding` takes to values and curvatures. */
export function foldedArray(
  { responses, noise }: SensorArray,
  folding: Matrix,
  traceOf: (term: Term) => ArrayLike<number>,
): { response: ArrayData; noise: ArrayData } {
  const { columns } = folding;
  function fold(sums: Term[][]): Float64Array {
    const traces = zeros(sums.length, columns);
    sums.forEach((terms, r) => {
      for (const term of terms)
        addScaled(traces.re.subarray(r * columns, (r + 1) * columns), term.weight, traceOf(term));
    });
    return multiply(traces, folding, 'NT').re;
  }
  return { response: dataOf(responses.map(fold)), noise: dataOf(noise.map(fold)) };
}
