/**
 * The matrices of ∇×∇×E / μ₀ + s σ E = −s J on a mesh. A conductivity tensor couples the three edges at each corner
 * of a cell. The papers use a Lebedev grid, which has four times the unknowns.
 */
import type { Point3 } from '../data/volume';
import type { SparseMatrix } from '../numerics/sparse/matrix';
import { SparseBuilder } from '../numerics/sparse/matrix';
import { VACUUM_PERMEABILITY } from './constants';
import type { Mesh, Triple } from './mesh';
import { eachIndex, moved, surrounding, widthOf } from './mesh';

/** A symmetric tensor, by its components in the order of `COMPONENTS`. */
export type Tensor = number[];

export const COMPONENTS = ['xx', 'yy', 'zz', 'xy', 'xz', 'yz'] as const;
/** The row and column of each component. */
export const COMPONENT_AXES = [
  [0, 0],
  [1, 1],
  [2, 2],
  [0, 1],
  [0, 2],
  [1, 2],
];

/** Angles are in degrees: the azimuth from x towards y, and the dip down from the horizontal. */
export interface Orientation {
  azimuth: number;
  dip: number;
}

export interface Dipole extends Point3, Orientation {
  type: 'electric' | 'magnetic';
}

/** Exact along the axes, so that an aligned tensor stays diagonal. */
export function unitVector({ azimuth, dip }: Orientation): Triple {
  const [a, d] = [azimuth, dip].map((degrees) => (degrees * Math.PI) / 180);
  const vector = [Math.cos(d) * Math.cos(a), Math.cos(d) * Math.sin(a), Math.sin(d)];
  return vector.map((part) => (Math.abs(part) < 1e-15 ? 0 : part)) as Triple;
}

/** From principal values down the dip, along the strike and across the beds. */
export function rotatedTensor(principal: Triple, { azimuth, dip }: Orientation): Tensor {
  const axes = [
    { azimuth, dip },
    { azimuth: azimuth + 90, dip: 0 },
    { azimuth, dip: dip + 90 },
  ].map(unitVector);
  const [first] = principal;
  return COMPONENT_AXES.map(([a, b]) =>
    axes.reduce((sum, axis, k) => sum + (principal[k] - first) * axis[a] * axis[b], a === b ? first : 0),
  );
}

/** The curl across the face that has a node as its low corner, as weights of edges. */
function curlTaps(mesh: Mesh, axis: number, node: Triple): [edge: number, weight: number][] {
  const [b, c] = [(axis + 1) % 3, (axis + 2) % 3];
  const [alongB, alongC] = [widthOf(mesh, b, node[b]), widthOf(mesh, c, node[c])];
  const taps: [number, number][] = [
    [mesh.edge(c, moved(node, b)), 1 / alongB],
    [mesh.edge(c, node), -1 / alongB],
    [mesh.edge(b, moved(node, c)), -1 / alongC],
    [mesh.edge(b, node), 1 / alongC],
  ];
  return taps.filter(([edge]) => edge >= 0);
}

export function stiffnessMatrix(mesh: Mesh): SparseMatrix {
  const builder = new SparseBuilder(mesh.edges);
  eachIndex(mesh.cells, (node) => {
    for (let axis = 0; axis < 3; axis++) {
      if (node[axis] === 0) continue;
      const thickness = (a: number): number =>
        a === axis
          ? (widthOf(mesh, a, node[a] - 1) + widthOf(mesh, a, node[a])) / 2
          : widthOf(mesh, a, node[a]);
      const factor = (thickness(0) * thickness(1) * thickness(2)) / VACUUM_PERMEABILITY;
      const taps = curlTaps(mesh, axis, node);
      for (const [row, left] of taps) {
        for (const [column, right] of taps) builder.add(row, column, factor * (left * right));
      }
    }
  });
  return builder.build();
}

/** Visits the entries that one component of a cell's tensor adds to the mass matrix, for a value of 1. */
export function eachMassEntry(
  mesh: Mesh,
  cell: Triple,
  component: number,
  visit: (row: number, column: number, value: number) => void,
): void {
  const [a, b] = COMPONENT_AXES[component];
  const share = (widthOf(mesh, 0, cell[0]) * widthOf(mesh, 1, cell[1]) * widthOf(mesh, 2, cell[2])) / 8;
  const edgeAt = (axis: number, corner: Triple): number =>
    mesh.edge(axis, cell.map((index, k) => (k === axis ? index : index + corner[k])) as Triple);
  eachIndex([2, 2, 2], (corner) => {
    if (a === b && corner[a]) return;
    const [row, column] = [edgeAt(a, corner), edgeAt(b, corner)];
    if (row < 0 || column < 0) return;
    visit(row, column, a === b ? 2 * share : share);
    if (a !== b) visit(column, row, share);
  });
}

export function massMatrix(mesh: Mesh, tensorAt: (cell: Triple) => Tensor): SparseMatrix {
  const builder = new SparseBuilder(mesh.edges);
  eachIndex(mesh.cells, (cell) =>
    tensorAt(cell).forEach((sigma, component) => {
      if (sigma)
        eachMassEntry(mesh, cell, component, (row, column, value) => builder.add(row, column, sigma * value));
    }),
  );
  return builder.build();
}

/** From potentials on the inner nodes to the edges. Its range is the curl's null space. */
export function gradientMatrix(mesh: Mesh): SparseMatrix {
  const inner = mesh.cells.map((count) => count - 1) as Triple;
  const builder = new SparseBuilder(mesh.edges, inner[0] * inner[1] * inner[2]);
  let column = 0;
  eachIndex(inner, (index) => {
    const node = index.map((at) => at + 1) as Triple;
    for (let axis = 0; axis < 3; axis++) {
      builder.add(mesh.edge(axis, moved(node, axis, -1)), column, 1 / widthOf(mesh, axis, node[axis] - 1));
      builder.add(mesh.edge(axis, node), column, -1 / widthOf(mesh, axis, node[axis]));
    }
    column++;
  });
  return builder.build();
}

/** Rows that read E, or ∇×E, along dipoles. Each is also the current of that dipole, for a unit moment. */
export function dipoleRows(mesh: Mesh, dipoles: Dipole[]): SparseMatrix {
  const builder = new SparseBuilder(dipoles.length, mesh.edges);
  dipoles.forEach((dipole, row) => {
    const electric = dipole.type === 'electric';
    unitVector(dipole).forEach((part, axis) => {
      for (const { index, weight } of part
        ? surrounding(mesh, dipole, (a) => (a === axis) === electric)
        : []) {
        const taps = electric ? [[mesh.edge(axis, index), 1]] : curlTaps(mesh, axis, index);
        for (const [edge, factor] of taps) if (edge >= 0) builder.add(row, edge, part * weight * factor);
      }
    });
  });
  return builder.build();
}

/** Each edge's place along each axis in half cells, for the ordering. */
export function edgePositions(mesh: Mesh): Int32Array[] {
  const positions = [0, 1, 2].map(() => new Int32Array(mesh.edges));
  eachIndex(mesh.cells, (node) => {
    for (let axis = 0; axis < 3; axis++) {
      const edge = mesh.edge(axis, node);
      if (edge >= 0) positions.forEach((along, a) => (along[edge] = 2 * node[a] + Number(a === axis)));
    }
  });
  return positions;
}
