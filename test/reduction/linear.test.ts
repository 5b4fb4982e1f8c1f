import { beforeAll, describe, expect, test } from 'vitest';
import { complex, div, mul, add } from '../../core/numerics/complex';
import { add as plus, frobeniusNorm, gram, matrixOf, multiply, transpose } from '../../core/numerics/dense';
import { SparseBuilder } from '../../core/numerics/sparse/matrix';
import type { ShiftRule } from '../../core/reduction/arnoldi';
import {
  INFINITE_SHIFT,
  RationalSpace,
  shiftSource,
  spaceByRule,
  spaceOf,
} from '../../core/reduction/arnoldi';
import { applied, blockOf, joined, matrixOfComplex } from '../../core/reduction/blocks';
import { contoursFor, inverseLaplace } from '../../core/reduction/contour';
import { relativeError } from '../../core/reduction/convergence';
import { diffusionPencil, directTransform, ReducedDiffusion } from '../../core/reduction/diffusion';
import { iterativeInverter } from '../../core/reduction/iterative';
import { solveLyapunov } from '../../core/reduction/lyapunov';
import { penzlSystem } from '../../core/reduction/operators';
import { directInverter, solverOf } from '../../core/reduction/pencil';
import { logSpaced } from '../../core/reduction/shifts';
import { linearSystem } from '../../core/reduction/state-space';
import { directTransfer, peakError, reducedTransfer } from '../../core/reduction/transfer';
import { zolotarevShifts } from '../../core/reduction/zolotarev';
import { coleCole } from '../../core/em/transient';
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
    const [real, offAxis] = (['real', 'complex'] as const).map((rule) =>
      peakError(reducedTransfer(spaceByRule(rule, system, [1, 1000], 14), system.b, band), exact),
    );
    expect(offAxis).toBeLessThan(real / 100);
  });

  test('an unsymmetric model interpolates at its shifts, by direct or iterative solves', () => {
    const given = paperOperator(12, 1);
    const exact = directTransfer(linearSystem(given), given.b, [0.3]);
    for (const inverter of [directInverter, () => iterativeInverter]) {
      const space = spaceOf(linearSystem(given, inverter), [complex(2), complex(0, 0.3)]);
      expect(peakError(reducedTransfer(space, given.b, [0.3]), exact)).toBeLessThan(1e-8);
    }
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

  test('an unstable A is refused with the remedy', () => {
    const system = diagonalSystem([-1, -2, -3]);
    const shifts = shiftSource('arnoldi', system, [1, 3], 0);
    expect(() => solveLyapunov(new RationalSpace(system), { ...options, shifts })).toThrow(
      /unstable.*Check that A is stable/,
    );
  });
});

describe('transients', () => {
  test('Zolotarev’s shifts are the tabulated ones, and survive a range of 1e12', () => {
    zolotarevShifts([1, 100], 4).forEach((s, j) =>
      expect(s / [1.2937823, 4.7789206, 20.925227, 77.292756][j]).toBeCloseTo(1, 7),
    );
    expect(zolotarevShifts([1, 1e12], 5)[2] / 1e6).toBeCloseTo(1, 9);
  });

  test('the contour encloses poles at 45°', () => {
    const times = [0.01, 1, 3 * Math.PI * 0.5, 6];
    const law = coleCole({ timeConstant: 1, exponent: 1 });
    const transform = (s: { re: number; im: number }) =>
      matrixOfComplex([
        [div(complex(1), add(complex(0.5), mul(s, add(complex(1), mul(complex(-0.5), law(s))))))],
      ]);
    inverseLaplace(contoursFor(times, Math.PI / 4), transform).re.forEach((value, i) =>
      expect(value).toBeCloseTo(
        Math.SQRT2 * Math.exp(-times[i] / 2) * Math.cos(times[i] / 2 - Math.PI / 4),
        9,
      ),
    );
  });

  test('20 vectors give bᵀ exp(−At) b to 1e-7', () => {
    const rates = logSpaced(1, 1e7, 3000);
    const times = logSpaced(1e-3, 0.1, 21);
    const { projection, system } = spaceOf(diagonalSystem(rates), [
      INFINITE_SHIFT,
      ...logSpaced(10, 1e5, 19).map((s) => complex(s)),
    ]);
    const load = projection.coordinates(system.b);
    const reduced = inverseLaplace(contoursFor(times), (s) =>
      multiply(load, projection.solve(s, load), 'TN'),
    );
    expect(
      relativeError(
        reduced,
        matrixOf(21, 1, (i) => rates.reduce((sum, rate) => sum + Math.exp(-rate * times[i]), 0)),
      ),
    ).toBeLessThan(1e-7);
  });

  test.each([
    [0, 1],
    [0.5, 0.5],
    [0.5, 1],
  ])('a 1D rod with η = %f and c = %f converges at the optimal rate', (eta, exponent) => {
    const [stiffness, mass, lost, source] = [400, 400, 400, 1].map((rows) => new SparseBuilder(rows, 400));
    for (let i = 0; i < 400; i++) {
      for (const j of [i - 1, i, i + 1])
        if (j >= 0 && j < 400) stiffness.add(i, j, 401 ** 2 * (i === j ? 2 : -1));
      mass.add(i, i, 1);
      if (i + 1 > 0.3 * 401 && i + 1 < 0.6 * 401) lost.add(i, i, eta);
    }
    source.add(0, 99, 1);
    const relaxations = eta
      ? [{ matrix: lost.build(), weight: coleCole({ timeConstant: 0.01, exponent }) }]
      : [];
    const diffusion = { stiffness: stiffness.build(), mass: mass.build(), relaxations };
    const excitation = {
      loads: joined([blockOf(source.build()), ...relaxations.map(() => ones(400, 0))]),
      receivers: diffusion.mass,
    };
    const solver = solverOf(diffusionPencil(diffusion));
    const points = logSpaced(0.1, 1e8, 28).map((omega) => complex(0, omega));
    const sampled = (transform: ReturnType<typeof directTransform>) =>
      joined(
        points.map((s) =>
          multiply(
            matrixOf(1, 1, () => Math.sqrt(s.im)),
            transform(s),
          ),
        ),
      );
    const exact = directTransform(diffusion, solver, [excitation]);
    const reference = sampled(exact);
    for (const [order, error] of [
      [20, 8e-5],
      [40, 2e-8],
    ]) {
      const model = new ReducedDiffusion(diffusion, excitation);
      const shifts = zolotarevShifts([9.8696, 643194], order);
      for (const shift of shifts) model.add(shift, solver.inverseAt(complex(shift)));
      expect(relativeError(sampled(model.transform()), reference)).toBeLessThan(5 * error);
      expect(relativeError(model.transform()(complex(shifts[7])), exact(complex(shifts[7])))).toBeLessThan(
        1e-8,
      );
    }
  });
});
