/** Inner solves without a factorisation's fill, as in Druskin, Simoncini and Zaslavsky (2010, section 4.1). */
import { InputError } from '../../data/errors';
import { formatNumber } from '../../data/quantities';
import type { Matrix } from '../../numerics/dense';
import { add, complexZeros, frobeniusNorm, subtract, zerosLike } from '../../numerics/dense';
import type { SparseMatrix } from '../../numerics/sparse/matrix';
import { applied, joined, rowsOf } from '../blocks';
import type { Inverter } from '../pencil';
import { CYCLES } from './cycles';
import { incompleteInverse } from './incomplete';

const MOST_STEPS = 3000;

export type IterativeMethod = keyof typeof CYCLES;

export interface IterativeOptions {
  /** Prepares a rough solve for one row, which is complex if the matrix is. By default ILU(0). */
  preconditioner?(matrix: SparseMatrix): (vector: Matrix) => Matrix;
  /** Of the residual over the load. By default the paper's. */
  tolerance?: number;
}

/** `cg` needs a symmetric matrix. */
export function iterativeInverter(method: IterativeMethod, options: IterativeOptions = {}): Inverter {
  const { preconditioner = incompleteInverse, tolerance = 1e-11 } = options;
  const cycle = CYCLES[method];
  return (matrix) => {
    const system = { apply: applied.bind(undefined, matrix), precondition: preconditioner(matrix) };
    function solve(load: Matrix): Matrix {
      const size = frobeniusNorm(load);
      let x = matrix.im ? complexZeros(1, load.columns) : zerosLike(load);
      for (let restarts = 0; ; restarts++) {
        const residual = subtract(load, system.apply(x));
        const left = frobeniusNorm(residual);
        if (left <= tolerance * size) return x;
        if ((restarts - 1) * cycle.mostSteps >= MOST_STEPS || !Number.isFinite(left)) {
          const outcome = Number.isFinite(left)
            ? `stalled at a residual of ${formatNumber(left / size, 2)}`
            : 'broke down';
          throw new InputError(
            `The ${method} solver ${outcome}: the matrix is indefinite or too ill-conditioned for it. Set solver to direct.`,
            ['solver'],
          );
        }
        x = add(x, cycle.run(system, residual, 0.5 * tolerance * size));
      }
    }
    return (loads) => joined(Array.from({ length: loads.rows }, (_, i) => solve(rowsOf(loads, i, 1))));
  };
}
