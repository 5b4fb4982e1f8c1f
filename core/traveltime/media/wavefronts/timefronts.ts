/**
 * Every arrival at some receivers. The space that a triangle of rays sweeps between two fronts is cut into three
 * tetrahedra, and the time is interpolated in whichever hold a receiver, with the slownesses, to second order.
 */
import type { Triple } from '../vectors';
import { apply, determinant, inner, inverseTransposed, length, plus, unit } from '../vectors';
import type { Front, MovingMedium, RayEnd, Tracing } from './tracing';
import { fanTriangles, mirrored } from './tracing';

export interface Arrival {
  receiver: number;
  time: number;
  /** The wave normal on arrival. */
  normal: Triple;
  /** The azimuth and dip at the source. */
  launch: [number, number];
  /** The reflections on the way: T for the top and B for the bottom. */
  path: string;
}

/** Of a prism's corners, the first three are on the earlier front. Neighbouring prisms cut their faces alike. */
const TETRAHEDRA = [
  [0, 1, 2, 5],
  [0, 1, 4, 5],
  [0, 3, 4, 5],
];
/** Rays whose normals differ by more than 45° have parted, and nothing is known between them. */
const PARTED = Math.SQRT1_2;
const ON_FACE = 1e-9;

const pathOf = (end: RayEnd): string => end.reflection?.path ?? '';

/** A prism that straddles a boundary is unfolded twice, into its incident and its reflected wave. */
function unfolded(ends: RayEnd[]): { path: string; ends: RayEnd[] }[] {
  const path = pathOf(ends[0]);
  if (ends.every((end) => pathOf(end) === path)) return [{ path, ends }];
  const { reflection } = ends.reduce((a, b) => (pathOf(b).length > pathOf(a).length ? b : a));
  const paths = reflection ? [reflection.path.slice(0, -1), reflection.path] : [];
  if (!reflection || !ends.every((end) => paths.includes(pathOf(end)))) return [];
  return paths.map((kept) => ({
    path: kept,
    ends: ends.map((end) =>
      pathOf(end) === kept
        ? end
        : mirrored(end, end.reflection?.path === reflection.path ? end.reflection : reflection),
    ),
  }));
}

export class Timefronts {
  /** Of each receiver. */
  private readonly found: Arrival[][];
  private readonly triangles: number[][];
  private last?: { front: Front; time: number };

  constructor(
    private readonly medium: MovingMedium,
    private readonly tracing: Tracing,
    private readonly receivers: Triple[],
  ) {
    this.found = receivers.map(() => []);
    this.triangles = receivers.length ? fanTriangles(tracing.azimuths.length, tracing.dips.length) : [];
  }

  /** By receiver, then by time. */
  get arrivals(): Arrival[] {
    return this.found.flatMap((arrivals) => arrivals.toSorted((a, b) => a.time - b.time));
  }

  /** Takes the fronts in order of time. */
  add(front: Front, time: number): void {
    const before = this.last;
    this.last = { front, time };
    if (!before) return;
    for (const rays of this.triangles) {
      const [a, b, c] = rays;
      const corners = [before.front[a], before.front[b], before.front[c], front[a], front[b], front[c]];
      if (!corners.every((end) => end !== undefined)) continue;
      for (const { path, ends } of unfolded(corners)) {
        const near = this.within(ends);
        if (!near.length || ends.some(({ normal }) => inner(normal, ends[0].normal) < PARTED)) continue;
        for (const receiver of near) this.search(receiver, path, ends, rays, [before.time, time]);
      }
    }
  }

  /** The receivers in the box round some points. */
  private within(ends: RayEnd[]): number[] {
    let near: Iterable<number> = this.receivers.keys();
    for (const axis of [1, 2, 0]) {
      let [low, high] = [Infinity, -Infinity];
      for (const { position } of ends) {
        low = Math.min(low, position[axis]);
        high = Math.max(high, position[axis]);
      }
      const slack = ON_FACE * (high - low);
      const kept: number[] = [];
      for (const receiver of near) {
        const value = this.receivers[receiver][axis];
        if (value >= low - slack && value <= high + slack) kept.push(receiver);
      }
      near = kept;
    }
    return [...near];
  }

  private search(receiver: number, path: string, ends: RayEnd[], rays: number[], span: number[]): void {
    const { azimuths, dips } = this.tracing;
    const point = this.receivers[receiver];
    for (const corners of TETRAHEDRA) {
      const [apex, ...others] = corners.map((corner) => ends[corner].position);
      const [a, b, c] = others.map((other) => plus(other, apex, -1));
      if (Math.abs(determinant([a, b, c])) <= ON_FACE * length(a) * length(b) * length(c)) continue;
      const shares = apply(inverseTransposed([a, b, c]), plus(point, apex, -1));
      const weights = [1 - shares[0] - shares[1] - shares[2], ...shares];
      if (Math.min(...weights) < -ON_FACE) continue;
      const arrival: Arrival = { receiver, time: 0, normal: [0, 0, 0], launch: [0, 0], path };
      corners.forEach((corner, i) => {
        const { position, normal } = ends[corner];
        const ray = rays[corner % 3];
        const speed = this.medium.speed(position) + inner(this.medium.flow(position), normal);
        arrival.time +=
          weights[i] *
          (span[Math.floor(corner / 3)] + inner(normal, plus(point, position, -1)) / (2 * speed));
        arrival.normal = plus(arrival.normal, normal, weights[i]);
        arrival.launch[0] += weights[i] * azimuths[Math.floor(ray / dips.length)];
        arrival.launch[1] += weights[i] * dips[ray % dips.length];
      });
      arrival.normal = unit(arrival.normal);
      // A receiver on a face is in the tetrahedra on both sides of it.
      const again = (other: Arrival): boolean =>
        other.path === path &&
        Math.abs(other.time - arrival.time) < 1e-6 * span[1] &&
        inner(other.normal, arrival.normal) > 1 - 1e-8;
      if (!this.found[receiver].some(again)) this.found[receiver].push(arrival);
    }
  }
}
