/** Krylov solvers for several complex right-hand sides at once. Each row of a block is one vector. */
import type { Matrix } from '../../numerics/dense';
import { complexZeros, inverse, multiply, symmetricEigen } from '../../numerics/dense';
import { dot } from '../../numerics/optimise/vectors';
import type { Values } from '../../numerics/sparse/matrix';
import type { BlockOperator } from './multigrid';
import { addValues } from './multigrid';

export interface BlockSystem {
  size: number;
  apply: BlockOperator;
  precondition: BlockOperator;
}

export interface KrylovOptions {
  /** By which the residual must fall. */
  tolerance: number;
  /** The most uses of the preconditioner. */
  cycles: number;
}

export interface BlockSolution {
  solution: Values;
  cycles: number;
  converged: boolean;
}

type Block = Required<Matrix>;
type Iteration = (system: BlockSystem, residual: Block, options: KrylovOptions) => BlockSolution;

/** Directions weaker than this share of the strongest are taken as dependent. */
const DEPENDENT = 1e-7;
const RESTART = 5;

function blockOf({ re, im }: Values, size: number): Block {
  return { rows: re.length / size, columns: size, re, im: im ?? new Float64Array(re.length) };
}

function copyOf(block: Block): Block {
  return { ...block, re: block.re.slice(), im: block.im.slice() };
}

function energy({ re, im }: Block): number {
  return dot(re, re) + dot(im, im);
}

function combined(weights: Matrix, block: Block): Block {
  return blockOf(multiply(weights, block), block.columns);
}

/** The combinations of a block's rows that are orthonormal, less any that depend on the others. */
function orthonormaliser(block: Block): Matrix {
  const { values, vectors } = symmetricEigen(multiply(block, block, 'NH'));
  const kept = [...values.keys()].filter((k) => values[k] > DEPENDENT ** 2 * Math.max(...values));
  const weights = complexZeros(kept.length, block.rows);
  kept.forEach((k, row) => {
    for (let i = 0; i < block.rows; i++) {
      weights.re[row * block.rows + i] = vectors.re[i * block.rows + k] / Math.sqrt(values[k]);
      weights.im[row * block.rows + i] = -(vectors.im?.[i * block.rows + k] ?? 0) / Math.sqrt(values[k]);
    }
  });
  return weights;
}

/** Block BiCGSTAB. The preconditioner must be the same at every use. */
export const blockBicgstab: Iteration = (
  { size, apply, precondition },
  residual,
  { tolerance, cycles: most },
) => {
  const solution = complexZeros(residual.rows, size);
  const shadow = copyOf(residual);
  const enough = tolerance ** 2 * energy(residual);
  let direction = copyOf(residual);
  let cycles = 0;
  while (cycles < most && energy(residual) > enough) {
    const step = blockOf(precondition(direction), size);
    const image = blockOf(apply(step), size);
    const pivot = inverse(multiply(image, shadow, 'NH'));
    const alpha = multiply(multiply(residual, shadow, 'NH'), pivot);
    addValues(solution, 1, combined(alpha, step));
    addValues(residual, -1, combined(alpha, image));
    cycles++;
    if (energy(residual) <= enough) break;
    const smoothing = blockOf(precondition(residual), size);
    const smoothed = blockOf(apply(smoothing), size);
    cycles++;
    const re = (dot(smoothed.re, residual.re) + dot(smoothed.im, residual.im)) / energy(smoothed);
    const im = (dot(smoothed.re, residual.im) - dot(smoothed.im, residual.re)) / energy(smoothed);
    const addOmega = (to: Values, sign: number, x: Block): void => {
      addValues(to, sign * re, x);
      addValues({ re: to.re }, -sign * im, { re: x.im });
      addValues({ re: to.im as Float64Array }, sign * im, { re: x.re });
    };
    addOmega(solution, 1, smoothing);
    addOmega(residual, -1, smoothed);
    addOmega(direction, -1, image);
    const beta = multiply(multiply(smoothed, shadow, 'NH'), pivot);
    direction = addValues(copyOf(residual), -1, combined(beta, direction));
  }
  return { solution, cycles, converged: energy(residual) <= enough };
};

/**
 * Flexible block GMRES(5). It is in the form of generalised conjugate residuals, which minimises the same residual
 * with no Hessenberg matrix, and lets a block shrink when its directions become dependent.
 */
export const blockFgmres: Iteration = (
  { size, apply, precondition },
  residual,
  { tolerance, cycles: most },
) => {
  const solution = complexZeros(residual.rows, size);
  const enough = tolerance ** 2 * energy(residual);
  const basis: { step: Block; image: Block }[] = [];
  let cycles = 0;
  for (; cycles < most && energy(residual) > enough; cycles++) {
    if (basis.length === RESTART) basis.length = 0;
    const rawStep = blockOf(precondition(residual), size);
    const rawImage = blockOf(apply(rawStep), size);
    for (const { step, image } of basis) {
      const overlap = multiply(rawImage, image, 'NH');
      addValues(rawImage, -1, combined(overlap, image));
      addValues(rawStep, -1, combined(overlap, step));
    }
    const weights = orthonormaliser(rawImage);
    const [step, image] = [combined(weights, rawStep), combined(weights, rawImage)];
    basis.push({ step, image });
    const share = multiply(residual, image, 'NH');
    addValues(solution, 1, combined(share, step));
    addValues(residual, -1, combined(share, image));
  }
  return { solution, cycles, converged: energy(residual) <= enough };
};

/** Solves for an orthonormal basis of the right sides, since block methods break down on dependent ones. */
export function solveBlock(
  iteration: Iteration,
  system: BlockSystem,
  rightSides: Values,
  options: KrylovOptions,
): BlockSolution {
  const given = blockOf(rightSides, system.size);
  if (!energy(given)) return { solution: copyOf(given), cycles: 0, converged: true };
  const basis = combined(orthonormaliser(given), given);
  const shares = multiply(given, basis, 'NH');
  const solved = iteration(system, basis, options);
  return { ...solved, solution: combined(shares, blockOf(solved.solution, system.size)) };
}
