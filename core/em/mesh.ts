/** A 3D mesh of boxes that grow outwards, with the electric field on its edges and zero on its outer walls. */
import { clamp, coordinate } from '../data/grid';
import type { Point3, VolumeShape } from '../data/volume';
import { DIRECTIONS } from './constants';

/** An index or a quantity along x, y and z. */
export type Triple = [number, number, number];

export interface Mesh {
  /** The centres of the uniform cells in the middle. */
  core: VolumeShape;
  padding: number;
  /** Along x, y and z. */
  nodes: number[][];
  cells: Triple;
  edges: number;
  /** The unknown of the edge that runs from a node along an axis, or −1 on a wall. */
  edge(axis: number, node: Triple): number;
}

/** The ratio at which `count` cells, each that much longer than the last, cover `reach` times the cell before them. */
function growthFor(count: number, reach: number): number {
  const covered = (ratio: number): number =>
    Array.from({ length: count }, (_, k) => ratio ** (k + 1)).reduce((a, b) => a + b, 0);
  let ratio = 1;
  while (count && covered(ratio) < reach) ratio *= 1.01;
  return ratio;
}

function edgeCount([nx, ny, nz]: Triple): number {
  return nx * (ny - 1) * (nz - 1) + (nx - 1) * ny * (nz - 1) + (nx - 1) * (ny - 1) * nz;
}

/** `padding` cells on each side take the walls at least `reach` metres from the core. */
export function paddedMesh(core: VolumeShape, padding: number, reach: number): Mesh {
  const nodes = DIRECTIONS.map((name) => {
    const axis = core[name];
    const ratio = growthFor(padding, reach / axis.step);
    const along = Array.from({ length: axis.count + 1 }, (_, i) => coordinate(axis, i - 0.5));
    for (let k = 1; k <= padding; k++) {
      along.push(along[along.length - 1] + axis.step * ratio ** k);
      along.unshift(along[0] - axis.step * ratio ** k);
    }
    return along;
  });
  const cells = nodes.map(({ length }) => length - 1) as Triple;
  const counts = [0, 1, 2].map((axis) => cells.map((count, a) => (a === axis ? count : count - 1)));
  const sizes = counts.map(([nx, ny, nz]) => nx * ny * nz);
  const firsts = [0, sizes[0], sizes[0] + sizes[1]];
  function edge(axis: number, node: Triple): number {
    let index = 0;
    for (let a = 0; a < 3; a++) {
      const at = a === axis ? node[a] : node[a] - 1;
      if (at < 0 || at >= counts[axis][a]) return -1;
      index = index * counts[axis][a] + at;
    }
    return firsts[axis] + index;
  }
  return { core, padding, nodes, cells, edges: edgeCount(cells), edge };
}

/** The greatest ratio of neighbouring cells. */
export function growthOf({ nodes }: Mesh): number {
  return Math.max(...nodes.map(([a, b, c]) => (b - a) / (c - b)));
}

export function eachIndex([nx, ny, nz]: Triple, visit: (index: Triple) => void): void {
  for (let i = 0; i < nx; i++) {
    for (let j = 0; j < ny; j++) {
      for (let k = 0; k < nz; k++) visit([i, j, k]);
    }
  }
}

export function moved(index: Triple, axis: number, by = 1): Triple {
  const result: Triple = [...index];
  result[axis] += by;
  return result;
}

export const widthOf = ({ nodes }: Mesh, axis: number, cell: number): number =>
  nodes[axis][cell + 1] - nodes[axis][cell];

/** The place among a core volume's values of the cell nearest a mesh's: the padding continues the core's sides. */
export function coreIndex({ core, padding }: Mesh, cell: Triple): number {
  const [ix, iy, iz] = DIRECTIONS.map((name, a) => clamp(cell[a] - padding, 0, core[name].count - 1));
  return (iy * core.x.count + ix) * core.z.count + iz;
}

/** Trilinear weights among points that lie on the nodes, or halfway between them, along each axis. */
export function surrounding(
  mesh: Mesh,
  point: Point3,
  halfway: (axis: number) => boolean,
): { index: Triple; weight: number }[] {
  const brackets = DIRECTIONS.map((name, a) => {
    const nodes = mesh.nodes[a];
    const places = halfway(a) ? nodes.slice(1).map((end, i) => (end + nodes[i]) / 2) : nodes;
    const low = clamp(
      places.findLastIndex((place) => place <= point[name]),
      0,
      places.length - 2,
    );
    return { low, share: (point[name] - places[low]) / (places[low + 1] - places[low]) };
  });
  const taps: { index: Triple; weight: number }[] = [];
  eachIndex([2, 2, 2], (corner) => {
    const weight = brackets.reduce((product, { share }, a) => product * (corner[a] ? share : 1 - share), 1);
    if (Math.abs(weight) > 1e-12)
      taps.push({ index: brackets.map(({ low }, a) => low + corner[a]) as Triple, weight });
  });
  return taps;
}
