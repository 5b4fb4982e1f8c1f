/** The reduced model that a Lanczos recurrence leaves: its resolvent, its poles and its stability correction. */
import { InputError } from '../data/errors';
import type { Complex } from '../numerics/complex';
import { abs, add, complex, div, mul, scale, sqrt, sub } from '../numerics/complex';
import type { ComplexMatrix } from '../numerics/dense';
import { complexZeros, multiply, transpose } from '../numerics/dense';
import { entryOf, matrixOfComplex } from './blocks';

const ONE = complex(1);
const ZERO = complex(0);
const MOST_SWEEPS = 60;

/** A V K = V H, where H has α on its diagonal and β beside it, and row j of K is that of 1 + γⱼ₋₁ H. */
export interface Recurrence {
  /** The start vector over the first basis vector. */
  norm: Complex;
  alphas: Complex[];
  betas: Complex[];
  gammas: Complex[];
  /** For each basis vector, what each receiver reads of it. */
  readings: Complex[][];
}

/** The coordinates K (H + s K)⁻¹ e₁ of the reduced solution, as a continued fraction from the last row up. */
export function reducedSolution({ norm, alphas, betas, gammas }: Recurrence, s: Complex): Complex[] {
  const order = alphas.length;
  const stretch = (j: number): Complex => (j && gammas[j - 1] ? add(ONE, mul(s, gammas[j - 1])) : ONE);
  const ratios = new Array<Complex>(order);
  for (let j = order - 1; j >= 0; j--) {
    const below = j + 1 < order ? mul(betas[j], ratios[j + 1]) : ZERO;
    const pivot = add(s, mul(stretch(j), add(alphas[j], below)));
    ratios[j] = div(j ? scale(mul(stretch(j), betas[j - 1]), -1) : norm, pivot);
  }
  let w = ONE;
  // Below the first row H w = −s K w, so that (K w)ⱼ = wⱼ / (1 + s γⱼ₋₁).
  return ratios.map((ratio, j) => div((w = mul(w, ratio)), stretch(j)));
}

/** rᵀ (S + s W)⁻¹ b: a row for each point, a column for each receiver. */
export function resolventResponses(recurrence: Recurrence, points: Complex[]): ComplexMatrix {
  const solutions = complexZeros(points.length, recurrence.alphas.length);
  points.forEach((s, k) => {
    const { re, im } = matrixOfComplex([reducedSolution(recurrence, s)]);
    solutions.re.set(re, k * solutions.columns);
    solutions.im.set(im, k * solutions.columns);
  });
  return multiply(solutions, matrixOfComplex(recurrence.readings));
}

/**
 * The eigenvalues of a complex symmetric tridiagonal matrix by implicit QL with complex orthogonal rotations.
 * Row j of `tracked` is a part of the j-th basis vector, and becomes that of an eigenvector.
 */
