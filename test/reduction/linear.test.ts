import { beforeAll, describe, expect, test } from 'vitest';
import { depthAxis, distanceAxis } from '../../core/data/grid';
import { complex, div, add } from '../../core/numerics/complex';
import type { Matrix } from '../../core/numerics/dense';
import { add as plus, frobeniusNorm, gram, matrixOf, multiply, transpose } from '../../core/numerics/dense';
import {
  combineSparse,
  diagonalSparse,
  SparseBuilder,
  transposeSparse,
} from '../../core/numerics/sparse/matrix';
import type { ShiftRule } from '../../core/reduction/arnoldi';
import { RationalSpace, shiftSource, spaceByRule, spaceOf } from '../../core/reduction/arnoldi';
import { applied, joined, matrixOfComplex } from '../../core/reduction/blocks';
import { relativeError } from '../../core/reduction/convergence';
import { incompleteInverse } from '../../core/reduction/iterative/incomplete';
import { iterativeInverter } from '../../core/reduction/iterative/inverter';
import { solveLyapunov } from '../../core/reduction/lyapunov';
import { convectionDiffusion, penzlSystem } from '../../core/reduction/operators';
import { directInverter } from '../../core/reduction/pencil';
import { logSpaced } from '../../core/reduction/shifts';
import { linearSystem } from '../../core/reduction/state-space';
import { directTransfer, peakError, reducedTransfer } from '../../core/reduction/transfer';
import { zolotarevShifts } from '../../core/reduction/zolotarev';
import { chooseBackend } from '../../core/stencil/device';
import { installDenseKernel } from '../../core/stencil/dense-kernel';
import { diagonalSystem, ones, paperOperator } from './cases';

beforeAll(async () => installDenseKernel((await chooseBackend()).backend));

describe('transfer functions', () => {
  const omegas = logSpaced(1e-10, 1e10, 81);
  function errorOf(rates: number[], rule: ShiftRule, order: number, low = rates[0]): number {
    const system = diagonalSystem(rates);
    const exact = omegas.map((omega) => [
      rates.reduce((sum, rate) => add(sum, div(complex(1), complex(-rate, -omega))), complex(0)),
    ]);
    return peakError(
      reducedTransfer(spaceByRule(rule, system, [low, 1], order), system.b, omegas),
      matrixOfComplex(exact),
    );
  }

  test('on a log-uniform spectrum adaptive shifts match the optimal ones and beat the Arnoldi spaces', () => {
    const rates = logSpaced(3.3164e-9, 1, 900);
    const adaptive = errorOf(rates, 'real', 20);
    expect(adaptive).toBeLessThan(8e-5);
    expect(adaptive).toBeLessThan(10 * errorOf(rates, 'zolotarev', 20));
    const rateOfEquation24 = Math.exp(-(Math.PI ** 2) / (2 * Math.log(4 / rates[0])));
    expect(errorOf(rates, 'equidistributed', 20)).toBeLessThan(rateOfEquation24 ** 20);
    for (const rule of ['arnoldi', 'inverted', 'extended'] as const)
      expect(errorOf(rates, rule, 20)).toBeGreaterThan(30 * adaptive);
    expect(errorOf(rates, 'real', 40)).toBeLessThan(3e-8);
    expect(errorOf(rates, 'real', 40, 1.6086e-8)).toBeLessThan(1e-4);
  });

  test('on a linear spectrum they reach 1e-6 with 20', () => {
    expect(
      errorOf(
        Array.from({ length: 900 }, (_, i) => 3.3164e-9 + i / 899),
        'real',
        20,
      ),
    ).toBeLessThan(1e-6);
  });

  test('on Penzl’s system complex shifts need fewer factorisations than real ones', () => {
    const system = linearSystem(penzlSystem());
    expect(Math.hypot(...system.a.re)).toBeCloseTo(18282.6, 1);
    const band = [1, 30, 100, 200, 400, 1000];
    const exact = directTransfer(system, system.b, band);
    const [real, offAxis, hull] = (['real', 'complex', 'hull'] as const).map((rule) =>
      peakError(reducedTransfer(spaceByRule(rule, system, [1, 1000], 14), system.b, band), exact),
    );
    expect(offAxis).toBeLessThan(real / 100);
    expect(hull).toBeLessThan(real / 100);
  });

  test('an unsymmetric model interpolates at its shifts, by direct or iterative solves', () => {
    const given = paperOperator(12, 1);
    const exact = directTransfer(linearSystem(given), given.b, [0.3]);
    for (const inverter of [
      directInverter,
      () => iterativeInverter('gmres'),
      () => iterativeInverter('idr'),
    ]) {
      const space = spaceOf(linearSystem(given, inverter), [complex(2), complex(0, 0.3)]);
      expect(peakError(reducedTransfer(space, given.b, [0.3]), exact)).toBeLessThan(1e-8);
    }
  });
});

