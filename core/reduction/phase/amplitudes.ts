/**
 * Splitting a field into u = g c_out + ḡ c_in, where g carries the phase of the traveltime and the amplitudes are
 * smooth (Zimmerling, 2018, section 4.4). Since the basis is real, c_out and the conjugate of c_in play one role.
 */
import type { Complex } from '../../numerics/complex';
import { complex, scale } from '../../numerics/complex';
import type { ComplexMatrix, Matrix } from '../../numerics/dense';
import {
  complexZeros,
  frobeniusNorm,
  multiply,
  scale as scaleMatrix,
  scaleColumns,
  selectColumns,
  symmetricEigen,
} from '../../numerics/dense';
import { largestMagnitude } from '../../numerics/optimise/vectors';
import { besselK } from '../../numerics/special';
import type { ComplexArray } from '../lattice';

/** Where the one-way equations are this near to dependent, as at the source, all of the field counts as outgoing. */
const DEGENERATE = 1e-6;

export interface Stride {
  count: number;
  stride: number;
  step: number;
}

/** The cylindrical wave exp(−γ T) K₀(iωT). Keeping γ out of the Bessel function lets ḡ stand for the incoming wave. */
export function cylindricalPhase(times: Float64Array, s: Complex): ComplexArray {
  const phase = { re: new Float64Array(times.length), im: new Float64Array(times.length) };
  times.forEach((time, node) => {
    const { re, im } = scale(besselK(0, complex(0, s.im * time)), Math.exp(-s.re * time));
    phase.re[node] = re;
    phase.im[node] = im;
  });
  return phase;
}

/** ∇T · ∇f by centred differences. */
function alongRays(axes: Stride[], times: Float64Array, values: Float64Array): Float64Array {
  const result = new Float64Array(values.length);
  for (const { count, stride, step } of axes) {
    for (let node = 0; node < result.length; node++) {
      const index = Math.floor(node / stride) % count;
      const before = index > 0 ? node - stride : node;
      const after = index < count - 1 ? node + stride : node;
      result[node] += ((times[after] - times[before]) * (values[after] - values[before])) / step ** 2;
    }
  }
  return result;
}

/**
 * c_out and the conjugate of c_in, scaled to unit length together. The paper differentiates g exactly. Here it is
 * differenced as u is, so that a purely outgoing wave leaves no c_in however coarse the grid.
 */
export function split(
  axes: Stride[],
  times: Float64Array,
  phase: ComplexArray,
  field: ComplexArray,
): ComplexMatrix {
  const [gRe, gIm, uRe, uIm] = [phase.re, phase.im, field.re, field.im];
  const [dgRe, dgIm, duRe, duIm] = [gRe, gIm, uRe, uIm].map((part) => alongRays(axes, times, part));
  const size = times.length;
  const pair = complexZeros(2, size);
  const largest = Math.max(largestMagnitude(dgRe), largestMagnitude(dgIm));
  for (let i = 0; i < size; i++) {
    const square = gRe[i] ** 2 + gIm[i] ** 2;
    const wronskian = 2 * (gIm[i] * dgRe[i] - gRe[i] * dgIm[i]);
    if (!(Math.abs(wronskian) > DEGENERATE * largest * Math.sqrt(square))) {
      pair.re[i] = (uRe[i] * gRe[i] + uIm[i] * gIm[i]) / square;
      pair.im[i] = (uIm[i] * gRe[i] - uRe[i] * gIm[i]) / square;
      continue;
    }
    // (u Dḡ − ḡ Du) / (g Dḡ − ḡ Dg), for u and then for its conjugate.
    for (const [at, sign] of [
      [i, 1],
      [size + i, -1],
    ]) {
      pair.re[at] =
        (sign * (uIm[i] * dgRe[i] - gRe[i] * duIm[i]) - uRe[i] * dgIm[i] + gIm[i] * duRe[i]) / wronskian;
      pair.im[at] =
        (gRe[i] * duRe[i] - uRe[i] * dgRe[i] + sign * (gIm[i] * duIm[i] - uIm[i] * dgIm[i])) / wronskian;
    }
  }
  return scaleMatrix(pair, 1 / frobeniusNorm(pair));
}

/** The leading singular vectors of a block, and all its singular values over the greatest. */
export function compressed(block: Matrix, count: number): { vectors: Matrix; values: number[] } {
  const { values, vectors } = symmetricEigen(multiply(block, block, 'NH'));
  const roots = Array.from(values, (value) => Math.sqrt(Math.max(0, value))).reverse();
  const kept = roots.filter((root) => root > 1e-6 * roots[0]).slice(0, count);
  const leading = selectColumns(
    vectors,
    kept.map((_, k) => values.length - 1 - k),
  );
  return {
    vectors: multiply(
      scaleColumns(
        leading,
        kept.map((root) => 1 / root),
      ),
      block,
      'HN',
    ),
    values: roots.map((root) => root / roots[0]),
  };
}

/** Writes the real and the imaginary part of g times each amplitude into a basis, from a row on. */
export function modulate(
  phase: ComplexArray,
  { rows, columns, re, im }: ComplexMatrix,
  basis: Matrix,
  firstRow: number,
): void {
  for (let k = 0; k < rows; k++) {
    const to = (firstRow + 2 * k) * columns;
    for (let i = 0, from = k * columns; i < columns; i++, from++) {
      basis.re[to + i] = phase.re[i] * re[from] - phase.im[i] * im[from];
      basis.re[to + columns + i] = phase.re[i] * im[from] + phase.im[i] * re[from];
    }
  }
}
