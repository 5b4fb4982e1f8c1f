/** Gauss-Newton with adaptive damping and a line search (Borcea et al., 2023, Appendix D). */
import {
  add,
  cholesky,
  columnOf,
  gram,
  identity,
  solveCholesky,
  symmetricEigenvalues,
  transpose,
  zeros,
} from '../numerics/dense';
import type { Awaitable, Vector } from '../numerics/optimise/vectors';
import { dot, plusScaled } from '../numerics/optimise/vectors';

const LONGEST_STEP = 3;
const TRIALS = 6;

export interface Residual {
  residual: Vector;
  /** Its derivative with respect to each unknown. */
  jacobian(): Awaitable<Vector[]>;
}

export interface LeastSquares {
  iterations: number;
  /** The share of the Jacobian's singular values that the damping leaves alone. */
  undamped: number;
  /** Undefined at a point that is not allowed. */
  linearise(x: Vector): Awaitable<Residual | undefined>;
  /** Told each new point and its squared residual. */
  observe(x: Vector, value: number): void;
}

type Point = Residual & { x: Vector; value: number };

async function pointAt(problem: LeastSquares, x: Vector): Promise<Point | undefined> {
  const own = await problem.linearise(x);
  return own && { ...own, x, value: dot(own.residual, own.residual) };
}

/** −(JᵀJ + μ)⁻¹ Jᵀ r, and the slope of the squared residual along it. */
function dampedDirection(
  columns: Vector[],
  residual: Vector,
  undamped: number,
): { direction: Vector; slope: number } | undefined {
  const rows = zeros(columns.length, residual.length);
  columns.forEach((column, l) => rows.re.set(column, l * residual.length));
  const gradient = Float64Array.from(columns, (column) => dot(column, residual));
  const normal = gram(transpose(rows));
  const squares = symmetricEigenvalues(normal).reverse();
  // Where the data see few of the unknowns, the chosen singular value may be only rounding error.
  const damping = Math.max(
    squares[Math.max(0, Math.floor(undamped * squares.length) - 1)],
    1e-8 * squares[0],
  );
  const factor = cholesky(add(normal, identity(normal.rows), damping));
  const direction = factor && solveCholesky(factor, columnOf(gradient)).re.map((value) => -value);
  return direction && { direction, slope: 2 * dot(gradient, direction) };
}

/** The search is on the misfit alone. The paper adds μ‖x‖², which belongs to another step than it takes, and soon rejects every trial. */
async function nextPoint(problem: LeastSquares, from: Point): Promise<Point | undefined> {
  const line = dampedDirection(await from.jacobian(), from.residual, problem.undamped);
  if (!line) return undefined;
  const { direction, slope } = line;
  let best: Point | undefined;
  for (let trial = 0, step = 1; trial < TRIALS; trial++) {
    const point = await pointAt(problem, plusScaled(from.x, step, direction));
    const value = point?.value ?? Infinity;
    if (value < (best ?? from).value) best = point;
    else if (best) break;
    // The lowest point of the parabola through this trial and the start's value and slope.
    const curvature = (value - from.value - slope * step) / step ** 2;
    const lowest = curvature > 0 ? -slope / (2 * curvature) : Infinity;
    const next = Math.min(LONGEST_STEP, Math.max(step / 4, lowest));
    if (best && Math.abs(next - step) < 0.15 * step) break;
    step = next;
  }
  return best;
}

/** Stops early where no step lowers the misfit. Returns false if the start is not allowed. */
export async function gaussNewton(start: Vector, problem: LeastSquares): Promise<boolean> {
  let point = await pointAt(problem, start);
  if (!point) return false;
  for (let iteration = 0; point && iteration < problem.iterations; iteration++) {
    point = await nextPoint(problem, point);
    if (point) problem.observe(point.x, point.value);
  }
  return true;
}
