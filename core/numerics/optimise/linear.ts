/** Conjugate gradients, for symmetric systems and for least squares. */
import type { Awaitable, Vector } from './vectors';
import { addScaled, dot, plusScaled, scaled } from './vectors';

/** A matrix that is known by its action. Neither function changes its argument. */
export interface LinearOperator {
  forward(model: Vector): Awaitable<Vector>;
  adjoint(data: Vector): Awaitable<Vector>;
}

/** A symmetric positive matrix, and a symmetric positive guess of its inverse. */
export interface SymmetricSystem {
  apply(x: Vector): Awaitable<Vector>;
  precondition?(residual: Vector): Vector;
}

/** The state of A x = b, as plain data. */
export interface Conjugate {
  x: Vector;
  /** b − A x. */
  residual: Vector;
  direction: Vector;
  /** The residual's squared length, as the preconditioner measures it. */
  energy: number;
  /** How far ½ xᵀA x − bᵀx has fallen. For normal equations, so far has half the squared misfit. */
  decrease: number;
  iterations: number;
}

/** Starts from x = 0. */
export function startConjugate(system: SymmetricSystem, b: Vector): Conjugate {
  const residual = b.slice();
  const direction = system.precondition?.(residual) ?? residual.slice();
  const energy = dot(residual, direction);
  return { x: new Float64Array(b.length), residual, direction, energy, decrease: 0, iterations: 0 };
}

/** One iteration, in place. False if the system is solved, or is not positive along the direction. */
export async function conjugateStep(system: SymmetricSystem, state: Conjugate): Promise<boolean> {
  if (!(state.energy > 0)) return false;
  const product = await system.apply(state.direction);
  const curvature = dot(state.direction, product);
  if (!(curvature > 0)) return false;
  const step = state.energy / curvature;
  addScaled(state.x, step, state.direction);
  addScaled(state.residual, -step, product);
  const preconditioned = system.precondition?.(state.residual) ?? state.residual;
  const energy = dot(state.residual, preconditioned);
  state.direction = plusScaled(preconditioned, energy / state.energy, state.direction);
  state.decrease += (step * state.energy) / 2;
  state.energy = energy;
  state.iterations++;
  return true;
}

export interface LinearOptions {
  iterations: number;
  /** Stops once the residual of the symmetric system is this share of its first; by default 1e-10. */
  tolerance?: number;
}

export async function conjugateGradients(
  system: SymmetricSystem,
  b: Vector,
  { iterations, tolerance = 1e-10 }: LinearOptions,
): Promise<Conjugate> {
  const state = startConjugate(system, b);
  const enough = tolerance ** 2 * state.energy;
  while (state.iterations < iterations && state.energy > enough) {
    if (!(await conjugateStep(system, state))) break;
  }
  return state;
}

export interface LeastSquaresOptions extends LinearOptions, Pick<SymmetricSystem, 'precondition'> {
  damping?: number;
}

/** Minimises ‖A x − data‖² + damping² ‖x‖² by CGLS, which keeps the residual among the data for accuracy. */
export async function cgls(
  operator: LinearOperator,
  data: Vector,
  { iterations, tolerance = 1e-10, damping = 0, precondition }: LeastSquaresOptions,
): Promise<{ x: Vector; residual: Vector; iterations: number }> {
  const residual = data.slice();
  const downhill = await operator.adjoint(residual);
  const x = new Float64Array(downhill.length);
  let direction = scaled(1, precondition?.(downhill) ?? downhill);
  let energy = dot(downhill, direction);
  const enough = tolerance ** 2 * energy;
  let done = 0;
  for (; done < iterations && energy > enough; done++) {
    const product = await operator.forward(direction);
    const step = energy / (dot(product, product) + damping ** 2 * dot(direction, direction));
    addScaled(x, step, direction);
    addScaled(residual, -step, product);
    const next = plusScaled(await operator.adjoint(residual), -(damping ** 2), x);
    const preconditioned = precondition?.(next) ?? next;
    const nextEnergy = dot(next, preconditioned);
    direction = plusScaled(preconditioned, nextEnergy / energy, direction);
    energy = nextEnergy;
  }
  return { x, residual, iterations: done };
}
