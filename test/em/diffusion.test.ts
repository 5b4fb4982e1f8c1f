import { describe, expect, test } from 'vitest';
import { coleCole } from '../../core/em/switch-off';
import { add, complex, div, mul } from '../../core/numerics/complex';
import { matrixOf, multiply, zeros } from '../../core/numerics/dense';
import { diagonalSparse, SparseBuilder } from '../../core/numerics/sparse/matrix';
import { blockOf, joined, matrixOfComplex } from '../../core/reduction/blocks';
import { contoursFor, inverseLaplace } from '../../core/reduction/contour';
import { relativeError } from '../../core/reduction/convergence';
import { diffusionPencil, directTransform, ReducedDiffusion } from '../../core/reduction/diffusion';
import type { Solver } from '../../core/reduction/pencil';
import { solverOf } from '../../core/reduction/pencil';
import { logSpaced } from '../../core/reduction/shifts';
import { zolotarevShifts } from '../../core/reduction/zolotarev';

function grow(model: ReducedDiffusion, solver: Solver, shifts: number[]): void {
  for (const s of shifts.map((shift) => complex(shift)))
    model.add(s, solver.matrixAt(s), solver.inverseAt(s));
}

describe('reduced diffusion', () => {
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

  test.each([
    [10, 1e-3],
    [20, 1e-7],
  ])('%i vectors give the eigenvector expansion of bᵀ exp(−At) b to %d', (order, error) => {
    const rates = Float64Array.from(logSpaced(1, 1e7, 3000));
    const times = logSpaced(1e-3, 0.1, 21);
    const sum = new SparseBuilder(1, rates.length);
    rates.forEach((_, i) => sum.add(0, i, 1));
    const diffusion = {
      stiffness: diagonalSparse({ re: rates }),
      mass: diagonalSparse({ re: rates.map(() => 1) }),
      relaxations: [],
    };
    const model = new ReducedDiffusion(diffusion, { loads: blockOf(sum.build()), receivers: sum.build() });
    // The last shift stands for the one at infinity.
    grow(model, solverOf(diffusionPencil(diffusion)), [...logSpaced(10, 1e5, order - 1), 1e12]);
    const exact = matrixOf(21, 1, (i) =>
      rates.reduce((total, rate) => total + Math.exp(-rate * times[i]), 0),
    );
    expect(relativeError(inverseLaplace(contoursFor(times), model.transform()), exact)).toBeLessThan(error);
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
      loads: joined([blockOf(source.build()), ...relaxations.map(() => zeros(1, 400))]),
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
      [10, 1e-2],
      [20, 8e-5],
      [30, 1e-6],
      [40, 2e-8],
    ]) {
      const model = new ReducedDiffusion(diffusion, excitation);
      const shifts = zolotarevShifts([9.8696, 643194], order);
      grow(model, solver, shifts);
      expect(relativeError(sampled(model.transform()), reference)).toBeLessThan(5 * error);
      expect(relativeError(model.transform()(complex(shifts[7])), exact(complex(shifts[7])))).toBeLessThan(
        1e-8,
      );
    }
  });
});

test('the Cole-Cole law of exponent ½ is 1 / (1 + √i) at ωτ = 1', () => {
  const { re, im } = coleCole({ timeConstant: 0.1, exponent: 0.5 })({ re: 0, im: 10 });
  expect(re).toBeCloseTo(0.5, 12);
  expect(im).toBeCloseTo((1 - Math.SQRT2) / 2, 12);
});
