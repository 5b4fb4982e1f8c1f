/** The search space of an inversion: functions on a lattice, each the product of one along x and one along z. */
import type { Axis, GridShape } from '../data/grid';
import { axisEnd, coordinate } from '../data/grid';
import type { Matrix } from '../numerics/dense';
import { matrixOf, multiply, zeros } from '../numerics/dense';
import { addProduct, part, transposed, viewOf } from '../numerics/dense/view';

/** Each matrix has a row for each node and a column for each function. Coefficients run z fastest. */
export interface Basis {
  x: Matrix;
  z: Matrix;
}

export interface BasisOptions {
  shape: 'gaussian' | 'hat';
  nx: number;
  nz: number;
  /** Whether the nodes at a coordinate may change. By default all may. */
  free?: Record<'x' | 'z', (coordinate: number) => boolean>;
}

/** A Gaussian's deviation as a share of the lattice's spacing, as in Borcea et al. (2023). */
const DEVIATION = 0.583;

export function latticeBasis(grid: GridShape, { shape, nx, nz, free }: BasisOptions): Basis {
  function along(name: 'x' | 'z', axis: Axis, count: number): Matrix {
    const spacing = (axisEnd(axis) - axis.origin) / (count + 1);
    return matrixOf(axis.count, count, (node, l) => {
      const u = (node * axis.step) / spacing - (l + 1);
      if (free && !free[name](coordinate(axis, node))) return 0;
      if (shape === 'hat') return Math.max(0, 1 - Math.abs(u));
      return Math.abs(u) < 9 * DEVIATION ? Math.exp(-0.5 * (u / DEVIATION) ** 2) : 0;
    });
  }
  return { x: along('x', grid.x, nx), z: along('z', grid.z, nz) };
}

export function basisSize({ x, z }: Basis): number {
  return x.columns * z.columns;
}

/** The values at the nodes, z fastest. */
export function expandBasis({ x, z }: Basis, coefficients: Float64Array): Float64Array {
  return multiply(multiply(x, { rows: x.columns, columns: z.columns, re: coefficients }), z, 'NT').re;
}

/** The transpose of `expandBasis`, for one or more grids of values, one after another. */
export function projectOnBasis({ x, z }: Basis, values: Float64Array): Float64Array {
  const grids = values.length / (x.rows * z.rows);
  const half = viewOf(multiply({ rows: grids * x.rows, columns: z.rows, re: values }, z));
  const result = zeros(grids * x.columns, z.columns);
  for (let k = 0; k < grids; k++) {
    const target = part(viewOf(result), k * x.columns, 0, x.columns);
    addProduct(target, transposed(viewOf(x)), part(half, k * x.rows, 0, x.rows));
  }
  return result.re;
}
