/**
 * Penalties on a model's departure d from its reference (Treister and Haber, 2017, equations 3.2 and 3.3): ½‖∇²d‖²,
 * ½‖∇d‖², or total variation. Their Hessians also precondition the Gauss-Newton steps, which keeps those smooth.
 */
import type { Vector } from '../../numerics/optimise/vectors';
import { dot } from '../../numerics/optimise/vectors';
import type { SparseMatrix } from '../../numerics/sparse/matrix';
import {
  combineSparse,
  diagonalSparse,
  multiplySparse,
  SparseBuilder,
  transposeSparse,
} from '../../numerics/sparse/matrix';
import type { SlownessModel } from '../../traveltime/space';
import { crossAxis, finestStep } from '../../traveltime/space';
import { jacobi, multigrid, sparseProduct } from '../frequency/multigrid';
import type { Expansion, Regulariser } from './gauss-newton';

export const REGULARISERS = ['laplacian', 'gradient', 'total-variation'] as const;
export type RegulariserId = (typeof REGULARISERS)[number];

/** Total variation is rounded off where neighbours differ by less than this. */
const SMALL_JUMP = 0.003;
/** Smoothed aggregation stops at this many unknowns. */
const COARSEST = 2000;

/** A row for each pair of neighbours in the ground: their difference over their distance, in the finest cells. */
function differences(model: SlownessModel, verticalWeight: number): SparseMatrix {
  const { x, z, slowness } = model;
  const axes = [z, x, crossAxis(model)];
  const strides = [1, z.count, z.count * x.count];
  const builder = new SparseBuilder((model.y ? 3 : 2) * slowness.length, slowness.length);
  axes.forEach(({ count, step }, a) => {
    const weight = ((a === 0 ? verticalWeight : 1) * finestStep(model)) / step;
    for (let node = 0; node < slowness.length; node++) {
      const last = Math.floor(node / strides[a]) % count === count - 1;
      if (last || slowness[node] + slowness[node + strides[a]] === Infinity) continue;
      builder.add(a * slowness.length + node, node, -weight);
      builder.add(a * slowness.length + node, node + strides[a], weight);
    }
  });
  return builder.build();
}

/** Smoothed aggregation. Nodes with no neighbour are left to the Jacobi sweeps. */
function aggregation(matrix: SparseMatrix): SparseMatrix | undefined {
  const { rows, starts, indices } = matrix;
  if (rows <= COARSEST) return undefined;
  const groups = new Int32Array(rows).fill(-1);
  const around = (node: number): Int32Array => indices.subarray(starts[node], starts[node + 1]);
  let count = 0;
  for (let node = 0; node < rows; node++) {
    if (around(node).length === 1 || around(node).some((other) => groups[other] >= 0)) continue;
    for (const other of around(node)) groups[other] = count;
    count++;
  }
  const builder = new SparseBuilder(rows, count);
  groups.forEach((group, node) => {
    const joined = group >= 0 ? node : around(node).find((other) => groups[other] >= 0);
    if (joined !== undefined) builder.add(node, groups[joined], 1);
  });
  const tentative = builder.build();
  const smoothing = sparseProduct(jacobi(matrix, 2 / 3), sparseProduct(matrix, tentative));
  return combineSparse([
    { matrix: tentative, re: 1 },
    { matrix: smoothing, re: -1 },
  ]);
}

/**
 * `verticalWeight` below 1 lets the model vary faster with depth than along the ground. With free edges a constant
 * is not penalised, so the preconditioner is shifted: it treats all waves longer than `longest` metres alike.
 */
export function regularisersOn(
  model: SlownessModel,
  verticalWeight: number,
  longest = 2 * Math.max(...[model.x, model.y ?? model.x, model.z].map(({ count, step }) => count * step)),
): Record<RegulariserId, Regulariser> {
  const gradient = differences(model, verticalWeight);
  const divergence = transposeSparse(gradient);
  const laplacian = sparseProduct(divergence, gradient);
  const times = (matrix: SparseMatrix, re: Vector): Vector => multiplySparse(matrix, { re }).re;
  const shift = ((2 * Math.PI * finestStep(model)) / longest) ** 2;
  const shifted = combineSparse([
    { matrix: laplacian, re: 1 },
    { matrix: diagonalSparse({ re: model.slowness.map(() => 1) }), re: shift },
  ]);
  const cycle = multigrid(shifted, {
    prolongation: model.y ? aggregation : () => undefined,
    sweeps: 2,
    weight: 2 / 3,
  });
  const poisson = (re: Vector): Vector => cycle({ re }).re;
  const quadratic =
    (hessian: (change: Vector) => Vector) =>
    (departure: Vector): Expansion => {
      const slope = hessian(departure);
      return { value: dot(departure, slope) / 2, gradient: () => slope, hessian };
    };
  return {
    laplacian: {
      order: 2,
      at: quadratic((change) => times(laplacian, times(laplacian, change))),
      precondition: (residual) => poisson(poisson(residual)),
    },
    gradient: { order: 1, at: quadratic((change) => times(laplacian, change)), precondition: poisson },
    'total-variation': {
      order: 1,
      at(departure) {
        const sizes = times(gradient, departure).map((jump) => Math.hypot(jump / SMALL_JUMP, 1));
        const hessian = (change: Vector): Vector =>
          times(
            divergence,
            times(gradient, change).map((jump, edge) => jump / sizes[edge]),
          );
        const value = SMALL_JUMP ** 2 * sizes.reduce((sum, size) => sum + size - 1, 0);
        return { value, gradient: () => hessian(departure), hessian };
      },
      precondition: poisson,
    },
  };
}
