import { expect, test } from 'vitest';
import { depthAxis, distanceAxis } from '../../core/data/grid';
import { seededRandom } from '../../core/numerics/random';
import { interpolated, locate, meshTops, packed } from '../../core/traveltime/mesh/locate';
import { meshMarcher } from '../../core/traveltime/mesh/marching';
import type { MeshGeometry } from '../../core/traveltime/mesh/mesh';
import { cellCount, centroid, meshQuality } from '../../core/traveltime/mesh/mesh';
import { tetrahedronMesh, triangleMesh } from '../../core/traveltime/mesh/meshing';
import { CellUpdates } from '../../core/traveltime/mesh/updates';
import type { Position } from '../../core/traveltime/space';

/** The regular tetrahedron of the paper's Table 1: A, B, C and D. */
const [far, near, side] = [Math.sqrt(8) / 3, Math.SQRT2 / 3, Math.sqrt(2 / 3)];
const CELL = [
  [far, 0, -1 / 3],
  [-near, side, -1 / 3],
  [-near, -side, -1 / 3],
  [0, 0, 1],
];
const throughFace = (times: number[]) =>
  new CellUpdates(Float64Array.from(CELL.flat()), Float64Array.from(times)).fromFace(1, 3, 0, 1, 2);

function march(
  geometry: MeshGeometry,
  slownessAt: (point: Position) => number,
  position: Position,
  radius: number,
  reopen = false,
) {
  const slowness = new Float64Array(cellCount(geometry)).map((_, cell) =>
    slownessAt(centroid(geometry, cell)),
  );
  const [cell] = locate(geometry, packed([position])).cells;
  const { times, startContrast } = meshMarcher(
    { ...geometry, slowness },
    { radius, reopen },
  )({ position, cell });
  const errors = times.map(
    (time, i) =>
      time -
      Math.hypot(
        ...[position.x, position.y ?? 0, position.z].map((at, k) => geometry.points[3 * i + k] - at),
      ),
  );
  return {
    times,
    errors,
    startContrast,
    at: (point: Position) => interpolated(geometry, locate(geometry, packed([point])), times)[0],
  };
}

const box = (x: number, y: number, z: number) => ({
  x: distanceAxis(2, x),
  y: distanceAxis(2, y),
  z: depthAxis(2, z),
});

test.each([
  [2, 0.248188],
  [10, 0.045868],
  [100, 0.004459],
])('a source %d m under one cell gives an error of %d ms', (depth, expected) => {
  const times = CELL.map(([x, y, z]) => Math.hypot(x, y, z + depth));
  expect(Math.abs(throughFace(times) - times[3] - expected)).toBeLessThan(1e-6);
});

test('plane waves through a face are exact, and others are refused', () => {
  const random = seededRandom(2);
  for (let trial = 0; trial < 300; trial++) {
    const shares = [0, 1, 2].map(() => random.uniform() - 0.1);
    const total = shares[0] + shares[1] + shares[2];
    if (total < 0.1) continue;
    const ray = CELL[3].map(
      (top, k) => top - shares.reduce((sum, share, i) => sum + (share * CELL[i][k]) / total, 0),
    );
    const times = CELL.map(
      (node) => node.reduce((sum, value, k) => sum + value * ray[k], 0) / Math.hypot(...ray),
    );
    if (shares.every((share) => share > 0))
      expect(Math.abs(throughFace(times) - times[3])).toBeLessThan(1e-12);
    else expect(throughFace(times)).toBe(Infinity);
  }
});

test.each([
  [10, 20, 6.159],
  [5, 20, 3.079],
  [5, 10, 4.327],
])('in a cube of %d m cells, a radius of %d m leaves %d ms', (size, radius, expected) => {
  const { errors } = march(
    tetrahedronMesh(box(100, 100, 100), () => 0, size),
    () => 1,
    { x: 50, y: 50, z: 50 },
    radius,
  );
  expect(Math.abs(Math.max(...errors) / expected - 1)).toBeLessThan(0.02);
  expect(Math.min(...errors)).toBeGreaterThan(-1e-9);
});

test('a head wave runs along the fast side of an interface', () => {
  const mesh = triangleMesh(
    { x: distanceAxis(2, 400), z: depthAxis(2, 60) },
    { points: [{ x: 0, z: 0 }] },
    2.31,
  );
  const layers = ({ z }: Position) => (z < 40 ? 1 : 0.4);
  const { at, startContrast } = march(mesh, layers, { x: 0, z: 0 }, 8);
  expect(Math.abs(at({ x: 400, z: 0 }) / (160 + 80 * Math.sqrt(1 - 0.16)) - 1)).toBeLessThan(0.02);
  expect(startContrast).toBe(0);
  expect(march(mesh, layers, { x: 0, z: 0 }, 50).startContrast).toBeCloseTo(0.6);
});

test('reopening lessens the error of obtuse cells', () => {
  const mesh = tetrahedronMesh(box(100, 100, 100), () => 0, 6.25);
  mesh.points.forEach((_, i) => i % 3 === 0 && (mesh.points[i] += 1.5 * mesh.points[i + 2]));
  expect(meshQuality(mesh).obtuseShare).toBeGreaterThan(0.5);
  const [once, again] = [false, true].map(
    (reopen) => march(mesh, () => 1, { x: 125, y: 50, z: 50 }, 20, reopen).errors,
  );
  expect(Math.max(...again)).toBeLessThan(0.9 * Math.max(...once));
  expect(Math.min(...again)).toBeGreaterThan(-1e-9);
});

test('triangles fill the ground up to a rough surface, and no more', () => {
  const random = seededRandom(5);
  const points = Array.from({ length: 31 }, (_, i) => ({ x: 10 * i, z: 30 * random.uniform() }));
  const mesh = triangleMesh({ x: distanceAxis(2, 300), z: depthAxis(2, 100) }, { points }, 4);
  let area = 0;
  for (let cell = 0; cell < cellCount(mesh); cell++) {
    const [a, b, c] = [0, 1, 2].map((k) => mesh.points.subarray(3 * mesh.cells[3 * cell + k]));
    area += Math.abs((b[0] - a[0]) * (c[2] - a[2]) - (c[0] - a[0]) * (b[2] - a[2])) / 2;
  }
  const under = points.slice(1).reduce((sum, { z }, i) => sum + 10 * (100 - (z + points[i].z) / 2), 0);
  expect(area / under).toBeCloseTo(1, 3);
  expect(meshQuality(mesh).degenerate).toEqual([]);
  meshTops(mesh, points).forEach((top, i) => expect(top).toBeCloseTo(points[i].z, 5));
});
