/** Small dense nonlinear least squares: Gauss-Newton steps, backtracking, and Powell's dog-leg. */
import type { Matrix } from '../dense';
import { cholesky, columnOf, copy, gram, multiply, solveCholesky } from '../dense';
import type { Vector } from './vectors';
import { dot, largestMagnitude, norm, plusScaled, scaled } from './vectors';

/** The cost is half the residual's square. */
export interface Fit {
  residual: Vector;
  /** A row for each residual. */
  jacobian(): Matrix;
}

/** The quadratic model ½ xᵀ H x + gᵀ x of a cost's change. */
export interface Quadratic {
  hessian: Matrix;
  gradient: Vector;
}

export const costOf = ({ residual }: Pick<Fit, 'residual'>): number => dot(residual, residual) / 2;

export function quadraticOf({ residual, jacobian }: Fit): Quadratic {
  const matrix = jacobian();
  return { hessian: gram(matrix), gradient: multiply(matrix, columnOf(residual), 'TN').re };
}

/** H⁻¹ B, with the least damping that makes H definite: so unknowns that nothing senses stay where they are. */
export function solveDamped(hessian: Matrix, loads: Matrix): Matrix {
  const largest = largestMagnitude(hessian.re) || 1;
  for (let damping = 1e-15; damping < 1e3; damping *= 100) {
    const damped = copy(hessian);
    for (let i = 0; i < damped.rows; i++) damped.re[i * (damped.rows + 1)] += damping * largest;
    const factor = cholesky(damped);
    if (factor) return solveCholesky(factor, loads);
  }
  throw new Error('The normal equations are not finite.');
}

/** The model's minimum, shortened so that no unknown changes by more than `longest`. */
export function gaussNewtonStep({ hessian, gradient }: Quadratic, longest = Infinity): Vector {
  const step = solveDamped(hessian, columnOf(gradient)).re;
  return scaled(-Math.min(1, longest / largestMagnitude(step)), step);
}

/** Halves a step until its end is accepted. Undefined where none is. */
export function backtrack<Trial>(
  x: Vector,
  step: Vector,
  attempt: (x: Vector) => Trial | undefined,
): Trial | undefined {
  for (let length = 1; length > 0.02; length /= 2) {
    const trial = attempt(plusScaled(x, length, step));
    if (trial) return trial;
  }
  return undefined;
}

function doglegStep(model: Quadratic, radius: number): Vector {
  const { hessian, gradient } = model;
  const newton = gaussNewtonStep(model);
  if (norm(newton) <= radius) return newton;
  const curvature = dot(gradient, multiply(hessian, columnOf(gradient)).re);
  const steepest = scaled(-dot(gradient, gradient) / curvature, gradient);
  if (norm(steepest) >= radius) return scaled(-radius / norm(gradient), gradient);
  const leg = plusScaled(newton, -1, steepest);
  const [a, b, c] = [dot(leg, leg), dot(steepest, leg), dot(steepest, steepest) - radius ** 2];
  return plusScaled(steepest, (Math.sqrt(b * b - a * c) - b) / a, leg);
}

export interface DoglegOptions {
  iterations: number;
  /** The first trust radius. Unknowns should be scaled so that like changes matter alike. */
  radius: number;
  lower: ArrayLike<number>;
  upper: ArrayLike<number>;
}

/** Takes out of a model the unknowns that it pushes against their bounds. */
function heldAtBounds(
  { hessian, gradient }: Quadratic,
  x: Vector,
  { lower, upper }: DoglegOptions,
): Quadratic {
  const held = Array.from(x, (value, i) => (gradient[i] > 0 ? value <= lower[i] : value >= upper[i]));
  const re = hessian.re.map((value, at) =>
    held[at % x.length] || held[Math.floor(at / x.length)] ? 0 : value,
  );
  return { hessian: { ...hessian, re }, gradient: gradient.map((value, i) => (held[i] ? 0 : value)) };
}

/** Trust-region Gauss-Newton within bounds. `costs` has the first cost, and one for each step taken. */
export function dogleg(
  fitAt: (x: Vector) => Fit,
  start: Vector,
  options: DoglegOptions,
): { x: Vector; costs: number[] } {
  let { radius } = options;
  let x = start;
  let fit = fitAt(x);
  const costs = [costOf(fit)];
  let model: Quadratic | undefined;
  while (costs.length <= options.iterations && radius > 1e-9 * options.radius) {
    model ??= heldAtBounds(quadraticOf(fit), x, options);
    const next = plusScaled(x, 1, doglegStep(model, radius)).map((value, i) =>
      Math.min(options.upper[i], Math.max(options.lower[i], value)),
    );
    const step = plusScaled(next, -1, x);
    if (norm(step) < 1e-7 * options.radius) break;
    const expected = -dot(step, plusScaled(model.gradient, 0.5, multiply(model.hessian, columnOf(step)).re));
    const trial = fitAt(next);
    const gain = costOf(fit) - costOf(trial);
    if (!(gain > 0.25 * Math.abs(expected))) radius = Math.min(radius, norm(step)) / 3;
    else if (gain > 0.75 * expected) radius = Math.max(radius, 2 * norm(step));
    if (!(gain > 0)) continue;
    [x, fit, model] = [next, trial, undefined];
    costs.push(costOf(fit));
    if (gain < 1e-8 * costOf(fit)) break;
  }
  return { x, costs };
}
