/**
 * The algebra that time-domain reduced-order models share (Borcea, Druskin, Mamonov and Zaslavsky, 2018).
 * With snapshots u_k = cos(kτ√A) b and data D_k = bᵀ u_k, u_iᵀ u_j = (D_{i+j} + D_{|i−j|}) / 2.
 */
import type { Matrix } from '../numerics/dense';
import {
  add,
  block,
  cholesky,
  frobeniusNorm,
  identity,
  multiply,
  polar,
  scale,
  setBlock,
  solveUpper,
  subtract,
  zeros,
} from '../numerics/dense';

export function dataNorm(data: readonly Matrix[]): number {
  return Math.sqrt(data.reduce((sum, sample) => sum + frobeniusNorm(sample) ** 2, 0));
}

export function dataDifference(a: readonly Matrix[], b: readonly Matrix[]): Matrix[] {
  return a.map((sample, k) => subtract(sample, b[k]));
}

/** The Gram matrix of the first `blocks` snapshots, from 2·blocks − 1 square data samples. */
export function massMatrix(data: readonly Matrix[], blocks: number): Matrix {
  const width = data[0].rows;
  const mass = zeros(blocks * width, blocks * width);
  for (let i = 0, at = 0; i < mass.rows; i++) {
    const [time, first] = [Math.floor(i / width), (i % width) * width];
    for (let j = 0; j < blocks; j++) {
      const sum = data[time + j].re;
      const difference = data[Math.abs(time - j)].re;
      for (let k = first; k < first + width; k++) mass.re[at++] = (sum[k] + difference[k]) / 2;
    }
  }
  return mass;
}

/** The transpose of `massMatrix`, as a linear map of the data. */
export function massTranspose(weights: Matrix, width: number): Matrix[] {
  const blocks = weights.rows / width;
  const data = Array.from({ length: 2 * blocks - 1 }, () => zeros(width, width));
  for (let i = 0; i < blocks; i++) {
    for (let j = 0; j < blocks; j++) {
      const share = block(weights, i * width, j * width, width, width);
      for (const k of [i + j, Math.abs(i - j)]) data[k] = add(data[k], share, 0.5);
    }
  }
  return data;
}

/** u_iᵀ P u_j for the propagator P = cos(τ√A), from 2·blocks data samples. */
function propagatorStiffness(data: readonly Matrix[], blocks: number): Matrix {
  const stepped = data.slice(1, 2 * blocks).map((later, k) => scale(add(later, data[Math.abs(k - 1)]), 0.5));
  return massMatrix(stepped, blocks);
}

/** The snapshots' inner products, without and with the propagator between them. */
export interface Gramians {
  mass: Matrix;
  stiffness: Matrix;
}

/** From 2n samples, n blocks. */
export function gramiansOf(data: readonly Matrix[]): Gramians {
  const blocks = data.length >> 1;
  return { mass: massMatrix(data, blocks), stiffness: propagatorStiffness(data, blocks) };
}

/** Adds white energy that nothing scatters, which raises the mass matrix's diagonal. */
export function loadedSamples(data: readonly Matrix[], load: number): Matrix[] {
  return [add(data[0], identity(data[0].rows), load), ...data.slice(1)];
}

/** M = Rᵀ R, where R is block upper triangular with symmetric positive definite diagonal blocks. */
export interface BlockCholesky {
  factor: Matrix;
  inverse: Matrix;
}

/** Undefined unless `mass` is positive definite. */
export function blockCholesky(mass: Matrix, width: number): BlockCholesky | undefined {
  const order = mass.rows;
  const factor = cholesky(mass);
  if (!factor) return undefined;
  const inverse = solveUpper(factor, identity(order));
  // Each block row of the scalar factor is turned by the polar factor of its diagonal block.
  for (let at = 0; at < order; at += width) {
    const { unitary } = polar(block(factor, at, at, width, width));
    setBlock(factor, at, at, multiply(unitary, block(factor, at, at, width, order - at), 'TN'));
    setBlock(inverse, 0, at, multiply(block(inverse, 0, at, at + width, width), unitary));
  }
  return { factor, inverse };
}
