/** Gauss-Seidel sweeps in the four or eight diagonal orders, which every sweeping solver shares. */
import type { Space } from './space';

export interface Lattice {
  nx: number;
  nz: number;
  dx: number;
  dz: number;
  /** Absent in 2D. */
  ny?: number;
  dy?: number;
}

/** A candidate time at a node, for a wave that travels towards (signX, signZ, signY). */
export type LocalSolver = (
  ix: number,
  iz: number,
  signX: number,
  signZ: number,
  iy: number,
  signY: number,
) => number;

const ORDERS = [
  [1, 1],
  [-1, 1],
  [-1, -1],
  [1, -1],
];
const ALL_ORDERS = 0xff;

export function latticeOf({ x, y, z }: Space): Lattice {
  return { nx: x.count, nz: z.count, dx: x.step, dz: z.step, ny: y?.count, dy: y?.step };
}

/**
 * Lowers `times` until no candidate improves them by more than `tolerance`. A node is revisited only after
 * one of its neighbours has improved, which leaves most of each later sweep with nothing to do.
 */
export function sweep(lattice: Lattice, times: Float64Array, solve: LocalSolver, tolerance = 1e-9): void {
  const { nx, nz, ny = 1 } = lattice;
  const stride = nz + 2;
  const plane = (nx + 2) * stride;
  const orders = ny > 1 ? 8 : 4;
  /** For each node, with a border in x and z, the orders in which it has yet to be visited. */
  const pending = new Uint8Array(ny * plane).fill(ALL_ORDERS);
  for (let order = 0, quiet = 0; quiet < orders; order = (order + 1) % orders) {
    const [signX, signZ] = ORDERS[order % 4];
    const signY = order < 4 ? 1 : -1;
    const bit = 1 << order;
    quiet++;
    for (let iy = signY > 0 ? 0 : ny - 1; iy >= 0 && iy < ny; iy += signY) {
      for (let ix = signX > 0 ? 0 : nx - 1; ix >= 0 && ix < nx; ix += signX) {
        const flags = iy * plane + (ix + 1) * stride + 1;
        const trace = (iy * nx + ix) * nz;
        for (let iz = signZ > 0 ? 0 : nz - 1; iz >= 0 && iz < nz; iz += signZ) {
          const flag = flags + iz;
          if (!(pending[flag] & bit)) continue;
          pending[flag] &= ~bit;
          const candidate = solve(ix, iz, signX, signZ, iy, signY);
          const gain = times[trace + iz] - candidate;
          if (!(gain > 0)) continue;
          times[trace + iz] = candidate;
          if (gain <= tolerance) continue;
          quiet = 0;
          const own = pending[flag];
          wake(pending, flag, stride);
          if (iy > 0) wake(pending, flag - plane, stride);
          if (iy < ny - 1) wake(pending, flag + plane, stride);
          pending[flag] = own;
        }
      }
    }
  }
}

/** Marks a node and the eight round it in its plane. */
function wake(pending: Uint8Array, flag: number, stride: number): void {
  for (let row = flag - stride; row <= flag + stride; row += stride) {
    pending[row - 1] = pending[row] = pending[row + 1] = ALL_ORDERS;
  }
}
