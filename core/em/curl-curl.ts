/**
 * The derivatives in ∇×∇×E / μ₀ + s σ E = −s J on a mesh, and its dipoles. A wall is a perfect conductor for the Yee
 * grids that have nodes on it. For the other two of a Lebedev grid it is a magnetic wall, so that their errors cancel.
 */
import type { Point3 } from '../data/volume';
import type { SparseMatrix } from '../numerics/sparse/matrix';
import { SparseBuilder } from '../numerics/sparse/matrix';
import { VACUUM_PERMEABILITY } from './constants';
import type { Mesh, Point } from './mesh';
import {
  eachPoint,
  eachUnknown,
  electricParity,
  magneticParity,
  moved,
  spanOf,
  surrounding,
  volumeOf,
} from './mesh';
import type { Orientation } from './tensor';
import { unitVector } from './tensor';

export interface Dipole extends Point3, Orientation {
  type: 'electric' | 'magnetic';
}

type Tap = [unknown: number, weight: number];

/** One component of the curl at a point. */
function curlTaps(mesh: Mesh, axis: number, point: Point): Tap[] {
  const [b, c] = [(axis + 1) % 3, (axis + 2) % 3];
  return [1, -1]
    .flatMap((side): Tap[] => [
      [mesh.unknown(c, moved(point, b, side)), side / spanOf(mesh, b, point)],
      [mesh.unknown(b, moved(point, c, side)), -side / spanOf(mesh, c, point)],
    ])
    .filter(([unknown]) => unknown >= 0);
}

export function stiffnessMatrix(mesh: Mesh): SparseMatrix {
  const builder = new SparseBuilder(mesh.unknowns);
  for (const cluster of mesh.clusters) {
    for (let axis = 0; axis < 3; axis++) {
      eachPoint(mesh, magneticParity(cluster, axis), (point) => {
        const factor = volumeOf(mesh, point) / VACUUM_PERMEABILITY;
        const taps = curlTaps(mesh, axis, point);
        for (const [row, left] of taps) {
          for (const [column, right] of taps) builder.add(row, column, factor * (left * right));
        }
      });
    }
  }
  return builder.build();
}

/** The points that share each potential. Two conducting walls that touch no other may differ in theirs. */
export function potentialsOf(mesh: Mesh): Point[][] {
  return mesh.clusters.flatMap((cluster) => {
    const potentials: Point[][] = [];
    const wall: Point[] = [];
    const across = cluster ? Math.log2(cluster ^ 0b111) : undefined;
    eachPoint(mesh, cluster, (point) => {
      potentials.push([point]);
      if (across !== undefined && point[across] === 2) wall.push(moved(point, across, -2));
    });
    return wall.length ? [...potentials, wall] : potentials;
  });
}

/** From potentials to fields. Its range is the curl's null space. */
export function gradientMatrix(mesh: Mesh): SparseMatrix {
  const potentials = potentialsOf(mesh);
  const builder = new SparseBuilder(mesh.unknowns, potentials.length);
  potentials.forEach((points, column) => {
    for (const point of points) {
      for (let axis = 0; axis < 3; axis++) {
        for (const side of [1, -1]) {
          const edge = moved(point, axis, side);
          const row = mesh.unknown(axis, edge);
          if (row >= 0) builder.add(row, column, -side / spanOf(mesh, axis, edge));
        }
      }
    }
  });
  return builder.build();
}

/** Rows that read E, or ∇×E, along dipoles. Each is also the current of that dipole, for a unit moment. */
export function dipoleRows(mesh: Mesh, dipoles: Dipole[]): SparseMatrix {
  const builder = new SparseBuilder(dipoles.length, mesh.unknowns);
  dipoles.forEach((dipole, row) => {
    const electric = dipole.type === 'electric';
    unitVector(dipole).forEach((part, axis) => {
      for (const cluster of part ? mesh.clusters : []) {
        const parity = (electric ? electricParity : magneticParity)(cluster, axis);
        for (const { point, weight } of surrounding(mesh, dipole, parity)) {
          const taps = electric ? [[mesh.unknown(axis, point), 1]] : curlTaps(mesh, axis, point);
          for (const [unknown, factor] of taps)
            builder.add(row, unknown, (part * weight * factor) / mesh.clusters.length);
        }
      }
    });
  });
  return builder.build();
}

/** Each unknown's point, by axis, for the ordering. */
export function unknownPositions(mesh: Mesh): Int32Array[] {
  const positions = [0, 1, 2].map(() => new Int32Array(mesh.unknowns));
  eachUnknown(mesh, (unknown, _, point) => positions.forEach((along, a) => (along[unknown] = point[a])));
  return positions;
}
