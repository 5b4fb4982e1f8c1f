/** Direct and shifted-Laplacian multigrid solvers of the Helmholtz equation (Treister and Haber, 2017, section 4). */
import { InputError } from '../../data/errors';
import { formatNumber } from '../../data/quantities';
import type { Complex } from '../../numerics/complex';
import type { SparseAnalysis } from '../../numerics/sparse/analysis';
import { analyseSparse } from '../../numerics/sparse/analysis';
import { factorSparse } from '../../numerics/sparse/factor';
import type { SparseMatrix } from '../../numerics/sparse/matrix';
import { multiplySparse, SparseBuilder } from '../../numerics/sparse/matrix';
import type { Domain } from '../../wave/frequency/domain';
import { helmholtzDomain, padToDomain } from '../../wave/frequency/domain';
import type { Helmholtz, HelmholtzMedium } from '../../wave/frequency/helmholtz';
import { helmholtz } from '../../wave/frequency/helmholtz';
import { blockBicgstab, blockFgmres, solveBlock } from './block-krylov';
import type { BlockOperator } from './multigrid';
import { multigrid, twice } from './multigrid';

export const HELMHOLTZ_SOLVERS = ['direct', 'bicgstab-w', 'fgmres-w', 'fgmres-k'] as const;

export type HelmholtzSolverId = (typeof HELMHOLTZ_SOLVERS)[number];

export interface SolverOptions {
  solver: HelmholtzSolverId;
  /** Of the iterative solvers. */
  tolerance: number;
  /** Is told the multigrid cycles that each block took. */
  onCycles?(cycles: number): void;
}

export type HelmholtzSolver = (
  medium: HelmholtzMedium,
  s: Complex,
) => Pick<Helmholtz, 'massWeights'> & { solve: BlockOperator };

/** The paper's settings. */
const LEVELS = 3;
const SHIFT = 0.2;
const JACOBI = { sweeps: 2, weight: 0.8 };
const MOST_CYCLES = 400;

/** Multilinear interpolation from every second node. The axes are given fastest first. */
function interpolation(counts: number[]): SparseMatrix {
  const coarse = counts.map((count) => (count + 1) >> 1);
  const size = (list: number[]): number => list.reduce((product, count) => product * count, 1);
  const builder = new SparseBuilder(size(counts), size(coarse));
  for (let node = 0; node < builder.rows; node++) {
    let parents = [0];
    counts.forEach((count, a) => {
      const index = Math.floor(node / size(counts.slice(0, a))) % count;
      const own = index % 2 && index < count - 1 ? [index >> 1, (index >> 1) + 1] : [index >> 1];
      parents = parents.flatMap((parent) => own.map((i) => parent + i * size(coarse.slice(0, a))));
    });
    for (const parent of parents) builder.add(node, parent, 1 / parents.length);
  }
  return builder.build();
}

/** A K-cycle takes two flexible Krylov steps on each middle grid. */
function accelerated(matrix: SparseMatrix, cycle: BlockOperator): BlockOperator {
  const system = { size: matrix.rows, apply: multiplySparse.bind(undefined, matrix), precondition: cycle };
  return (b) => solveBlock(blockFgmres, system, b, { tolerance: 1e-3, cycles: 2 }).solution;
}

/**
 * The system that multigrid solves, on the same unknowns. Jacobi sweeps diverge in stretched layers, so as in the
 * paper the layers attenuate instead, up to γ = ω. They end in radiating sides. `shift` adds that many ω to γ.
 */
export function spongedHelmholtz(domain: Domain, medium: HelmholtzMedium, s: Complex, shift = 0): Helmholtz {
  const { grid, axes, positions, layerCells, size } = domain;
  const attenuation = medium.attenuation ? padToDomain(domain, medium.attenuation) : new Float64Array(size);
  for (let node = 0; node < size; node++) {
    const depths = axes.map(({ first, last }, a) =>
      Math.max(0, first - positions[a][node], positions[a][node] - last),
    );
    attenuation[node] += Math.abs(s.im) * (shift + (Math.max(...depths) / layerCells) ** 2);
  }
  const [top] = axes[0].sides;
  const bare = helmholtzDomain(grid, { sides: 'radiating', top: top === 'absorbing' ? 'radiating' : top });
  return helmholtz(bare, { squaredSlowness: padToDomain(domain, medium.squaredSlowness), attenuation }, s);
}

function multigridSolver(domain: Domain, { solver, tolerance, onCycles }: SolverOptions): HelmholtzSolver {
  const transfers = Array.from({ length: LEVELS - 1 }, (_, level) =>
    interpolation(domain.axes.map(({ count }) => Math.ceil(count / 2 ** level))),
  );
  const iteration = solver === 'bicgstab-w' ? blockBicgstab : blockFgmres;
  return (medium, s) => {
    const { matrix, massWeights } = spongedHelmholtz(domain, medium, s);
    const precondition = multigrid(spongedHelmholtz(domain, medium, s, SHIFT).matrix, {
      ...JACOBI,
      prolongation: (_, level) => transfers[level],
      coarseSolver: solver === 'fgmres-k' ? accelerated : twice,
    });
    const system = { size: domain.size, apply: multiplySparse.bind(undefined, matrix), precondition };
    const solve: BlockOperator = (rightSides) => {
      const { solution, cycles, converged } = solveBlock(iteration, system, rightSides, {
        tolerance,
        cycles: MOST_CYCLES,
      });
      onCycles?.(cycles);
      if (converged) return solution;
      throw new InputError(
        `Multigrid did not converge in ${cycles} cycles at ${formatNumber(s.im / (2 * Math.PI))} Hz. Refine the model, raise damping, or choose the direct solver.`,
        ['solver'],
      );
    };
    return { massWeights, solve };
  };
}

/** Estimates for one frequency, from the growth of nested dissection. `solveSeconds` is for one right-hand side. */
export function helmholtzCost(
  { size, axes }: Domain,
  solver: HelmholtzSolverId,
  block: number,
): { keptBytes: number; workingBytes: number; setupSeconds: number; solveSeconds: number } {
  if (solver !== 'direct') {
    return {
      keptBytes: 900 * size,
      workingBytes: size * (1500 + 400 * block),
      setupSeconds: 2e-5 * size,
      solveSeconds: 2e-5 * size,
    };
  }
  const entries = axes.length === 3 ? 8 * size ** (4 / 3) : 3 * size * Math.log2(size);
  const flops = axes.length === 3 ? 60 * size ** 2 : 100 * size ** 1.5;
  return {
    keptBytes: 16 * entries + 200 * size,
    workingBytes: 16 * entries + size * (800 + 130 * block),
    setupSeconds: 6e-6 * size + flops / 5e9,
    solveSeconds: 3e-7 * size + entries / 3e8,
  };
}

export function helmholtzSolver(domain: Domain, options: SolverOptions): HelmholtzSolver {
  if (options.solver !== 'direct') return multigridSolver(domain, options);
  let analysis: SparseAnalysis | undefined;
  return (medium, s) => {
    const { matrix, massWeights } = helmholtz(domain, medium, s);
    analysis ??= analyseSparse(matrix, domain.positions);
    return { massWeights, solve: factorSparse(matrix, analysis).solve };
  };
}
