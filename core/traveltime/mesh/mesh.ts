/** Triangles or tetrahedra with one slowness each. */
import type { Range } from '../../data/grid';
import type { Position } from '../space';

export interface MeshGeometry {
  /** Nodes to a cell: 3 for triangles, which lie in the plane y = 0, or 4 for tetrahedra. */
  corners: 3 | 4;
  /** x, y and z of each node in turn; z is down. */
  points: Float64Array;
  /** Each cell's nodes in turn. */
  cells: Int32Array;
}

export interface Mesh extends MeshGeometry {
  slowness: Float64Array;
}

export function cellCount({ cells, corners }: MeshGeometry): number {
  return cells.length / corners;
}

export function centroid({ points, cells, corners }: MeshGeometry, cell: number): Required<Position> {
  const centre = { x: 0, y: 0, z: 0 };
  for (let k = 0; k < corners; k++) {
    const at = 3 * cells[corners * cell + k];
    centre.x += points[at] / corners;
    centre.y += points[at + 1] / corners;
    centre.z += points[at + 2] / corners;
  }
  return centre;
}

/** The ranges of x, y and z. */
export function boundsOf(points: Float64Array): Range[] {
  return [0, 1, 2].map((k) => {
    const range: Range = [Infinity, -Infinity];
    for (let i = k; i < points.length; i += 3) {
      range[0] = Math.min(range[0], points[i]);
      range[1] = Math.max(range[1], points[i]);
    }
    return range;
  });
}

/** Lists of items by key: key k has items[starts[k]] up to items[starts[k + 1] − 1]. */
export interface Groups {
  starts: Int32Array;
  items: Int32Array;
}

/** Groups the indices of `keys`, each divided by `run`, by their key. */
export function grouped(keys: Int32Array, keyCount: number, run = 1): Groups {
  const starts = new Int32Array(keyCount + 1);
  for (let i = 0; i < keys.length; i++) starts[keys[i] + 1]++;
  for (let key = 0; key < keyCount; key++) starts[key + 1] += starts[key];
  const next = starts.slice();
  const items = new Int32Array(keys.length);
  for (let i = 0; i < keys.length; i++) items[next[keys[i]]++] = i / run;
  return { starts, items };
}

/** Fills `slopes` with the gradient of each corner's barycentric coordinate: x, y and z in turn. */
export function barycentricSlopes(
  { points, cells, corners }: MeshGeometry,
  cell: number,
  slopes: Float64Array,
): void {
  const a = 3 * cells[corners * cell];
  const b = 3 * cells[corners * cell + 1];
  const c = 3 * cells[corners * cell + 2];
  const d = corners === 4 ? 3 * cells[4 * cell + 3] : a;
  const ux = points[b] - points[a];
  const uy = points[b + 1] - points[a + 1];
  const uz = points[b + 2] - points[a + 2];
  const vx = points[c] - points[a];
  const vy = points[c + 1] - points[a + 1];
  const vz = points[c + 2] - points[a + 2];
  // A triangle's third edge is a unit step along y.
  const wx = points[d] - points[a];
  const wy = corners === 4 ? points[d + 1] - points[a + 1] : 1;
  const wz = points[d + 2] - points[a + 2];
  slopes[3] = vy * wz - vz * wy;
  slopes[4] = vz * wx - vx * wz;
  slopes[5] = vx * wy - vy * wx;
  slopes[6] = wy * uz - wz * uy;
  slopes[7] = wz * ux - wx * uz;
  slopes[8] = wx * uy - wy * ux;
  slopes[9] = corners === 4 ? uy * vz - uz * vy : 0;
  slopes[10] = corners === 4 ? uz * vx - ux * vz : 0;
  slopes[11] = corners === 4 ? ux * vy - uy * vx : 0;
  const determinant = ux * slopes[3] + uy * slopes[4] + uz * slopes[5];
  for (let k = 3; k < 12; k++) slopes[k] /= determinant;
  for (let k = 0; k < 3; k++) slopes[k] = -slopes[k + 3] - slopes[k + 6] - slopes[k + 9];
}

export interface MeshQuality {
  /** Cells with no area or volume, counted from 0. */
  degenerate: number[];
  /** The share of cells that have an angle, or a dihedral angle, above 90°. */
  obtuseShare: number;
  /** How many angles fall in each bin of ANGLE_BIN degrees. */
  angles: number[];
}

export const ANGLE_BIN = 5;
/** A cell whose least height is under this share of its first edge is flat. */
const FLAT = 1e-9;

export function meshQuality(mesh: MeshGeometry): MeshQuality {
  const { corners, cells, points } = mesh;
  const quality: MeshQuality = { degenerate: [], obtuseShare: 0, angles: Array(180 / ANGLE_BIN).fill(0) };
  const slopes = new Float64Array(12);
  const lengths = new Float64Array(4);
  const product = (i: number, j: number): number =>
    slopes[3 * i] * slopes[3 * j] +
    slopes[3 * i + 1] * slopes[3 * j + 1] +
    slopes[3 * i + 2] * slopes[3 * j + 2];
  const count = cellCount(mesh);
  for (let cell = 0; cell < count; cell++) {
    barycentricSlopes(mesh, cell, slopes);
    let edge = 0;
    for (let k = 0; k < 3; k++)
      edge += Math.abs(points[3 * cells[corners * cell] + k] - points[3 * cells[corners * cell + 1] + k]);
    for (let i = 0; i < corners; i++) lengths[i] = Math.sqrt(product(i, i));
    if (!(edge * Math.max(lengths[0], lengths[1], lengths[2], lengths[3]) < 1 / FLAT)) {
      quality.degenerate.push(cell);
      continue;
    }
    let obtuse = false;
    for (let i = 0; i < corners; i++) {
      for (let j = 0; j < i; j++) {
        const cosine = -product(i, j) / (lengths[i] * lengths[j]);
        obtuse ||= cosine < -1e-9;
        const degrees = (Math.acos(Math.max(-1, Math.min(1, cosine))) * 180) / Math.PI;
        quality.angles[Math.max(0, Math.ceil(degrees / ANGLE_BIN - 1e-6) - 1)]++;
      }
    }
    if (obtuse) quality.obtuseShare += 1 / count;
  }
  return quality;
}
