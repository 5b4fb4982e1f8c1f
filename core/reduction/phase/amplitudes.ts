/**
 * Splitting a field into u = g c_out + ḡ c_in, where g carries the phase of the traveltime and the amplitudes are
 * smooth (Zimmerling, 2018, section 4.4). Since the basis is real, c_out and the conjugate of c_in play one role.
 */
import { complex, div } from '../../numerics/complex';
import type { ComplexMatrix, Matrix } from '../../numerics/dense';
import {
  complexZeros,
  frobeniusNorm,
  multiply,
  scale,
  scaleColumns,
  selectColumns,
  symmetricEigen,
} from '../../numerics/dense';
import { largestMagnitude } from '../../numerics/optimise/vectors';
import type { ComplexArray } from '../lattice';

/** Where the one-way equations are this near to dependent, as at the source, all of the field counts as outgoing. */
const DEGENERATE = 1e-6;

export interface Stride {
  count: number;
  stride: number;
  step: number;
}

function setRatio(target: ComplexArray, u: ComplexArray, g: ComplexArray, node: number): void {
  const { re, im } = div(complex(u.re[node], u.im[node]), complex(g.re[node], g.im[node]));
  target.re[node] = re;
  target.im[node] = im;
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
 * u / g, of unit length, which departs from the paper. Splitting deals a wave that crosses the rays to both amplitudes,
 * and its share in c_in is delayed by T where the whole is advanced by it: that share varies faster with s than u does.
 */
export function outgoing(phase: ComplexArray, field: ComplexArray): ComplexMatrix {
  const amplitude = complexZeros(1, phase.re.length);
  phase.re.forEach((_, node) => setRatio(amplitude, field, phase, node));
  return scale(amplitude, 1 / frobeniusNorm(amplitude));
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
    const wronskian = 2 * (gIm[i] * dgRe[i] - gRe[i] * dgIm[i]);
    if (!(Math.abs(wronskian) > DEGENERATE * largest * Math.hypot(gRe[i], gIm[i]))) {
      setRatio(pair, field, phase, i);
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
  return scale(pair, 1 / frobeniusNorm(pair));
}

/** The leading singular vectors of a block, and its singular values, down to the Gram matrix's noise, over the greatest. */
export function compressed(block: Matrix, count: number): { vectors: Matrix; values: number[] } {
  const { values, vectors } = symmetricEigen(multiply(block, block, 'NH'));
  const roots = Array.from(values, (value) => Math.sqrt(Math.max(0, value))).reverse();
  const significant = roots.filter((root) => root > 1e-6 * roots[0]);
  const kept = significant.slice(0, count);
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
    values: significant.map((root) => root / roots[0]),
  };
}

/** g times each amplitude. */
export function modulated(phase: ComplexArray, { rows, columns, re, im }: ComplexMatrix): ComplexMatrix {
  const waves = complexZeros(rows, columns);
  for (let at = 0; at < re.length;) {
    for (let i = 0; i < columns; i++, at++) {
      waves.re[at] = phase.re[i] * re[at] - phase.im[i] * im[at];
      waves.im[at] = phase.re[i] * im[at] + phase.im[i] * re[at];
    }
  }
  return waves;
}
