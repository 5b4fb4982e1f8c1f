/**
 * The mass matrix of the cells' conductivity tensors. On Yee's grid a tensor couples the three edges at each corner of
 * a cell. On Lebedev's it couples the three components at each point.
 */
import type { SparseMatrix } from '../numerics/sparse/matrix';
import { SparseBuilder } from '../numerics/sparse/matrix';
import type { Mesh, Point, Triple } from './mesh';
import { eachIndex, eachPoint, electricParity, moved, spanOf, volumeOf } from './mesh';
import type { Tensor } from './tensor';
import { COMPONENT_AXES, laminated, mixed } from './tensor';

type Visitor = (row: number, column: number, value: number) => void;
export type TensorField = (cell: Triple) => Tensor;

function visitPair(row: number, column: number, value: number, visit: Visitor): void {
  if (row < 0 || column < 0) return;
  visit(row, column, value);
  if (row !== column) visit(column, row, value);
}

/** Visits the entries that one component of a cell's tensor adds to `massMatrix`, for a value of 1. */
export function eachMassEntry(mesh: Mesh, cell: Triple, component: number, visit: Visitor): void {
  const [a, b] = COMPONENT_AXES[component];
  const middle = cell.map((index) => 2 * index + 1) as Point;
  const share = volumeOf(mesh, middle) / 8;
  eachIndex([2, 2, 2], (corner) => {
    const edge = (axis: number): Point =>
      middle.map((index, k) => (k === axis ? index : index + 2 * corner[k] - 1)) as Point;
    if (mesh.staggering === 'yee') {
      visitPair(mesh.unknown(a, edge(a)), mesh.unknown(b, edge(b)), share, visit);
      return;
    }
    for (const point of [middle, edge(0), edge(1), edge(2)])
      visitPair(mesh.unknown(a, point), mesh.unknown(b, point), share, visit);
  });
}

/** With the mean of the cells around each point, so that it is linear in their tensors. */
export function massMatrix(mesh: Mesh, tensorAt: TensorField): SparseMatrix {
  const builder = new SparseBuilder(mesh.unknowns);
  eachIndex(mesh.cells, (cell) =>
    tensorAt(cell).forEach((sigma, component) => {
      if (sigma)
        eachMassEntry(mesh, cell, component, (row, column, value) => builder.add(row, column, sigma * value));
    }),
  );
  return builder.build();
}

/** The cells around a point as layers within layers, the outermost along the first of `axes`. */
function layeredAt(mesh: Mesh, tensorAt: TensorField, point: Point, axes: number[]): Tensor {
  if (!axes.length) return tensorAt(point.map((index) => index >> 1) as Triple);
  const [axis, ...rest] = axes;
  const sides = [-1, 1].map((side) => moved(point, axis, side));
  return laminated(
    sides.map((side) => layeredAt(mesh, tensorAt, side, rest)),
    axis,
    spanOf(mesh, axis, sides[1]) / (2 * spanOf(mesh, axis, point)),
  );
}

/**
 * For positive definite tensors. A Lebedev grid has fields across the cells' faces, where a mean would short a thin
 * resistor, so there the cells count as layers. Yee's fields lie along the faces, where layers give the mean.
 */
export function homogenisedMass(mesh: Mesh, tensorAt: TensorField): SparseMatrix {
  if (mesh.staggering === 'yee') return massMatrix(mesh, tensorAt);
  const builder = new SparseBuilder(mesh.unknowns);
  for (const cluster of mesh.clusters) {
    eachPoint(mesh, electricParity(cluster, 0), (point) => {
      const axes = [0, 1, 2].filter((axis) => point[axis] % 2 === 0);
      const [one, other] = [axes, axes.toReversed()].map((order) => layeredAt(mesh, tensorAt, point, order));
      mixed(one, other, 0.5).forEach((sigma, component) => {
        const [a, b] = COMPONENT_AXES[component].map((axis) => mesh.unknown(axis, point));
        if (sigma) visitPair(a, b, sigma * volumeOf(mesh, point), (...entry) => builder.add(...entry));
      });
    });
  }
  return builder.build();
}
