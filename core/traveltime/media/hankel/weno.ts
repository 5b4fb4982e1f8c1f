/**
 * One-sided WENO differences, and Gauss-Seidel sweeps in every diagonal order of a 2D or 3D grid (Jacobs and Luo,
 * 2019, section 2.2.3). The paper's forward formulas have a wrong sign; here they are the mirror of the backward ones.
 */
import type { Space } from '../../space';
import { crossAxis } from '../../space';

export type Order = 1 | 3 | 5;

/**
 * The change per cell towards a node, from the side that lies `stride` behind it. `room` is the number of nodes to
 * the nearer edge, where the order falls. Second differences well under `kink` count as smooth.
 */
export function upwindChange(
  u: Float64Array,
  node: number,
  stride: number,
  order: Order,
  room: number,
  kink: number,
): number {
  const c = u[node] - u[node - stride];
  if (order === 1 || room < 2) return c;
  const b = u[node - stride] - u[node - 2 * stride];
  const d = u[node + stride] - u[node];
  const floor = kink * kink;
  if (order === 3 || room < 3) {
    const ratio = (floor + (c - b) * (c - b)) / (floor + (d - c) * (d - c));
    return (c + d - (b - 2 * c + d) / (1 + 2 * ratio * ratio)) / 2;
  }
  const a = u[node - 2 * stride] - u[node - 3 * stride];
  const e = u[node + 2 * stride] - u[node + stride];
  const far = roughness(b - a, c - b, floor, b - a - 3 * (c - b));
  const middle = roughness(c - b, d - c, floor, d - b);
  const near = roughness(d - c, e - d, floor, 3 * (d - c) - (e - d));
  const first = middle * near;
  const second = 6 * far * near;
  const third = 3 * far * middle;
  return (
    (first * (2 * a - 7 * b + 11 * c) + second * (5 * c + 2 * d - b) + third * (2 * c + 5 * d - e)) /
    (6 * (first + second + third))
  );
}

function roughness(first: number, second: number, floor: number, mixed: number): number {
  const measure = 1 + (13 * (first - second) * (first - second) + 3 * mixed * mixed) / floor;
  return measure * measure;
}

/** Moves a node towards the solution, and returns by how much. `index` is its place along x, y and z. */
export type Relaxation = (node: number, index: Int32Array) => number;

export interface Convergence {
  /** Sweeps stop when no node moves by more. */
  tolerance: number;
  /** Told the share of the digits gained. */
  progress(fraction: number): void;
}

/** Sweeps that have not halved the change in this many passes for each node along the longest axis have stalled. */
const PATIENCE = 1;

/** Bits 0, 1 and 2 reverse x, z and y. */
const ORDERS = [0, 1, 3, 2, 6, 7, 5, 4];

/** Returns the largest change in the last sweep. */
export function sweepToRest(
  space: Space,
  fixed: Uint8Array,
  relax: Relaxation,
  { tolerance, progress }: Convergence,
): number {
  const [nx, ny, nz] = [space.x.count, crossAxis(space).count, space.z.count];
  const index = new Int32Array(3);
  let [first, best, idle] = [0, Infinity, 0];
  for (let pass = 0; ; pass++) {
    const order = ORDERS[pass % (ny > 1 ? 8 : 4)];
    let change = 0;
    for (let j = 0; j < ny; j++) {
      index[1] = order & 4 ? ny - 1 - j : j;
      for (let i = 0; i < nx; i++) {
        index[0] = order & 1 ? nx - 1 - i : i;
        for (let k = 0; k < nz; k++) {
          index[2] = order & 2 ? nz - 1 - k : k;
          const node = (index[1] * nx + index[0]) * nz + index[2];
          if (!fixed[node]) change = Math.max(change, Math.abs(relax(node, index)));
        }
      }
    }
    first ||= change;
    if (change < best / 2) [best, idle] = [change, 0];
    if (!(change > tolerance) || idle++ > PATIENCE * Math.max(nx, ny, nz)) {
      return change;
    }
    progress(Math.log(first / best) / Math.log(first / tolerance));
  }
}
