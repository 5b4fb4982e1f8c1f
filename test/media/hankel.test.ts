import { describe, expect, it } from 'vitest';
import { abs, complex, exp, mul, scale, sub } from '../../core/numerics/complex';
import { hankel1 } from '../../core/numerics/special';
import { babichIngredients, greenAt } from '../../core/traveltime/media/hankel/babich';
import { padded } from '../../core/traveltime/media/hankel/medium';
import { evaluator } from '../../core/traveltime/media/hankel/polynomial';
import { sourceSeries } from '../../core/traveltime/media/hankel/series';
import type { Matrix3, Triple } from '../../core/traveltime/media/vectors';
import {
  apply,
  determinant,
  inner,
  inverseTransposed,
  plus,
  tripleOf,
} from '../../core/traveltime/media/vectors';
import { nodePosition } from '../../core/traveltime/space';
import {
  CASES,
  CENTRE,
  ellipticMedium,
  ingredientErrors,
  linearIngredients,
  planeTensor,
  SINUSOID,
} from './elliptic';

const OMEGA = 16 * Math.PI;
const SKEW = planeTensor(2, -0.5, 1);
const SOLID: Matrix3 = [
  [2, 0.3, -0.5],
  [0.3, 1.5, 0.2],
  [-0.5, 0.2, 1],
];
const GRADIENT: Triple = [0.3, 0, 0.8];

function linearMedium(count: number, source: { x: number; z: number }, a: Matrix3, inSpace = false) {
  return ellipticMedium(
    count,
    (at) => 1 + inner(GRADIENT, plus(at, tripleOf(source), -1)),
    () => a,
    inSpace,
  );
}

describe("Babich's expansion", () => {
  it.each([false, true])('is exact in a uniform medium (3D: %s), from a source between nodes', (inSpace) => {
    const a = inSpace ? SOLID : planeTensor(8, -1, 1);
    const source = { x: 0.21, z: 0.03, ...(inSpace && { y: 0.3 }) };
    const found = babichIngredients(
      ellipticMedium(
        inSpace ? 6 : 21,
        () => 1.3,
        () => a,
        inSpace,
      ),
      source,
    );
    found.times.forEach((time, node) => {
      const offset = plus(tripleOf(nodePosition(found, node)), tripleOf(source), -1);
      const range = Math.sqrt(inner(offset, apply(inverseTransposed(a), offset)));
      const phase = (OMEGA * range) / 1.3;
      const free = inSpace
        ? scale(exp(complex(0, phase)), 1 / (4 * Math.PI * range))
        : mul(complex(0, 0.25), hankel1(0, complex(phase)));
      const exact = scale(free, 1 / Math.sqrt(determinant(a)));
      const ours = greenAt(
        time,
        found.amplitudes.map((values) => values[node]),
        inSpace,
        { omega: OMEGA, terms: 2 },
      );
      expect(abs(sub(ours, exact)) / abs(exact)).toBeLessThan(1e-8);
    });
  });

  it("nears the Legendre function of a linear velocity term by term, as WKB's does far from the source", () => {
    const [time, ...amplitudes] = linearIngredients([0, 0, Math.expm1(0.3)], [0, 0, 1], planeTensor(1, 0, 1));
    const exact = complex(-0.05041628, -0.00750705);
    const error = (terms: 1 | 2, basis?: 'wkb') =>
      abs(sub(greenAt(time, amplitudes, false, { omega: OMEGA, terms, basis }), exact)) / abs(exact);
    expect(error(1)).toBeCloseTo(9.9e-4, 5);
    expect(error(2)).toBeLessThan(1e-6);
    expect(error(1, 'wkb')).toBeLessThan(0.01);
    expect(error(2, 'wkb')).toBeLessThan(5e-4);
  });

  it.each([false, true])('has power series that match the closed form (3D: %s)', (inSpace) => {
    const a = inSpace ? SOLID : SKEW;
    const source = { ...CENTRE, ...(inSpace && { y: 0.25 }) };
    const { squaredTime, amplitudes } = sourceSeries(
      inSpace ? linearMedium(15, source, a, true) : padded(linearMedium(41, source, a)),
      source,
    );
    const offset: Triple = [0.02, inSpace ? 0.01 : 0, -0.03];
    const ours = [
      Math.sqrt(evaluator(squaredTime)(offset)),
      ...amplitudes.map((series) => evaluator(series)(offset)),
    ];
    linearIngredients(offset, GRADIENT, a, inSpace).forEach((value, k) =>
      expect(Math.abs(ours[k] / value - 1)).toBeLessThan([1e-6, 1e-6, 1e-3][k]),
    );
  });

  // The largest grid starts from a coarser one.
  it.each([
    [61, {}],
    [41, { factoring: 'additive' as const }],
    [41, { radius: 0.15 }],
  ])('matches it on a grid of %i nodes a side with %o', (count, options) => {
    const source = { x: 0.243, z: 0.21 };
    const found = babichIngredients(linearMedium(count, source, SKEW), source, {
      ...options,
      tolerance: 1e-9,
    });
    const [time, v0, v1] = ingredientErrors(
      found,
      source,
      (offset) => linearIngredients(offset, GRADIENT, SKEW),
      0.05,
    );
    expect(found).toMatchObject({ converged: true, caustic: undefined });
    expect(time).toBeLessThan(2e-6);
    expect(v0).toBeLessThan(2e-5);
    expect(v1).toBeLessThan(0.0015);
  });

  it("finds the caustic of the paper's second case, and stays bounded beyond it", () => {
    const { caustic, amplitudes } = babichIngredients(ellipticMedium(41, SINUSOID, CASES[1]), CENTRE, {
      tolerance: 1e-6,
    });
    expect(Math.hypot(caustic!.x - 0.17, caustic!.z - 0.37)).toBeLessThan(0.06);
    expect(Math.max(...amplitudes[0])).toBeLessThan(1);
  });
});
