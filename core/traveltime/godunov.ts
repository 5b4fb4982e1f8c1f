/** The first-order upwind solution of |∇T| = s (Zhao, 2005). */
import type { Lattice } from './sweeping';
import { sweep } from './sweeping';

/** Completes `times`, which are infinite except where the front starts. Slowness is given at the nodes. */
export function godunovSweeps(lattice: Lattice, slowness: ArrayLike<number>, times: Float64Array): void {
  const { nx, nz, dx, dz } = lattice;
  const [wx, wz] = [dx ** -2, dz ** -2];
  sweep(lattice, times, (ix, iz) => {
    const at = ix * nz + iz;
    const a = Math.min(ix > 0 ? times[at - nz] : Infinity, ix < nx - 1 ? times[at + nz] : Infinity);
    const b = Math.min(iz > 0 ? times[at - 1] : Infinity, iz < nz - 1 ? times[at + 1] : Infinity);
    const s = slowness[at];
    const alongAxis = Math.min(a + s * dx, b + s * dz);
    if (alongAxis <= Math.max(a, b)) return alongAxis;
    return (wx * a + wz * b + Math.sqrt((wx + wz) * s * s - wx * wz * (a - b) ** 2)) / (wx + wz);
  });
}
