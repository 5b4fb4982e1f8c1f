/** Conjugate gradients, for symmetric systems. */
import type { Awaitable, Vector } from './vectors';
import { addScaled, dot, plusScaled } from './vectors';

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
