/**
 * Q(s) = Σ fₖ(s) Mₖ with real sparse Mₖ: the form in which every physics meets the Krylov toolkit.
 * Fields vary as exp(s t).
 */
import { InputError } from '../data/errors';
import { formatBytes, formatNumber } from '../data/quantities';
import type { Complex } from '../numerics/complex';
import { complex } from '../numerics/complex';
import type { Matrix } from '../numerics/dense';
import { analyseSparse, sparseCost } from '../numerics/sparse/analysis';
import { factorSparse, SingularMatrixError } from '../numerics/sparse/factor';
import type { SparseMatrix } from '../numerics/sparse/matrix';
import { combineSparse, isSymmetricSparse, zeroValues } from '../numerics/sparse/matrix';

export interface Term {
  matrix: SparseMatrix;
  weight(s: Complex): Complex;
}

export interface Pencil {
  terms: Term[];
  /** Each unknown's index along each axis of its grid, which helps the ordering. */
  positions?: Int32Array[];
}

/** Solves one matrix for a block of loads. */
export type Inverse = (loads: Matrix) => Matrix;

/** Prepares the solves with matrices of one pattern. */
export type Inverter = (matrix: SparseMatrix) => Inverse;

export interface MemoryLimit {
  bytes: number;
  /** What to change where the factors do not fit. */
  remedy: string;
}

export const constantTerm = (matrix: SparseMatrix, factor = 1): Term => ({
  matrix,
  weight: () => complex(factor),
});

export const linearTerm = (matrix: SparseMatrix): Term => ({ matrix, weight: (s) => s });

/** Q(s), on the same pattern at every s. It is real where all the weights are. */
export function assembler({ terms }: Pencil): (s: Complex) => SparseMatrix {
  const pattern = combineSparse(terms.map(({ matrix }) => ({ matrix, re: 0 })));
  const places = terms.map(({ matrix }) => {
    const own = new Int32Array(matrix.indices.length);
    for (let i = 0; i < matrix.rows; i++) {
      let place = pattern.starts[i];
      for (let at = matrix.starts[i]; at < matrix.starts[i + 1]; at++) {
        while (pattern.indices[place] !== matrix.indices[at]) place++;
        own[at] = place;
      }
    }
    return own;
  });
  return (s) => {
    const weights = terms.map(({ weight }) => weight(s));
    const { re, im } = zeroValues(
      pattern.indices.length,
      weights.some((weight) => weight.im !== 0),
    );
    terms.forEach(({ matrix }, k) => {
      const own = places[k];
      const weight = weights[k];
      for (let at = 0; at < own.length; at++) re[own[at]] += weight.re * matrix.re[at];
      if (im) for (let at = 0; at < own.length; at++) im[own[at]] += weight.im * matrix.re[at];
    });
    return { ...pattern, re, im };
  };
}

/** Factorises matrices of one pattern, which it analyses once. It refuses factors that would not fit. */
export function directInverter(limit?: MemoryLimit, positions?: Int32Array[]): Inverter {
  let analysis: ReturnType<typeof analyseSparse> | undefined;
  let symmetric: boolean | undefined;
  return (matrix) => {
    analysis ??= analyseSparse(matrix, positions);
    symmetric ??= isSymmetricSparse(matrix);
    const { peakBytes } = sparseCost(analysis, { complex: Boolean(matrix.im), symmetric });
    if (limit && peakBytes > limit.bytes) {
      throw new InputError(
        `Factorising ${matrix.rows} unknowns takes ${formatBytes(peakBytes)}, and ` +
          `${formatBytes(Math.max(0, limit.bytes))} is free. Raise --memory, or ${limit.remedy}.`,
      );
    }
    const factors = factorSparse(matrix, analysis);
    return (loads) => ({ rows: loads.rows, columns: loads.columns, ...factors.solve(loads) });
  };
}

export interface Solver {
  pencil: Pencil;
  matrixAt(s: Complex): SparseMatrix;
  /** Q(s)⁻¹. Each call is one factorisation. */
  inverseAt(s: Complex): Inverse;
}

export function solverOf(pencil: Pencil, invert = directInverter(undefined, pencil.positions)): Solver {
  const matrixAt = assembler(pencil);
  function inverseAt(s: Complex): Inverse {
    try {
      return invert(matrixAt(s));
    } catch (error) {
      if (!(error instanceof SingularMatrixError)) throw error;
      throw new InputError(
        `The operator is singular at s = ${formatNumber(s.re)} + ${formatNumber(s.im)}i, in row ` +
          `${error.row + 1}: that shift is one of its poles. Move the band or the bounds away from it, or add loss.`,
      );
    }
  }
  return { pencil, matrixAt, inverseAt };
}
