/** Linear systems that need no matrix files: diffusion with flow on a grid, and Penzl's benchmark. */
import type { GridShape } from '../data/grid';
import { coordinate } from '../data/grid';
import { matrixOf } from '../numerics/dense';
import type { SparseMatrix } from '../numerics/sparse/matrix';
import { SparseBuilder } from '../numerics/sparse/matrix';
import type { StateSpace } from './state-space';

/** Functions of x and z, for each axis. */
export type Coefficients = Record<'x' | 'z', (x: number, z: number) => number>;

/** ∇·(κ ∇u) − v·∇u by centred differences, with κ at the midpoints and u = 0 one cell beyond the grid. */
export function convectionDiffusion(
  shape: GridShape,
  diffusivity: Coefficients,
  flow: Coefficients,
): SparseMatrix {
  const builder = new SparseBuilder(shape.x.count * shape.z.count);
  for (let ix = 0, node = 0; ix < shape.x.count; ix++) {
    for (let iz = 0; iz < shape.z.count; iz++, node++) {
      for (const [dx, dz] of [
        [-1, 0],
        [1, 0],
        [0, -1],
        [0, 1],
      ]) {
        const name = dx ? 'x' : 'z';
        const { step, count } = shape[name];
        const link =
          diffusivity[name](coordinate(shape.x, ix + dx / 2), coordinate(shape.z, iz + dz / 2)) / step ** 2;
        const drift = ((dx + dz) * flow[name](coordinate(shape.x, ix), coordinate(shape.z, iz))) / (2 * step);
        const neighbour = dx ? ix + dx : iz + dz;
        builder.add(node, node, -link);
        if (neighbour >= 0 && neighbour < count)
          builder.add(node, node + dx * shape.z.count + dz, link - drift);
      }
    }
  }
  return builder.build();
}

/** Penzl's "FOM": three sharp resonances beside a thousand real poles. */
export function penzlSystem(): StateSpace {
  const builder = new SparseBuilder(1006);
  [100, 200, 400].forEach((omega, k) => {
    builder.add(2 * k, 2 * k + 1, omega);
    builder.add(2 * k + 1, 2 * k, -omega);
  });
  for (let i = 0; i < 1006; i++) builder.add(i, i, -Math.max(1, i - 5));
  return { a: builder.build(), b: matrixOf(1, 1006, (_, i) => (i < 6 ? 10 : 1)) };
}
