/** Gauss-Seidel sweeps in the four diagonal orders (Zhao, 2005), which every sweeping solver shares. */

export interface Lattice {
  nx: number;
  nz: number;
  dx: number;
  dz: number;
}

/** A candidate time at a node, for a wave that travels towards (signX, signZ). */
export type LocalSolver = (ix: number, iz: number, signX: number, signZ: number) => number;

const ORDERS = [
  [1, 1],
  [-1, 1],
  [-1, -1],
  [1, -1],
];
const ALL_ORDERS = 0b1111;

/**
 * Lowers `times` until no candidate improves them by more than `tolerance`. A node is revisited only after
 * one of its eight neighbours has improved, which leaves most of each later sweep with nothing to do.
 */
export function sweep({ nx, nz }: Lattice, times: Float64Array, solve: LocalSolver, tolerance = 1e-9): void {
  const stride = nz + 2;
  /** For each node, with a border, the orders in which it has yet to be visited. */
  const pending = new Uint8Array((nx + 2) * stride).fill(ALL_ORDERS);
  for (let order = 0, quiet = 0; quiet < ORDERS.length; order = (order + 1) % ORDERS.length) {
    const [signX, signZ] = ORDERS[order];
    const bit = 1 << order;
    quiet++;
    for (let ix = signX > 0 ? 0 : nx - 1; ix >= 0 && ix < nx; ix += signX) {
      for (let iz = signZ > 0 ? 0 : nz - 1; iz >= 0 && iz < nz; iz += signZ) {
        const flag = (ix + 1) * stride + iz + 1;
        if (!(pending[flag] & bit)) continue;
        pending[flag] &= ~bit;
        const candidate = solve(ix, iz, signX, signZ);
        const gain = times[ix * nz + iz] - candidate;
        if (!(gain > 0)) continue;
        times[ix * nz + iz] = candidate;
        if (gain <= tolerance) continue;
        quiet = 0;
        for (let row = flag - stride; row <= flag + stride; row += stride) {
          pending[row - 1] = pending[row + 1] = ALL_ORDERS;
          if (row !== flag) pending[row] = ALL_ORDERS;
        }
      }
    }
  }
}
