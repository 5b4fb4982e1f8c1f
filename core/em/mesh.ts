/**
 * A 3D mesh of boxes that grow outwards, and the places of the electric field in it. Yee's grid has one component on
 * each edge. Lebedev's is four of Yee's, half a cell apart, and so has all three on each edge and in each cell's middle.
 */
import type { Axis } from '../data/grid';
import { clamp, coordinate } from '../data/grid';
import type { Point3, VolumeShape } from '../data/volume';
import { DIRECTIONS } from './constants';

/** An index or a quantity along x, y and z. */
export type Triple = [number, number, number];

/** A place in half cells: even indices lie on nodes, and odd ones between. Its parity has a bit for each odd one. */
export type Point = Triple;

/** The parities at which each of a grid's Yee grids has its potential. */
const CLUSTERS = { yee: [0b000], lebedev: [0b000, 0b011, 0b101, 0b110] };
export type Staggering = keyof typeof CLUSTERS;

export interface Mesh {
  /** The centres of the uniform cells in the middle. */
  core: VolumeShape;
  padding: number;
  staggering: Staggering;
  clusters: number[];
  /** The coordinate at each half cell, along x, y and z. */
  places: number[][];
  cells: Triple;
  unknowns: number;
  /** The unknown of a component at a point, or −1 where the grid has none, as on the walls. */
  unknown(axis: number, point: Point): number;
}

export interface Padding {
  /** Cells on each side. */
  padding: number;
  /** The least distance from the core to the walls. */
  reach: number;
  staggering: Staggering;
}

export const parityOf = ([i, j, k]: Point): number => (i & 1) | ((j & 1) << 1) | ((k & 1) << 2);
export const electricParity = (cluster: number, axis: number): number => cluster ^ (1 << axis);
export const magneticParity = (cluster: number, axis: number): number => cluster ^ (1 << axis) ^ 0b111;

/** How many points of a parity lie inside the walls, along each axis. */
function countsOf(cells: Triple, parity: number): Triple {
  return cells.map((count, a) => count - 1 + ((parity >> a) & 1)) as Triple;
}

/** The ratio at which `count` cells, each that much longer than the last, cover `reach` times the cell before them. */
function growthFor(count: number, reach: number): number {
  const covered = (ratio: number): number =>
    Array.from({ length: count }, (_, k) => ratio ** (k + 1)).reduce((a, b) => a + b, 0);
  let ratio = 1;
  while (count && covered(ratio) < reach) ratio *= 1.01;
  return ratio;
}

function placesAlong(axis: Axis, { padding, reach }: Padding): number[] {
  const ratio = growthFor(padding, reach / axis.step);
  const nodes = Array.from({ length: axis.count + 1 }, (_, i) => coordinate(axis, i - 0.5));
  for (let k = 1; k <= padding; k++) {
    nodes.push(nodes[nodes.length - 1] + axis.step * ratio ** k);
    nodes.unshift(nodes[0] - axis.step * ratio ** k);
  }
  return nodes.flatMap((node, i) => (i ? [(nodes[i - 1] + node) / 2, node] : [node]));
}

export function paddedMesh(core: VolumeShape, options: Padding): Mesh {
  const { padding, staggering } = options;
  const clusters = CLUSTERS[staggering];
  const places = DIRECTIONS.map((name) => placesAlong(core[name], options));
  const cells = places.map(({ length }) => (length - 1) / 2) as Triple;
  const lattices: { first: number; counts: Triple }[][] = [[], [], []];
  let unknowns = 0;
  for (const cluster of clusters) {
    lattices.forEach((byParity, axis) => {
      const counts = countsOf(cells, electricParity(cluster, axis));
      byParity[electricParity(cluster, axis)] = { first: unknowns, counts };
      unknowns += counts[0] * counts[1] * counts[2];
    });
  }
  function unknown(axis: number, point: Point): number {
    const lattice = lattices[axis][parityOf(point)];
    if (!lattice) return -1;
    let index = 0;
    for (let a = 0; a < 3; a++) {
      const at = (point[a] - 1) >> 1;
      if (at < 0 || at >= lattice.counts[a]) return -1;
      index = index * lattice.counts[a] + at;
    }
    return lattice.first + index;
  }
  return { core, padding, staggering, clusters, places, cells, unknowns, unknown };
}

/** The greatest ratio of neighbouring cells. */
export function growthOf({ places }: Mesh): number {
  return Math.max(...places.map(([a, , b, , c]) => (b - a) / (c - b)));
}

export function eachIndex([nx, ny, nz]: Triple, visit: (index: Triple) => void): void {
  for (let i = 0; i < nx; i++) {
    for (let j = 0; j < ny; j++) {
      for (let k = 0; k < nz; k++) visit([i, j, k]);
    }
  }
}

/** Visits the points of a parity inside the walls. */
export function eachPoint({ cells }: Mesh, parity: number, visit: (point: Point) => void): void {
  eachIndex(countsOf(cells, parity), (index) =>
    visit(index.map((at, a) => 2 * at + 2 - ((parity >> a) & 1)) as Point),
  );
}

export function eachUnknown(mesh: Mesh, visit: (unknown: number, axis: number, point: Point) => void): void {
  for (const cluster of mesh.clusters) {
    for (let axis = 0; axis < 3; axis++)
      eachPoint(mesh, electricParity(cluster, axis), (point) =>
        visit(mesh.unknown(axis, point), axis, point),
      );
  }
}

export function moved(index: Triple, axis: number, by = 1): Triple {
  const result: Triple = [...index];
  result[axis] += by;
  return result;
}

/** The distance between a point's two neighbours along an axis. */
export const spanOf = ({ places }: Mesh, axis: number, point: Point): number =>
  places[axis][point[axis] + 1] - places[axis][point[axis] - 1];

/** The volume that a point stands for. The clusters share the space equally. */
export const volumeOf = (mesh: Mesh, point: Point): number =>
  (spanOf(mesh, 0, point) * spanOf(mesh, 1, point) * spanOf(mesh, 2, point)) / mesh.clusters.length;

/** The place among a core volume's values of the cell nearest a mesh's: the padding continues the core's sides. */
export function coreIndex({ core, padding }: Mesh, cell: Triple): number {
  const [ix, iy, iz] = DIRECTIONS.map((name, a) => clamp(cell[a] - padding, 0, core[name].count - 1));
  return (iy * core.x.count + ix) * core.z.count + iz;
}

/** Trilinear weights among the points of a parity. */
export function surrounding(
  mesh: Mesh,
  position: Point3,
  parity: number,
): { point: Point; weight: number }[] {
  const brackets = DIRECTIONS.map((name, a) => {
    const places = mesh.places[a];
    const low = places.findLastIndex(
      (place, i) => (i & 1) === ((parity >> a) & 1) && place <= position[name],
    );
    return { low, share: (position[name] - places[low]) / (places[low + 2] - places[low]) };
  });
  const taps: { point: Point; weight: number }[] = [];
  eachIndex([2, 2, 2], (corner) => {
    const weight = brackets.reduce((product, { share }, a) => product * (corner[a] ? share : 1 - share), 1);
    if (weight > 1e-12)
      taps.push({ point: brackets.map(({ low }, a) => low + 2 * corner[a]) as Point, weight });
  });
  return taps;
}
