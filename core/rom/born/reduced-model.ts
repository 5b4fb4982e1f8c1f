/**
 * The reduced model of even data D_k = bᵀ T_k(P) b, and its first-order factor 2 (I − P) = L Lᵀ, which is
 * nearly linear in the logarithm of the impedance (Borcea, Druskin, Mamonov and Zaslavsky, 2018). Time is
 * counted in samples.
 */
import type { Matrix } from '../../numerics/dense';
import {
  block,
  hermitianPart,
  identity,
  multiply,
  polar,
  project,
  scale,
  setBlock,
  solve,
  subtract,
  transpose,
  zeros,
} from '../../numerics/dense';
import type { Gramians } from '../assembly';
import { blockCholesky } from '../assembly';

export interface ReducedModel {
  propagator: Matrix;
  sensors: Matrix;
  /** R⁻¹, where the model's basis is the causal one, V = U R⁻¹ for the snapshots U. */
  orthonormaliser?: Matrix;
}

/** `overlaps` is Uᵀ b. Undefined unless the mass matrix is positive definite. */
export function causalModel(
  { mass, stiffness }: Gramians,
  width: number,
  overlaps = block(mass, 0, 0, mass.rows, width),
): ReducedModel | undefined {
  const orthonormaliser = blockCholesky(mass, width)?.inverse;
  if (!orthonormaliser) return undefined;
  return {
    propagator: hermitianPart(project(stiffness, orthonormaliser)),
    sensors: multiply(orthonormaliser, overlaps, 'TN'),
    orthonormaliser,
  };
}

/** L with symmetric diagonal blocks. Undefined unless the propagator's eigenvalues are below 1. */
export function symmetricFactor({ propagator, sensors }: ReducedModel): Matrix | undefined {
  const secondDifference = scale(subtract(identity(propagator.rows), propagator), 2);
  const upper = blockCholesky(secondDifference, sensors.columns)?.factor;
  return upper && transpose(upper);
}

/** L as a staggered difference: L_jj = (γ̂_j)^(−1/2) (γ_j)^(−1/2), and L_(j+1)j = −(γ̂_(j+1))^(−1/2) (γ_j)^(−1/2). */
export interface StaggeredFactor {
  factor: Matrix;
  /** γ^(−1/2) and γ̂^(−1/2), symmetric positive definite. */
  primaryRoots: Matrix[];
  dualRoots: Matrix[];
}

/**
 * Rotates the blocks of a block bidiagonal factor into that form. This is the paper's Algorithm B.1, by polar
 * decompositions of the factor's blocks in place of differences of their squares, which cancel.
 */
export function staggeredFactor(symmetric: Matrix, sensors: Matrix): StaggeredFactor {
  const { rows: order, columns: width } = sensors;
  const staggered: StaggeredFactor = { factor: zeros(order, order), primaryRoots: [], dualRoots: [] };
  let dual = polar(block(sensors, 0, 0, width, width));
  for (let at = 0; at < order; at += width) {
    const diagonal = multiply(dual.unitary, block(symmetric, at, at, width, width), 'TN');
    const primary = polar(transpose(solve(dual.hermitian, diagonal)));
    staggered.dualRoots.push(dual.hermitian);
    staggered.primaryRoots.push(primary.hermitian);
    setBlock(staggered.factor, at, at, multiply(diagonal, primary.unitary));
    if (at + width === order) break;
    const below = multiply(block(symmetric, at + width, at, width, width), primary.unitary);
    dual = polar(scale(transpose(solve(primary.hermitian, transpose(below))), -1));
    setBlock(staggered.factor, at + width, at, multiply(dual.unitary, below, 'TN'));
  }
  return staggered;
}
