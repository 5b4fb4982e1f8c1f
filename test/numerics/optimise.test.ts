import { Matrix, solve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { descend, minimise, startDescent } from '../../core/numerics/optimise/descent';
import { parabolicStep } from '../../core/numerics/optimise/line-search';
import { conjugateGradients } from '../../core/numerics/optimise/linear';
import type { Problem } from '../../core/numerics/optimise/problem';
import { dot } from '../../core/numerics/optimise/vectors';

const rosenbrock: Problem = {
  evaluate: async ([x, y]) => ({
    value: (1 - x) ** 2 + 100 * (y - x * x) ** 2,
    gradient: Float64Array.of(-2 * (1 - x) - 400 * x * (y - x * x), 200 * (y - x * x)),
  }),
};

/** ½ Σ kᵢ (xᵢ − 1)². */
function bowl(stiffness: number[]): Problem {
  return {
    evaluate(x) {
      const gradient = x.map((value, i) => stiffness[i] * (value - 1));
      return { value: gradient.reduce((sum, g, i) => sum + (g * (x[i] - 1)) / 2, 0), gradient };
    },
  };
}

function expectNear(actual: ArrayLike<number>, expected: number[], digits = 6): void {
  expected.forEach((value, i) => expect(actual[i]).toBeCloseTo(value, digits));
}

describe('descent', () => {
  it.each(['lbfgs', 'cg'] as const)("%s finds the foot of Rosenbrock's valley", async (optimiser) => {
    const { current } = await minimise(rosenbrock, [-1.2, 1], { optimiser, iterations: 60 });
    expectNear(current.x, [1, 1]);
  });

  it('needs little more than one evaluation for each L-BFGS iteration', async () => {
    const { evaluations, iterations } = await minimise(rosenbrock, [-1.2, 1], { iterations: 30 });
    expect(evaluations / iterations).toBeLessThan(1.5);
  });

  it.each(['lbfgs', 'cg'] as const)(
    '%s stops on a bound, and never evaluates beyond it',
    async (optimiser) => {
      const seen: number[] = [];
      const evaluate: Problem['evaluate'] = (x) => (seen.push(x[0]), rosenbrock.evaluate(x));
      const { current } = await minimise({ evaluate, upper: [0.5, 9] }, [-1.2, 1], {
        optimiser,
        iterations: 60,
      });
      expectNear(current.x, [0.5, 0.25]);
      expect(Math.max(...seen)).toBe(0.5);
    },
  );

  it('solves a bowl at once by steepest descent, given its inverse as preconditioner', async () => {
    const stiffness = [1, 1e3, 1e6];
    const problem = {
      ...bowl(stiffness),
      precondition: (g: Float64Array) => g.map((v, i) => v / stiffness[i]),
    };
    const { current } = await minimise(problem, [5, -3, 2], {
      optimiser: 'steepest',
      iterations: 1,
      curvature: 0.01,
    });
    expectNear(current.x, [1, 1, 1]);
  });

  it('freezes an unknown between equal bounds, and says when bounds hold all', async () => {
    const problem = { ...bowl([1, 2]), lower: [3, 2], upper: [3, 9] };
    const { current, outcome } = await minimise(problem, [3, 7], { iterations: 20 });
    expect([...current.x, outcome]).toEqual([3, 2, 'stationary']);
  });

  it('backs away from values that are not finite', async () => {
    const evaluate: Problem['evaluate'] = ([x]) => ({
      value: x - Math.log(x),
      gradient: Float64Array.of(1 - 1 / x),
    });
    const { current } = await minimise({ evaluate }, [4], { iterations: 20, firstChange: 50 });
    expectNear(current.x, [1]);
  });

  it('keeps the best point when the gradient is wrong', async () => {
    const evaluate: Problem['evaluate'] = ([x]) => ({ value: x * x, gradient: Float64Array.of(-x) });
    const { current, outcome } = await minimise({ evaluate }, [2], { iterations: 5 });
    expect([...current.x, outcome]).toEqual([2, 'stalled']);
  });

  it('limits the change in one iteration', async () => {
    const { current } = await minimise(bowl([1]), [100], { iterations: 3, maxChange: 2 });
    expectNear(current.x, [94]);
  });

  it('continues from a copy of its state as if never stopped', async () => {
    let state = await startDescent(rosenbrock, [-1.2, 1]);
    for (let i = 0; i < 10; i++) {
      state = structuredClone(state);
      await descend(rosenbrock, state);
    }
    expect(state.current).toEqual((await minimise(rosenbrock, [-1.2, 1], { iterations: 10 })).current);
  });

  it.each([0.5, 20])('finds the vertex of a parabola from a trial of %d', async (trial) => {
    expect(await parabolicStep((step) => (step - 3) ** 2, 9, trial)).toBeCloseTo(3, 10);
  });
});

describe('conjugate gradients', () => {
  const a = new Matrix(
    Array.from({ length: 12 }, (_, i) =>
      Array.from({ length: 5 }, (_, j) => Math.sin((i + 1) * (j + 2) ** 2)),
    ),
  );
  const data = Float64Array.from({ length: 12 }, (_, i) => Math.cos(i));
  const times = (matrix: Matrix) => (x: Float64Array) =>
    Float64Array.from(matrix.mmul(Matrix.columnVector([...x])).to1DArray());
  const operator = { forward: times(a), adjoint: times(a.transpose()) };
  const precondition = (r: Float64Array) => r.map((value, i) => value / (1 + i));

  it('solves normal equations, and knows how far the misfit fell', async () => {
    const system = { apply: times(a.transpose().mmul(a)), precondition };
    const { x, decrease } = await conjugateGradients(system, operator.adjoint(data), { iterations: 5 });
    expectNear(x, solve(a, Matrix.columnVector([...data])).to1DArray(), 9);
    const residual = operator.forward(x).map((value, i) => value - data[i]);
    expect(decrease).toBeCloseTo((dot(data, data) - dot(residual, residual)) / 2, 9);
  });
});
