/** The first-order upwind solution of |∇T| = s, a baseline of Gao et al. (2025). */
import type { Lattice } from './sweeping';
import { sweep } from './sweeping';

/** The time from the earlier neighbours a and b along two axes of steps ha and hb. */
function twoAxes(s: number, a: number, ha: number, b: number, hb: number): number {
  const alongAxis = Math.min(a + s * ha, b + s * hb);
  if (alongAxis <= Math.max(a, b)) return alongAxis;
  const squared = ha * ha + hb * hb;
  return (hb * hb * a + ha * ha * b + ha * hb * Math.sqrt(squared * s * s - (a - b) ** 2)) / squared;
}

/** Completes `times`, which are infinite except where the front starts. Slowness is given at the nodes. */
export function godunovSweeps(lattice: Lattice, slowness: ArrayLike<number>, times: Float64Array): void {
  const { nx, nz, dx, dz, ny = 1, dy = 1 } = lattice;
  const [wx, wy, wz] = [dx ** -2, dy ** -2, dz ** -2];
  const earlier = (at: number, i: number, count: number, stride: number): number =>
    Math.min(i > 0 ? times[at - stride] : Infinity, i < count - 1 ? times[at + stride] : Infinity);
  sweep(lattice, times, (ix, iz, _signX, _signZ, iy) => {
    const at = (iy * nx + ix) * nz + iz;
    const s = slowness[at];
    const a = earlier(at, ix, nx, nz);
    const b = earlier(at, iz, nz, 1);
    const inPlane = twoAxes(s, a, dx, b, dz);
    if (ny === 1) return inPlane;
    const c = earlier(at, iy, ny, nx * nz);
    const best = Math.min(inPlane, twoAxes(s, a, dx, c, dy), twoAxes(s, b, dz, c, dy));
    if (!(best > Math.max(a, b, c))) return best;
    const skew = wx * wz * (a - b) ** 2 + wx * wy * (a - c) ** 2 + wy * wz * (b - c) ** 2;
    return (wx * a + wz * b + wy * c + Math.sqrt((wx + wy + wz) * s * s - skew)) / (wx + wy + wz);
  });
}
