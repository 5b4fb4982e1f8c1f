/**
 * First arrivals by adaptive finite differences (Gao et al., 2025, equations 5 to 12): each node takes the
 * least of a plane-wave, a factored spherical-wave and a refracted update, with slowness at cell centres.
 * Their hybrid baseline uses the spherical update only near the source.
 */
import type { Axis, Grid, Point } from '../data/grid';
import { clamp, coordinate, indexAt } from '../data/grid';
import type { Position, SlownessModel } from './space';
import { crossAxis, nodePosition, slownessModel, sourceCorners } from './space';
import type { LocalSolver } from './sweeping';
import { latticeOf, sweep } from './sweeping';

export interface AfdmOptions {
  /** Beyond this many metres from the source, waves are taken as plane. */
  sphericalRange?: number;
  /** A change below this many seconds is not passed on. */
  tolerance?: number;
}

/** What the updates read. */
interface Sweeping extends SlownessModel {
  source: Position;
  times: Float64Array;
  cells: Float64Array;
  distance: Float64Array;
  sphericalRange: number;
  /** The factor by which time exceeds distance: the mean slowness along the way. */
  factor(at: number): number;
}

/** Slowness of the cell before and above each node, with the edge cells repeated all round. Air does not count. */
function cellSlowness(model: SlownessModel): Float64Array {
  const { x, z, slowness } = model;
  const ny = crossAxis(model).count;
  const planes = model.y ? ny + 1 : 1;
  const cells = new Float64Array(planes * (x.count + 1) * (z.count + 1));
  const around = (c: number, count: number): number[] => [Math.max(0, c - 1), Math.min(count - 1, c)];
  for (let cy = 0, at = 0; cy < planes; cy++) {
    for (let cx = 0; cx <= x.count; cx++) {
      const rows = model.y ? around(cy, ny) : [0];
      const traces = rows.flatMap((iy) => around(cx, x.count).map((ix) => (iy * x.count + ix) * z.count));
      for (let cz = 0; cz <= z.count; cz++) {
        let sum = 0;
        let count = 0;
        for (let k = 0; k < 2 * traces.length; k++) {
          const s = slowness[traces[k >> 1] + (k & 1 ? Math.min(z.count - 1, cz) : Math.max(0, cz - 1))];
          if (s === Infinity) continue;
          sum += s;
          count++;
        }
        cells[at++] = count ? sum / count : Infinity;
      }
    }
  }
  return cells;
}

function distances(model: SlownessModel, source: Position): Float64Array {
  const { y, z } = model;
  const distance = new Float64Array(model.slowness.length);
  for (let at = 0; at < distance.length;) {
    const top = nodePosition(model, at);
    const across = (top.x - source.x) ** 2 + (y ? ((top.y ?? 0) - (source.y ?? 0)) ** 2 : 0);
    for (let iz = 0; iz < z.count; iz++)
      distance[at++] = Math.sqrt(across + (coordinate(z, iz) - source.z) ** 2);
  }
  return distance;
}

function squareUpdate(state: Sweeping): LocalSolver {
  const { x, z, source, slowness, times, cells, distance, sphericalRange, factor } = state;
  const { nx, nz, dx, dz } = latticeOf(state);
  const [sx, sz] = [indexAt(x, source.x), indexAt(z, source.z)];
  const [wx, wz] = [0.25 / dx ** 2, 0.25 / dz ** 2];
  return (ix, iz, signX, signZ) => {
    const at = ix * nz + iz;
    if (slowness[at] === Infinity) return Infinity;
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
    if (r < 1e-9 || r > sphericalRange) return best;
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
  };
}

/** The larger root of Σ (a u − b)² = s² if it is upwind along every axis, or else NaN. Unused axes have a = b = 0. */
function upwindRoot(a: Float64Array, b: Float64Array, s: number): number {
  const norm = a[0] ** 2 + a[1] ** 2 + a[2] ** 2;
  const skew =
    (a[0] * b[1] - a[1] * b[0]) ** 2 + (a[1] * b[2] - a[2] * b[1]) ** 2 + (a[2] * b[0] - a[0] * b[2]) ** 2;
  const root = (a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + Math.sqrt(norm * s * s - skew)) / norm;
  return a[0] * root >= b[0] && a[1] * root >= b[1] && a[2] * root >= b[2] ? root : NaN;
}

/**
 * The paper is in 2D. In 3D the same updates cross the upwind cell, its three faces and its three edges. Each of
 * those, and each corner of the cell, is named by a bit for each axis that it spans: 1 for z, 2 for x, 4 for y.
 * Across a cube the plane wave can come early, so it is taken only where the spherical wave is not upwind.
 * As in fast marching, a face or edge within half a cell of the source allows for the ray's slant across it.
 */