describe('iterative solves', () => {
  const count = 144;
  const { a } = paperOperator(12, 1);
  const symmetric = combineSparse([a, transposeSparse(a)].map((matrix) => ({ matrix, re: 0.5 })));
  const load = matrixOf(1, count, (_, i) => Math.sin(i * i));

  // Without a preconditioner, in exact arithmetic CG takes at most n products and IDR(4) 1.25 n.
  test.each([
    ['cg', symmetric, 80],
    ['idr', a, 100],
    ['gmres', a, 150],
  ] as const)(
    '%s matches a factorisation at real and complex shifts, in few steps',
    (method, matrix, most) => {
      let steps = 0;
      const preconditioner = () => (vector: Matrix) => (steps++, vector);
      const given = { a: matrix, b: load };
      const { solver } = linearSystem(given, () => iterativeInverter(method, { preconditioner }));
      for (const s of [complex(0.01), complex(0.01, 0.3)]) {
        steps = 0;
        const exact = linearSystem(given).solver.inverseAt(s)(load);
        expect(relativeError(solver.inverseAt(s)(load), exact)).toBeLessThan(1e-9);
        expect(steps).toBeLessThan(most);
      }
    },
  );

  test('ILU(0) is exact on a tridiagonal matrix, real or complex', () => {
    const line = convectionDiffusion(
      { x: distanceAxis(1, 1), z: depthAxis(count, 1) },
      { x: () => 1, z: () => 1 },
      { x: () => 0, z: () => 1 },
    );
    for (const s of [complex(1), complex(1, 2)]) {
      const matrix = linearSystem({ a: line, b: load }).solver.matrixAt(s);
      expect(relativeError(applied(matrix, incompleteInverse(matrix)(load)), load)).toBeLessThan(1e-14);
    }
  });

  test('a breakdown is reported with the remedy', () => {
    const matrix = diagonalSparse({ re: Float64Array.of(1, -1) });
    expect(() => iterativeInverter('cg')(matrix)(ones(2))).toThrow(
      /cg solver broke down.*Set solver to direct/,
    );
  });
});

describe('Lyapunov', () => {
  const options = { mostOrder: 60, tolerance: 1e-10, criterion: 'residual' } as const;

  test('a diagonal A gives −bᵢ bⱼ / (aᵢ + aⱼ)', () => {
    const rates = logSpaced(1, 1e3, 80);
    const system = diagonalSystem(rates);
    const { factor } = solveLyapunov(new RationalSpace(system), {
      ...options,
      shifts: shiftSource('real', system, [1, 1e3], 0),
    });
    expect(factor.rows).toBeLessThan(30);
    expect(
      relativeError(
        gram(factor),
        matrixOf(80, 80, (i, j) => 1 / (rates[i] + rates[j])),
      ),
    ).toBeLessThan(1e-8);
  });

  test.each([2, 0])(
    'with flow, two inputs and E = %i I + coupling the residual is the direct one',
    (diagonal) => {
      const { a, b } = paperOperator(9, 1);
      const mass = new SparseBuilder(81);
      for (let i = 0; i < 81; i++) mass.add(i, i, diagonal || 1);
      for (let i = 0; diagonal && i < 80; i++)
        [
          [i, i + 1],
          [i + 1, i],
        ].forEach(([row, column]) => mass.add(row, column, 0.5));
      const system = linearSystem({
        a,
        e: mass.build(),
        b: joined([b, matrixOf(1, 81, (_, i) => Math.sin(i))]),
      });
      const shifts = shiftSource('complex', system, [0.1, 10], 0);
      const { factor, steps } = solveLyapunov(new RationalSpace(system), {
        ...options,
        tolerance: diagonal ? 1e-10 : 1e-3,
        shifts,
      });
      const half = multiply(applied(a, factor), system.mass(factor), 'TN');
      const residual =
        frobeniusNorm(plus(plus(half, transpose(half)), gram(system.b))) / frobeniusNorm(system.b) ** 2;
      expect(residual).toBeCloseTo(diagonal ? 0 : steps.at(-1)!.residual, 8);
    },
  );

  test.each(['real', 'complex', 'extended'] as const)(
    'with %s shifts the cheap residual is the full one',
    (rule) => {
      const { a, b } = paperOperator(9, 1);
      const system = linearSystem({ a, b: joined([b, matrixOf(1, 81, (_, i) => Math.sin(i))]) });
      const stepsTo = (mostOrder: number) =>
        solveLyapunov(new RationalSpace(system), {
          ...options,
          mostOrder,
          shifts: shiftSource(rule, system, [0.1, 10], 0),
        }).steps;
      const full = stepsTo(12).at(-1)!;
      expect(stepsTo(20).find(({ order }) => order === full.order)!.residual / full.residual).toBeCloseTo(
        1,
        8,
      );
    },
  );

  test('an unstable A is refused with the remedy', () => {
    const system = diagonalSystem([-1, -2, -3]);
    const shifts = shiftSource('arnoldi', system, [1, 3], 0);
    expect(() => solveLyapunov(new RationalSpace(system), { ...options, shifts })).toThrow(
      /unstable.*Check that A is stable/,
    );
  });
});

test('Zolotarev’s shifts are the tabulated ones, and survive a range of 1e12', () => {
  zolotarevShifts([1, 100], 4).forEach((s, j) =>
    expect(s / [1.2937823, 4.7789206, 20.925227, 77.292756][j]).toBeCloseTo(1, 7),
  );
  expect(zolotarevShifts([1, 1e12], 5)[2] / 1e6).toBeCloseTo(1, 9);
});
