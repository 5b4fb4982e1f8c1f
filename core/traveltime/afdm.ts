/**
 * First arrivals by adaptive finite differences (Gao et al., 2025, equations 5 to 12): each node takes the
 * least of a plane-wave, a factored spherical-wave and a refracted update, with slowness at cell centres.
 */
import type { Grid, Point } from '../data/grid';
import { clamp, indexAt } from '../data/grid';
import { sweep } from './sweeping';

/** Slowness of the cell before and above each node, with the edge cells repeated all round. */
function cellSlowness({ x, z, values }: Grid): Float64Array {
  const cells = new Float64Array((x.count + 1) * (z.count + 1));
  for (let cx = 0; cx <= x.count; cx++) {
    const left = Math.max(0, cx - 1) * z.count;
    const right = Math.min(x.count - 1, cx) * z.count;
    for (let cz = 0; cz <= z.count; cz++) {
      const up = Math.max(0, cz - 1);
      const down = Math.min(z.count - 1, cz);
      const sum =
        1 / values[left + up] + 1 / values[left + down] + 1 / values[right + up] + 1 / values[right + down];
      cells[cx * (z.count + 1) + cz] = sum / 4;
    }
  }
  return cells;
}

/** Times in seconds at the nodes of `velocity`. A change below `tolerance` seconds is not passed on. */
export function afdmTimes(velocity: Grid, source: Point, tolerance = 1e-9): Float64Array {
  const { count: nx, step: dx } = velocity.x;
  const { count: nz, step: dz } = velocity.z;
  const [sx, sz] = [indexAt(velocity.x, source.x), indexAt(velocity.z, source.z)];
  const cells = cellSlowness(velocity);
  const [wx, wz] = [0.25 / dx ** 2, 0.25 / dz ** 2];
  const distance = new Float64Array(nx * nz);
  for (let ix = 0; ix < nx; ix++) {
    for (let iz = 0; iz < nz; iz++)
      distance[ix * nz + iz] = Math.sqrt(((ix - sx) * dx) ** 2 + ((iz - sz) * dz) ** 2);
  }

  const times = new Float64Array(nx * nz).fill(Infinity);
  const [cx, cz] = [clamp(Math.floor(sx), 0, nx - 1), clamp(Math.floor(sz), 0, nz - 1)];
  const sourceSlowness = cells[(cx + 1) * (nz + 1) + cz + 1];
  for (let ix = cx; ix <= Math.min(nx - 1, cx + 1); ix++) {
    for (let iz = cz; iz <= Math.min(nz - 1, cz + 1); iz++)
      times[ix * nz + iz] = sourceSlowness * distance[ix * nz + iz];
  }
  /** The factor by which time exceeds distance: the mean slowness along the way. */
  const factor = (at: number): number => (distance[at] > 1e-9 ? times[at] / distance[at] : sourceSlowness);

  function solve(ix: number, iz: number, signX: number, signZ: number): number {
    const at = ix * nz + iz;
    const hasX = signX > 0 ? ix > 0 : ix < nx - 1;
    const hasZ = signZ > 0 ? iz > 0 : iz < nz - 1;
    const [beside, above] = [at - signX * nz, at - signZ];
    const cell = (ix + (signX > 0 ? 0 : 1)) * (nz + 1) + iz + (signZ > 0 ? 0 : 1);
    const s = cells[cell];
    const tx = hasX ? times[beside] : Infinity;
    const tz = hasZ ? times[above] : Infinity;
    let best = Math.min(
      tx + dx * Math.min(s, cells[cell + signZ]),
      tz + dz * Math.min(s, cells[cell + signX * (nz + 1)]),
    );
    if (!hasX || !hasZ) return best;
    const corner = times[beside - signZ];
    if (tx + tz + corner === Infinity) return best;

    const th = tx - tz + corner;
    const tv = tz - tx + corner;
    const plane = (wx * th + wz * tv + Math.sqrt((wx + wz) * s * s - wx * wz * (th - tv) ** 2)) / (wx + wz);
    if (plane < best && plane >= Math.max(th, tv, tx, tz)) best = plane;

    const r = distance[at];
    if (r < 1e-9) return best;
    const [fx, fz, fc] = [factor(beside), factor(above), factor(beside - signZ)];
    // Each component of the gradient of r × factor is linear in the unknown factor: a × factor − b.
    const bx = (r * (fx - fz + fc)) / (2 * dx);
    const bz = (r * (fz - fx + fc)) / (2 * dz);
    const ax = r / (2 * dx) + (signX * (ix - sx) * dx) / r;
    const az = r / (2 * dz) + (signZ * (iz - sz) * dz) / r;
    const norm = ax * ax + az * az;
    const root = (ax * bx + az * bz + Math.sqrt(norm * s * s - (ax * bz - az * bx) ** 2)) / norm;
    const upwind = ax * root >= bx && az * root >= bz && r * root >= Math.max(tx, tz);
    return upwind && r * root < best ? r * root : best;
  }

  sweep({ nx, nz, dx, dz }, times, solve, tolerance);
  return times;
}
