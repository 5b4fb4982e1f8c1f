/**
 * Power series of T = τ² and of the amplitudes about the source (Jacobs and Luo, 2019, section 2.2.2).
 *
 * The printed recursions drop terms. Here each equation is formed with the terms known so far, and the lowest
 * part of what is left over gives the next term.
 */
import type { Position } from '../../space';
import type { Matrix3 } from '../vectors';
import { determinant, inverseTransposed } from '../vectors';
import type { EllipticMedium } from './medium';
import type { Polynomial } from './polynomial';
import {
  DEGREE,
  derivative,
  monomial,
  multiple,
  partOfDegree,
  product,
  sum,
  taylorSeries,
} from './polynomial';

export interface SourceSeries {
  squaredTime: Polynomial;
  /** v0 and v1. */
  amplitudes: Polynomial[];
}

export function sourceSeries(medium: EllipticMedium, source: Position): SourceSeries {
  const axes = medium.y ? [0, 1, 2] : [0, 2];
  const n = taylorSeries(
    medium,
    Float64Array.from(medium.velocity, (v) => 1 / (v * v)),
    source,
  );
  const tensor = medium.tensor.map((row) => row.map((values) => taylorSeries(medium, values, source)));
  const atSource = tensor.map((row) => row.map(([constant]) => constant)) as Matrix3;
  const flux = (p: Polynomial, i: number): Polynomial =>
    sum(...axes.map((j) => product(tensor[i][j], derivative(p, j))));
  const bilinear = (p: Polynomial, q: Polynomial): Polynomial =>
    sum(...axes.map((i) => product(flux(p, i), derivative(q, i))));
  const laplacian = (p: Polynomial): Polynomial => sum(...axes.map((i) => derivative(flux(p, i), i)));

  const inverse = inverseTransposed(atSource);
  let t = sum(...axes.flatMap((i) => axes.map((j) => monomial(n[0] * inverse[i][j], i, j))));
  for (let degree = 3; degree <= DEGREE; degree++) {
    const rest = sum(multiple(product(n, t), 4), multiple(bilinear(t, t), -1));
    t = sum(t, multiple(partOfDegree(rest, degree), 1 / (4 * (degree - 1) * n[0])));
  }

  const amplitude = (k: number, known: Polynomial, right: Polynomial): Polynomial => {
    const spreading = sum(laplacian(t), multiple(n, 4 * k - 2 * axes.length));
    let v = known;
    for (let degree = k ? 0 : 1; degree <= DEGREE - 2 * (k + 1); degree++) {
      const rest = sum(right, multiple(bilinear(t, v), -2), multiple(product(spreading, v), -1));
      v = sum(v, multiple(partOfDegree(rest, degree), 1 / (4 * (k + degree) * n[0])));
    }
    return v;
  };
  const strength =
    (medium.y ? Math.sqrt(n[0]) / (2 * Math.PI) : 1 / (2 * Math.sqrt(Math.PI))) /
    Math.sqrt(determinant(atSource));
  const v0 = amplitude(0, monomial(strength), monomial(0));
  return { squaredTime: t, amplitudes: [v0, amplitude(1, monomial(0), laplacian(v0))] };
}
