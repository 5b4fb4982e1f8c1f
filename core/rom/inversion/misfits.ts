/** The two least-squares misfits of Borcea et al. (2023): of the ROM (eq. 49) and of the waveforms (eq. 55). */
import type { Matrix } from '../../numerics/dense';
import { zeros } from '../../numerics/dense';
import { norm } from '../../numerics/optimise/vectors';
import type { ArrayData } from './data';
import { firstSamples } from './data';
import type { RomOperator } from './operator';
import { romOperator } from './operator';
import type { Regulariser } from './regularisation';
import { loaded } from './regularisation';

/** A residual, as a share of the observed quantity's norm, and its derivative with respect to the data. */
export interface Linearisation {
  residual: Float64Array;
  tangent(change: ArrayData): Float64Array;
  /** The transpose of `tangent`. */
  adjoint(residual: Float64Array): ArrayData;
}

export interface Misfit {
  /** How many data matrices it reads. */
  samples: number;
  readsCurvatures: boolean;
  /** Undefined where a trial's data have no ROM. */
  linearise(data: ArrayData): Linearisation | undefined;
}

interface Restriction {
  take(matrices: Matrix[]): Float64Array;
  /** The transpose of `take`. */
  put(entries: Float64Array): Matrix[];
  residual(matrices: Matrix[]): Float64Array;
}

/** The first upper diagonals of each of some square matrices, scaled so that the observed ones have unit norm. */
function restriction(observed: Matrix[], diagonals: number): Restriction {
  const order = observed[0].rows;
  const kept = Int32Array.from(observed[0].re.keys()).filter((at) => {
    const diagonal = (at % order) - Math.floor(at / order);
    return diagonal >= 0 && diagonal < diagonals;
  });
  function gather(matrices: Matrix[], factor: number): Float64Array {
    const entries = new Float64Array(matrices.length * kept.length);
    matrices.forEach(({ re }, k) => {
      for (let i = 0; i < kept.length; i++) entries[k * kept.length + i] = factor * re[kept[i]];
    });
    return entries;
  }
  const factor = 1 / norm(gather(observed, 1));
  const target = gather(observed, factor);
  return {
    take: (matrices) => gather(matrices, factor),
    residual: (matrices) => gather(matrices, factor).map((value, i) => value - target[i]),
    put: (entries) =>
      observed.map((_, k) => {
        const matrix = zeros(order, order);
        kept.forEach((at, i) => (matrix.re[at] = factor * entries[k * kept.length + i]));
        return matrix;
      }),
  };
}

export interface RomWindow {
  /** How many snapshots are read, and how many block diagonals of the ROM are compared. */
  blocks: number;
  diagonals?: number;
}

/** Undefined where the observed data have no ROM. A projection must be that of the window's snapshots. */
export function romMisfit(
  observed: ArrayData,
  { blocks, diagonals = blocks }: RomWindow,
  { projection, load = 0 }: Regulariser = {},
): Misfit | undefined {
  const width = observed.values[0].rows;
  const samples = 2 * blocks - 1;
  const operatorOf = (data: ArrayData): RomOperator | undefined =>
    romOperator(loaded(firstSamples(data, samples), load), projection);
  const target = operatorOf(observed);
  if (!target) return undefined;
  const band = restriction([target.matrix], diagonals * width);
  return {
    samples,
    readsCurvatures: true,
    linearise(data) {
      const operator = operatorOf(data);
      return (
        operator && {
          residual: band.residual([operator.matrix]),
          tangent: (change) => band.take([operator.tangent(change)]),
          adjoint: (residual) => operator.adjoint(band.put(residual)[0]),
        }
      );
    },
  };
}

/** Of the data that the first `blocks` blocks of the ROM are made from. */
export function waveformMisfit(observed: ArrayData, blocks: number): Misfit {
  const samples = 2 * blocks - 1;
  const width = observed.values[0].rows;
  const triangles = restriction(observed.values.slice(0, samples), width);
  return {
    samples,
    readsCurvatures: false,
    linearise: ({ values }) => ({
      residual: triangles.residual(values.slice(0, samples)),
      tangent: (change) => triangles.take(change.values),
      adjoint: (residual) => ({
        values: triangles.put(residual),
        curvatures: Array(samples).fill(zeros(width, width)),
      }),
    }),
  };
}
