/** A Gauss-Newton step with adaptive damping and a line search (Borcea et al., 2023, Appendix D). */
import type { Matrix } from '../numerics/dense';
import {
  add,
  cholesky,
  columnOf,
  gram,
  identity,
  multiply,
  solveCholesky,
  symmetricEigenvalues,
} from '../numerics/dense';
import type { Awaitable, Vector } from '../numerics/optimise/vectors';
import { dot, plusScaled } from '../numerics/optimise/vectors';

const LONGEST_STEP = 3;
const TRIALS = 6;

export interface LeastSquares {
  x: Vector;
  residual: Vector;
  /** A row for each residual, and a column for each unknown. */
  jacobian: Matrix;
  /** The sum of squared residuals at another point; infinite where that point is not allowed. */
  misfitAt(x: Vector): Awaitable<number>;
}

/** −(JᵀJ + μ)⁻¹ Jᵀ r, where μ leaves the given share of J's singular values undamped. */
function dampedDirection({ jacobian }: LeastSquares, gradient: Vector, undamped: number): Vector | undefined {
  const normal = gram(jacobian);
  const squares = symmetricEigenvalues(normal).reverse();
  // Early layers see few of the unknowns, so the chosen singular value may be only rounding error.
  const damping = Math.max(
    squares[Math.max(0, Math.floor(undamped * squares.length) - 1)],
    1e-8 * squares[0],
  );
  const factor = cholesky(add(normal, identity(normal.rows), damping));
  return factor && solveCholesky(factor, columnOf(gradient)).re.map((value) => -value);
}

/**
 * The next point and its misfit, or undefined if no step lowers it. The search is on the misfit alone: the paper
 * adds μ‖x‖², which belongs to another step than the one it takes, and soon rejects every trial.
 */
export async function gaussNewtonStep(
  problem: LeastSquares,
  undamped: number,
): Promise<{ x: Vector; value: number } | undefined> {
  const gradient = multiply(problem.jacobian, columnOf(problem.residual), 'TN').re;
  const direction = dampedDirection(problem, gradient, undamped);
  if (!direction) return undefined;
  const start = dot(problem.residual, problem.residual);
  const slope = 2 * dot(gradient, direction);
  let best: { x: Vector; value: number } | undefined;
  for (let trial = 0, step = 1; trial < TRIALS; trial++) {
    const x = plusScaled(problem.x, step, direction);
    const value = await problem.misfitAt(x);
    if (value < (best?.value ?? start)) best = { x, value };
    else if (best) break;
    // The lowest point of the parabola through this trial and the start's value and slope.
    const curvature = (value - start - slope * step) / step ** 2;
    const lowest = curvature > 0 ? -slope / (2 * curvature) : Infinity;
    const next = Math.min(LONGEST_STEP, Math.max(step / 4, lowest));
    if (best && Math.abs(next - step) < 0.15 * step) break;
    step = next;
  }
  return best;
}
