/** The data of a reduced model, and their derivative, by the Chebyshev recursion. */
import type { Matrix } from '../../numerics/dense';
import { add, hermitianPart, identity, multiply, scale, subtract, zerosLike } from '../../numerics/dense';

/** P = I − L Lᵀ / 2 */
export function propagatorOf(factor: Matrix): Matrix {
  return add(identity(factor.rows), multiply(factor, factor, 'NT'), -0.5);
}

/** u_0 to u_last of u_(k+1) = 2 (P u_k + force_k) − u_(k−1), which is even in k. */
function snapshots(propagator: Matrix, start: Matrix, last: number, force?: (k: number) => Matrix): Matrix[] {
  const levels = [start];
  for (let k = 0; k < last; k++) {
    const free = multiply(propagator, levels[k]);
    const stepped = force ? add(free, force(k)) : free;
    levels.push(k ? subtract(scale(stepped, 2), levels[k - 1]) : stepped);
  }
  return levels;
}

/** Since 2 T_i T_j = T_(i+j) + T_(i−j), the products of half the snapshots give all the samples. */
function samplesFrom(count: number, product: (i: number, j: number) => Matrix): Matrix[] {
  const samples: Matrix[] = [];
  for (let k = 0; k < count; k++) {
    const inner = hermitianPart(product(k >> 1, k - (k >> 1)));
    samples.push(k < 2 ? inner : subtract(scale(inner, 2), samples[k & 1]));
  }
  return samples;
}

/** bᵀ T_k(P) b for k below `count`. */
export function modelData(propagator: Matrix, sensors: Matrix, count: number): Matrix[] {
  const u = snapshots(propagator, sensors, count >> 1);
  return samplesFrom(count, (i, j) => multiply(u[i], u[j], 'TN'));
}

/** The derivative of those data as L moves from `reference` to `observed`. The paper's Algorithm 2.2 has 2ξ(P) for 2P. */
export function linearisedData(
  reference: Matrix,
  observed: Matrix,
  sensors: Matrix,
  count: number,
): Matrix[] {
  const propagator = propagatorOf(reference);
  const change = scale(hermitianPart(multiply(subtract(observed, reference), reference, 'NT')), -1);
  const u = snapshots(propagator, sensors, count >> 1);
  const du = snapshots(propagator, zerosLike(sensors), count >> 1, (k) => multiply(change, u[k]));
  return samplesFrom(count, (i, j) => add(multiply(du[i], u[j], 'TN'), multiply(u[i], du[j], 'TN')));
}