function eigenvaluesTracking(alphas: Complex[], betas: Complex[], tracked: ComplexMatrix): Complex[] {
  const order = alphas.length;
  const { re: dRe, im: dIm } = matrixOfComplex([alphas]);
  const { re: eRe, im: eIm } = matrixOfComplex([[...betas.slice(0, order - 1), ZERO]]);
  const { columns, re: tRe, im: tIm } = tracked;
  const d = (i: number): Complex => complex(dRe[i], dIm[i]);
  const e = (i: number): Complex => complex(eRe[i], eIm[i]);
  const negligible = Number.EPSILON * betas.reduce((most, beta) => Math.max(most, abs(beta)), 0);

  function sweep(top: number, bottom: number): void {
    const half = div(sub(d(top + 1), d(top)), scale(e(top), 2));
    const root = sqrt(add(mul(half, half), ONE));
    const larger = abs(add(half, root)) > abs(sub(half, root)) ? add(half, root) : sub(half, root);
    let { re: gRe, im: gIm } = add(sub(d(bottom), d(top)), div(e(top), larger));
    let [sRe, sIm, cRe, cIm, pRe, pIm] = [1, 0, 1, 0, 0, 0];
    for (let i = bottom - 1; i >= top; i--) {
      const fRe = sRe * eRe[i] - sIm * eIm[i];
      const fIm = sRe * eIm[i] + sIm * eRe[i];
      const bRe = cRe * eRe[i] - cIm * eIm[i];
      const bIm = cRe * eIm[i] + cIm * eRe[i];
      const r = sqrt(complex(fRe * fRe - fIm * fIm + gRe * gRe - gIm * gIm, 2 * (fRe * fIm + gRe * gIm)));
      const inverse = 1 / (r.re * r.re + r.im * r.im);
      eRe[i + 1] = r.re;
      eIm[i + 1] = r.im;
      sRe = (fRe * r.re + fIm * r.im) * inverse;
      sIm = (fIm * r.re - fRe * r.im) * inverse;
      cRe = (gRe * r.re + gIm * r.im) * inverse;
      cIm = (gIm * r.re - gRe * r.im) * inverse;
      const lowRe = dRe[i + 1] - pRe;
      const lowIm = dIm[i + 1] - pIm;
      const wRe = (dRe[i] - lowRe) * sRe - (dIm[i] - lowIm) * sIm + 2 * (cRe * bRe - cIm * bIm);
      const wIm = (dRe[i] - lowRe) * sIm + (dIm[i] - lowIm) * sRe + 2 * (cRe * bIm + cIm * bRe);
      pRe = sRe * wRe - sIm * wIm;
      pIm = sRe * wIm + sIm * wRe;
      dRe[i + 1] = lowRe + pRe;
      dIm[i + 1] = lowIm + pIm;
      gRe = cRe * wRe - cIm * wIm - bRe;
      gIm = cRe * wIm + cIm * wRe - bIm;
      for (let x = i * columns, y = x + columns, end = y; x < end; x++, y++) {
        const xRe = tRe[x];
        const xIm = tIm[x];
        tRe[x] = cRe * xRe - cIm * xIm - (sRe * tRe[y] - sIm * tIm[y]);
        tIm[x] = cRe * xIm + cIm * xRe - (sRe * tIm[y] + sIm * tRe[y]);
        const yRe = sRe * xRe - sIm * xIm + cRe * tRe[y] - cIm * tIm[y];
        tIm[y] = sRe * xIm + sIm * xRe + cRe * tIm[y] + cIm * tRe[y];
        tRe[y] = yRe;
      }
    }
    dRe[top] -= pRe;
    dIm[top] -= pIm;
    [eRe[top], eIm[top], eRe[bottom], eIm[bottom]] = [gRe, gIm, 0, 0];
  }

  for (let top = 0; top < order; top++) {
    for (let sweeps = 0; ; sweeps++) {
      let bottom = top;
      while (bottom < order - 1 && !(Math.abs(eRe[bottom]) + Math.abs(eIm[bottom]) <= negligible)) bottom++;
      if (bottom === top) break;
      if (sweeps === MOST_SWEEPS) {
        throw new InputError(
          `The poles of the reduced model of order ${order} could not be found: a rotation broke down. Change the order by a few steps.`,
        );
      }
      sweep(top, bottom);
    }
  }
  return alphas.map((_, i) => d(i));
}

/** The response is the sum of residue / (s − pole). */
export interface Pole {
  pole: Complex;
  residues: Complex[];
  /** The size of A y − θ y for its Ritz vector y, in the form xᵀW y. */
  residual: number;
}

/** Of a polynomial recurrence. */
export function polesOf({ norm, alphas, betas, readings }: Recurrence): Pole[] {
  const last = alphas.length - 1;
  const tracked = matrixOfComplex(
    readings.map((row, j) => [j ? ZERO : norm, j === last ? betas[last] : ZERO, ...row]),
  );
  return eigenvaluesTracking(alphas, betas, tracked).map((value, j) => ({
    pole: scale(value, -1),
    residues: readings[0].map((_, r) => mul(entryOf(tracked, j, 0), entryOf(tracked, j, 2 + r))),
    residual: abs(entryOf(tracked, j, 1)),
  }));
}

/** The stability-corrected response (Zimmerling et al., 2018, equation 15): the poles with their conjugates. */
export function correctedResponses(poles: Pole[], points: Complex[]): ComplexMatrix {
  const conjugate = ({ re, im }: Complex): Complex => complex(re, -im);
  const all = poles.flatMap((one) => [
    one,
    { pole: conjugate(one.pole), residues: one.residues.map(conjugate) },
  ]);
  const fractions = matrixOfComplex(all.map(({ pole }) => points.map((s) => div(ONE, sub(s, pole)))));
  return multiply(transpose(fractions), matrixOfComplex(all.map(({ residues }) => residues)));
}
