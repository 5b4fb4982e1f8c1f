/** Vector fitting of Σ y / (s − p), with stable poles and no constant term. */
import type { Complex } from '../../numerics/complex';
import { abs, add, complex, div, mul, sub } from '../../numerics/complex';
import { eigen, leastSquares, zeros } from '../../numerics/dense';
import type { Mode } from './ladder';
import { modalResponse } from './ladder';

export interface ResponseSample {
  s: Complex;
  value: Complex;
  /** What the sample's misfit is multiplied by. */
  weight: number;
}

export interface RationalFit {
  modes: Mode[];
  /** The weighted misfit's norm, over that of the samples. */
  misfit: number;
}

/** Keeps the least squares solvable when there are more poles than the samples need. */
const RIDGE = 1e-15;

/** Functions of s that are real on the real axis: one for a real pole, and two for a pair. */
function partialFractions(poles: Complex[], s: Complex): Complex[] {
  return poles.flatMap((pole) => {
    const own = div(complex(1), sub(s, pole));
    if (!pole.im) return [own];
    const mirrored = div(complex(1), sub(s, complex(pole.re, -pole.im)));
    return [add(own, mirrored), mul(complex(0, 1), sub(own, mirrored))];
  });
}

/** The real coefficients with which each sample's terms best sum to its value. */
function coefficients(samples: ResponseSample[], terms: Complex[][]): Float64Array {
  const count = terms[0].length;
  const system = zeros(2 * samples.length + count, count);
  const target = zeros(system.rows, 1);
  const norms = terms[0].map(
    (_, j) =>
      Math.sqrt(samples.reduce((sum, { weight }, i) => sum + (weight * abs(terms[i][j])) ** 2, 0)) || 1,
  );
  samples.forEach(({ value, weight }, i) => {
    target.re.set([weight * value.re, weight * value.im], 2 * i);
    terms[i].forEach(({ re, im }, j) => {
      system.re[2 * i * count + j] = (weight * re) / norms[j];
      system.re[(2 * i + 1) * count + j] = (weight * im) / norms[j];
    });
  });
  for (let j = 0; j < count; j++) system.re[(2 * samples.length + j) * count + j] = RIDGE;
  return leastSquares(system, target).re.map((value, j) => value / norms[j]);
}

/** The zeros of the denominator 1 + Σ c φ with which the samples are best fitted. */
function relocated(samples: ResponseSample[], poles: Complex[]): Complex[] {
  const terms = samples.map(({ s, value }) => {
    const fractions = partialFractions(poles, s);
    return [...fractions, ...fractions.map((fraction) => mul(fraction, complex(-value.re, -value.im)))];
  });
  const order = terms[0].length / 2;
  const denominator = coefficients(samples, terms).subarray(order);
  const system = zeros(order, order);
  let at = 0;
  for (const { re, im } of poles) {
    system.re.set(im ? [re, im] : [re], at * order + at);
    if (im) system.re.set([-im, re], (at + 1) * order + at);
    denominator.forEach((value, j) => (system.re[at * order + j] -= (im ? 2 : 1) * value));
    at += im ? 2 : 1;
  }
  const { re, im } = eigen(system).values;
  return Array.from(re, (value, i) => complex(-Math.abs(value), im[i]))
    .filter((pole) => pole.im >= 0)
    .sort((a, b) => a.im - b.im || b.re - a.re);
}

function fitResidues(samples: ResponseSample[], poles: Complex[]): RationalFit {
  const values = coefficients(
    samples,
    samples.map(({ s }) => partialFractions(poles, s)),
  );
  let at = 0;
  const modes = poles.map((pole) => ({ pole, residue: complex(values[at++], pole.im ? values[at++] : 0) }));
  const norm = (part: (sample: ResponseSample) => Complex): number =>
    Math.sqrt(samples.reduce((sum, sample) => sum + (sample.weight * abs(part(sample))) ** 2, 0));
  return {
    modes,
    misfit: norm(({ s, value }) => sub(modalResponse(modes, s), value)) / norm(({ value }) => value),
  };
}

/** Moves the poles until the misfit stops falling. Each starting pole off the real axis stands for a pair. */
export function vectorFit(samples: ResponseSample[], start: Complex[], mostIterations = 12): RationalFit {
  let poles = relocated(samples, start);
  let best = fitResidues(samples, poles);
  for (let iteration = 1, stalls = 0; iteration < mostIterations && stalls < 2; iteration++) {
    poles = relocated(samples, poles);
    const fit = fitResidues(samples, poles);
    if (!(fit.misfit < 0.8 * best.misfit)) stalls++;
    if (fit.misfit < best.misfit) best = fit;
  }
  return best;
}
