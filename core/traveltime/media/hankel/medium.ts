/** The medium of ∇·(A ∇U) + ω² U / v² = −δ, and the margin that keeps edge errors out of it. */
import type { Position, Space } from '../../space';
import { nodeCount, nodePosition } from '../../space';
import { directionsOf, mapAxes, nodeNear, widened } from '../lattice';
import type { Matrix3, Triple } from '../vectors';
import { determinant, plus, tripleOf } from '../vectors';

export interface EllipticMedium extends Space {
  velocity: ArrayLike<number>;
  /** A[i][j] at each node, for x, y and z. In 2D the y row and column are the identity's. */
  tensor: ArrayLike<number>[][];
}

export const MARGIN = 8;

export function tensorAt({ tensor }: Pick<EllipticMedium, 'tensor'>, node: number): Matrix3 {
  return tensor.map((row) => row.map((component) => component[node])) as Matrix3;
}

export function isPositiveDefinite(a: Matrix3): boolean {
  return a[0][0] > 0 && a[0][0] * a[1][1] > a[0][1] ** 2 && determinant(a) > 0;
}

/** Continues a medium by reflection through its edge values, which keeps its slopes; or level, where that is unphysical. */
export function padded(medium: EllipticMedium): EllipticMedium {
  const space = widened(medium, MARGIN);
  const count = nodeCount(space);
  const fields = [medium.velocity, ...medium.tensor.flat()];
  const [velocity, ...components] = fields.map(() => new Float64Array(count));
  const tensor = [0, 3, 6].map((row) => components.slice(row, row + 3));
  for (let node = 0; node < count; node++) {
    const point = nodePosition(space, node);
    const edge = nodeNear(medium, point);
    const { x, y = 0, z } = nodePosition(medium, edge);
    const mirror = nodeNear(medium, { x: 2 * x - point.x, y: 2 * y - (point.y ?? 0), z: 2 * z - point.z });
    velocity[node] = Math.max(medium.velocity[edge] / 2, 2 * medium.velocity[edge] - medium.velocity[mirror]);
    components.forEach((values, k) => (values[node] = 2 * fields[k + 1][edge] - fields[k + 1][mirror]));
    if (edge === mirror || isPositiveDefinite(tensorAt({ tensor }, node))) continue;
    components.forEach((values, k) => (values[node] = fields[k + 1][edge]));
  }
  return { ...space, velocity, tensor };
}

/** The source as a grid sees it. */
export interface Surroundings {
  /** Each node's position less the source's. */
  offsetOf(node: number): Triple;
  /** The nodes within some cells of it, along every axis. */
  within(cells: number): Uint8Array;
}

export function surroundingsOf(space: Space, source: Position): Surroundings {
  const offsetOf = (node: number): Triple => plus(tripleOf(nodePosition(space, node)), tripleOf(source), -1);
  const directions = directionsOf(space);
  const near = (offset: Triple, cells: number): boolean =>
    directions.every(({ axis, step }) => Math.abs(offset[axis]) < (cells + 0.501) * step);
  return {
    offsetOf,
    within: (cells) => new Uint8Array(nodeCount(space)).map((_, node) => Number(near(offsetOf(node), cells))),
  };
}

/** Every second node. */
export function halved(medium: EllipticMedium): EllipticMedium {
  const space = mapAxes(medium, (axis) => ({ ...axis, count: (axis.count + 1) >> 1, step: 2 * axis.step }));
  const nodes = new Int32Array(nodeCount(space)).map((_, node) =>
    nodeNear(medium, nodePosition(space, node)),
  );
  const kept = (values: ArrayLike<number>): Float64Array => Float64Array.from(nodes, (node) => values[node]);
  return { ...space, velocity: kept(medium.velocity), tensor: medium.tensor.map((row) => row.map(kept)) };
}
