/** The misfits of Tataris, van Leeuwen and Mamonov: of S (eq. 3.48), of T (eq. 3.58), of the data at the sources (eq. 4.5) and of all traces (eq. 3.39). */
import type { ComplexMatrix, Matrix } from '../../numerics/dense';
import { block, conjugate, multiply, project, scale, subtract, symmetricEigen } from '../../numerics/dense';
import type { Vector } from '../../numerics/optimise/vectors';
import { norm, plusScaled, scaled } from '../../numerics/optimise/vectors';
import type { Blocks, Pencil, Reads } from './blocks';
import { pencilOf, stack } from './blocks';
import type { LanczosStart, LoadedPencil } from './tridiagonal';
import { tridiagonalOf } from './tridiagonal';

export const OBJECTIVE_IDS = ['stiffness', 'tridiagonal', 'fwi', 'traces'] as const;
export type ObjectiveId = (typeof OBJECTIVE_IDS)[number];

interface Linearised {
  residual: Vector;
  tangent(change: Blocks): Vector;
}

export interface Objective {
  reads: Reads;
  /** The residual as a share of the measured quantity's norm; undefined where a trial has no ROM. */
  linearise(blocks: Blocks): Linearised | undefined;
  /** Of the measured matrix that is truncated, descending, and how many blocks of them are kept. */
  spectrum?: { values: Float64Array; rank: number };
}

export interface ObjectiveOptions {
  wavenumbers: number[];
  /** The error of the boundary quadrature, which is taken from S and M (Algorithm 4.1). */
  correction?: Pencil;
  rank?: number;
  start: LanczosStart;
  /** A length that puts ∂d/∂k in the units of d. It is 1 in the paper. */
  length: number;
}

/** The real parts, and then the imaginary ones. */
function entries(parts: Matrix[]): Vector {
  const { re, im } = stack(parts);
  const result = new Float64Array(2 * re.length);
  result.set(re);
  result.set(im, re.length);
  return result;
}

/** The real and imaginary parts of the entries on and above the diagonal. */
function upper({ rows, re, im }: ComplexMatrix): Vector {
  const kept = new Float64Array(rows * (rows + 1));
  for (let i = 0, at = 0; i < rows; i++) {
    for (let j = i; j < rows; j++) {
      kept[at++] = re[i * rows + j];
      kept[at++] = im[i * rows + j];
    }
  }
  return kept;
}

/** Keeps the eigenvalues that exceed the size of the most negative one, in whole blocks (eq. 3.45). */
function stableSubspace(
  matrix: ComplexMatrix,
  m: number,
  given?: number,
): { vectors: Matrix; spectrum: Required<Objective>['spectrum'] } {
  const { values, vectors } = symmetricEigen(matrix);
  const floor = Math.max(-values[0], 1e-12 * values[values.length - 1]);
  const rank = given ?? Math.floor(values.filter((value) => value >= floor).length / m);
  return {
    vectors: block(vectors, 0, matrix.rows - rank * m, matrix.rows, rank * m),
    spectrum: { values: values.reverse(), rank },
  };
}

function against(
  measured: Blocks,
  measure: (blocks: Blocks) => Linearised | undefined,
): Objective['linearise'] {
  const target = measure(measured)?.residual;
  if (!target) return () => undefined;
  const factor = 1 / norm(target);
  return (blocks) => {
    const own = measure(blocks);
    return (
      own && {
        residual: scaled(factor, plusScaled(own.residual, -1, target)),
        tangent: (change) => scaled(factor, own.tangent(change)),
      }
    );
  };
}

export function objectiveOf(id: ObjectiveId, measured: Blocks, options: ObjectiveOptions): Objective {
  const { wavenumbers, correction, rank, start, length } = options;
  const m = measured.d[0].rows;
  const linear = (map: (blocks: Blocks) => Vector): Objective['linearise'] =>
    against(measured, (blocks) => ({ residual: map(blocks), tangent: map }));
  function corrected(blocks: Blocks): Pencil {
    const { stiffness, mass } = pencilOf(blocks, wavenumbers);
    return correction
      ? { stiffness: subtract(stiffness, correction.stiffness), mass: subtract(mass, correction.mass) }
      : { stiffness, mass };
  }

  if (id === 'traces') return { reads: 'u', linearise: linear(({ u }) => entries(u ? [u] : [])) };
  if (id === 'fwi')
    return { reads: 'd', linearise: linear(({ d, dk }) => entries([...d, scale(stack(dk), 1 / length)])) };
  const reads = 'integrals';
  const { vectors, spectrum } = stableSubspace(
    corrected(measured)[id === 'stiffness' ? 'stiffness' : 'mass'],
    m,
    rank,
  );
  if (!spectrum.rank) return { reads, spectrum, linearise: () => undefined };
  if (id === 'stiffness') {
    const projector = spectrum.rank < wavenumbers.length ? multiply(vectors, vectors, 'NH') : undefined;
    const stable = (stiffness: ComplexMatrix): ComplexMatrix =>
      projector ? project(stiffness, projector) : stiffness;
    return {
      reads,
      spectrum,
      linearise: linear((blocks) => upper(stable(pencilOf(blocks, wavenumbers).stiffness))),
    };
  }
  const projected = ({ stiffness, mass }: Pencil, { d }: Blocks): LoadedPencil => ({
    stiffness: project(stiffness, vectors),
    mass: project(mass, vectors),
    loads: multiply(vectors, conjugate(stack(d)), 'HN'),
  });
  const linearise = against(measured, (blocks) => {
    const t = tridiagonalOf(projected(corrected(blocks), blocks), start);
    return (
      t && {
        residual: upper(t.matrix),
        tangent: (change) => upper(t.tangent(projected(pencilOf(change, wavenumbers), change))),
      }
    );
  });
  return { reads, spectrum, linearise };
}