function cubeUpdate(state: Sweeping): LocalSolver {
  const { source, slowness, times, cells, distance, sphericalRange, factor } = state;
  const axes = [state.z, state.x, crossAxis(state)];
  const from = [source.z, source.x, source.y ?? 0];
  const [nz, nx] = axes.map(({ count }) => count);
  const [strides, cellStrides] = [0, 1].map((more) => [1, nz + more, (nz + more) * (nx + more)]);
  const [index, signs, corners, neighbours] = [3, 3, 8, 8].map((length) => new Int32Array(length));
  const [a, b, cornerTimes, cornerFactors] = [3, 3, 8, 8].map((length) => new Float64Array(length));

  /** Solves for a value u at the node, where r ∂u + u × bearing is the gradient, by differences across a cell. */
  function across(part: number, values: Float64Array, s: number, r: number, spherical: boolean): number {
    let inPart = 1;
    for (let k = 0; k < 3; k++) {
      a[k] = b[k] = 0;
      const bearing = spherical ? (coordinate(axes[k], index[k]) - from[k]) / r : 0;
      if (!(part & (1 << k))) {
        if (Math.abs(bearing * r) <= axes[k].step / 2) inPart -= bearing ** 2;
        continue;
      }
      const weight = r / ((part === 7 ? 4 : part & (part - 1) ? 2 : 1) * axes[k].step);
      for (let m = part; m; m = (m - 1) & part)
        b[k] += m & (1 << k) ? weight * values[m] : -weight * values[m];
      a[k] = weight + signs[k] * bearing;
    }
    return r * upwindRoot(a, b, s * Math.sqrt(inPart));
  }

  return (ix, iz, signX, signZ, iy, signY) => {
    index[0] = iz;
    index[1] = ix;
    index[2] = iy;
    signs[0] = signZ;
    signs[1] = signX;
    signs[2] = signY;
    const at = (iy * nx + ix) * nz + iz;
    if (slowness[at] === Infinity) return Infinity;
    let available = 0;
    corners[0] = at;
    neighbours[0] = 0;
    for (let k = 0; k < 3; k++) {
      if (signs[k] > 0 ? index[k] > 0 : index[k] < axes[k].count - 1) available |= 1 << k;
      neighbours[0] += (index[k] + (signs[k] > 0 ? 0 : 1)) * cellStrides[k];
    }
    const r = distance[at];
    let best = times[at];
    for (let part = 1; part < 8; part++) {
      const k = 31 - Math.clz32(part);
      corners[part] = corners[part - (1 << k)] - signs[k] * strides[k];
      neighbours[part] = neighbours[part - (1 << k)] + signs[k] * cellStrides[k];
      cornerTimes[part] = part & ~available ? Infinity : times[corners[part]];
      cornerFactors[part] = part & ~available ? Infinity : factor(corners[part]);
    }
    for (let part = 1; part < 8; part++) {
      const latest = Math.max(
        cornerTimes[part & 1 || part],
        cornerTimes[part & 2 || part],
        cornerTimes[part & 4 || part],
      );
      if (latest >= best) continue;
      let s = cells[neighbours[0]];
      for (let m = 7 - part; m; m = (m - 1) & (7 - part)) s = Math.min(s, cells[neighbours[m]]);
      const spherical = r <= sphericalRange ? across(part, cornerFactors, s, r, true) : NaN;
      const time = spherical >= latest ? spherical : across(part, cornerTimes, s, 1, false);
      if (time < best && time >= latest) best = time;
    }
    return best;
  };
}

export function afdmSweeps(model: SlownessModel, source: Position, options: AfdmOptions = {}): Float64Array {
  const { sphericalRange = Infinity, tolerance = 1e-9 } = options;
  const { x, y, z } = model;
  const cells = cellSlowness(model);
  const distance = distances(model, source);
  const cellOf = (axis: Axis, at = 0): number => clamp(Math.floor(indexAt(axis, at)), 0, axis.count - 1);
  const [cx, cy, cz] = [cellOf(x, source.x), cellOf(crossAxis(model), source.y), cellOf(z, source.z)];
  const sourceSlowness = cells[((y ? cy + 1 : 0) * (x.count + 1) + cx + 1) * (z.count + 1) + cz + 1];
  const centre = { x: coordinate(x, cx + 0.5), y: y && coordinate(y, cy + 0.5), z: coordinate(z, cz + 0.5) };
  const times = new Float64Array(distance.length).fill(Infinity);
  for (const node of sourceCorners(model, centre).nodes) times[node] = sourceSlowness * distance[node];
  const factor = (at: number): number => (distance[at] > 1e-9 ? times[at] / distance[at] : sourceSlowness);
  const state = { ...model, source, times, cells, distance, sphericalRange, factor };
  sweep(latticeOf(model), times, y ? cubeUpdate(state) : squareUpdate(state), tolerance);
  return times;
}

/** Times in seconds at the nodes of `velocity`. A change below `tolerance` seconds is not passed on. */
export function afdmTimes(velocity: Grid, source: Point, tolerance?: number): Float64Array {
  return afdmSweeps(slownessModel(velocity), source, { tolerance });
}
