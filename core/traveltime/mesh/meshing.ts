/** Meshes that fill a model below its surface. */
import Delaunator from 'delaunator';
import type { Axis } from '../../data/grid';
import { axisEnd, coordinates, distance, distanceAxis } from '../../data/grid';
import type { Surface } from '../../data/surface';
import { groundAt } from '../../data/surface';
import type { SlownessModel, Space } from '../space';
import { cornersOf, crossAxis, weightedSum } from '../space';
import type { MeshGeometry } from './mesh';
import { centroid, cellCount } from './mesh';

/** An axis over the same range, with a step of about `size`. */
export function resampledAxis(axis: Axis, size: number): Axis {
  const span = axisEnd(axis) - axis.origin;
  const cells = Math.max(1, Math.round(span / size));
  return { ...axis, count: cells + 1, step: span / cells };
}

/** The ground across a model, with every corner kept and no piece longer than `size`. */
function outline(x: Axis, surface: Surface, size: number): number[][] {
  const bends = surface.points.map((point) => point.x).filter((at) => at > x.origin && at < axisEnd(x));
  const corners = [x.origin, ...bends, axisEnd(x)].map((at) => ({ x: at, z: groundAt(surface, at) }));
  return corners.flatMap((to, i) => {
    if (i === 0) return [[to.x, to.z]];
    const from = corners[i - 1];
    const pieces = Math.ceil(distance(from, to) / size - 1e-9);
    const shares = coordinates(distanceAxis(pieces, 1 / pieces, 1 / pieces));
    return shares.map((share) => [from.x + share * (to.x - from.x), from.z + share * (to.z - from.z)]);
  });
}

/**
 * Equilateral triangles, joined to the surface by Delaunay's rule. No inner node lies in the circle on a piece of
 * the surface, which makes that piece an edge.
 */
export function triangleMesh(space: Space, surface: Surface, size: number): MeshGeometry {
  const x = resampledAxis(space.x, size);
  const z = resampledAxis(space.z, (size * Math.sqrt(3)) / 2);
  const nodes = outline(x, surface, x.step);
  const clear = (at: number, depth: number): boolean =>
    [-0.5, -0.25, 0, 0.25, 0.5].every(
      (shift) => depth - groundAt(surface, at + shift * x.step) > 0.55 * x.step,
    );
  coordinates(z).forEach((depth, row) => {
    const staggered = [
      x.origin,
      ...coordinates(x)
        .slice(1)
        .map((at) => at - x.step / 2),
      axisEnd(x),
    ];
    for (const at of row % 2 ? staggered : coordinates(x)) {
      if (row === z.count - 1 || clear(at, depth)) nodes.push([at, depth]);
    }
  });
  const points = Float64Array.from(nodes.flatMap(([at, depth]) => [at, 0, depth]));
  const all: MeshGeometry = { corners: 3, points, cells: Int32Array.from(Delaunator.from(nodes).triangles) };
  const buried = Array.from({ length: cellCount(all) }, (_, cell) => {
    const centre = centroid(all, cell);
    const inside = centre.x > x.origin + 1e-6 * size && centre.x < axisEnd(x) - 1e-6 * size;
    return inside && centre.z > groundAt(surface, centre.x) + 1e-6 * size;
  });
  return { ...all, cells: all.cells.filter((_, i) => buried[Math.floor(i / 3)]) };
}

/** The orders in which a path along a box's edges can take the three axes. */
const PATHS = [
  [0, 1, 2],
  [0, 2, 1],
  [1, 0, 2],
  [1, 2, 0],
  [2, 0, 1],
  [2, 1, 0],
];

/** Boxes cut into six tetrahedra round one diagonal, in columns that stretch from the ground to the model's base. */
export function tetrahedronMesh(
  space: Space,
  ground: (x: number, y: number) => number,
  size: number,
): MeshGeometry {
  const [x, y, z] = [space.x, crossAxis(space), space.z].map((axis) => resampledAxis(axis, size));
  const points = new Float64Array(3 * x.count * y.count * z.count);
  let at = 0;
  for (const north of coordinates(y)) {
    for (const east of coordinates(x)) {
      const top = ground(east, north);
      for (let iz = 0; iz < z.count; iz++, at += 3) {
        points.set([east, north, top + ((axisEnd(z) - top) * iz) / (z.count - 1)], at);
      }
    }
  }
  const strides = [1, z.count, z.count * x.count];
  const offsets = PATHS.flatMap(([i, j, k]) => [
    0,
    strides[i],
    strides[i] + strides[j],
    strides[i] + strides[j] + strides[k],
  ]);
  const cells = new Int32Array(offsets.length * (x.count - 1) * (y.count - 1) * (z.count - 1));
  at = 0;
  for (let iy = 0; iy < y.count - 1; iy++) {
    for (let ix = 0; ix < x.count - 1; ix++) {
      for (let iz = 0; iz < z.count - 1; iz++) {
        for (const offset of offsets) cells[at++] = (iy * x.count + ix) * z.count + iz + offset;
      }
    }
  }
  return { corners: 4, points, cells };
}

/** A gridded model's slowness at each cell's centre; NaN where that is in the air. */
export function sampledSlowness(mesh: MeshGeometry, model: SlownessModel): Float64Array {
  const solid = (node: number): boolean => model.slowness[node] < Infinity;
  return new Float64Array(cellCount(mesh)).map(
    (_, cell) => weightedSum(cornersOf(model, centroid(mesh, cell), solid), model.slowness) || NaN,
  );
}
