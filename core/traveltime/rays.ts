/** Rays, traced from a receiver down the gradient of a table to its source by the midpoint rule. */
import { axisEnd, clamp } from '../data/grid';
import type { Position } from './space';
import { crossAxis, finestStep, separation } from './space';
import type { TimeTable } from './table';
import { meanSlownessAt, timeAt } from './table';

export type Vector = Required<Position>;

export interface Ray {
  /** From the receiver to the source, or to where the ray stuck. */
  points: Position[];
  arrived: boolean;
}

export interface RayOptions {
  /** The direction in which energy travels, of any length, given ∇T. By default ∇T: the medium is isotropic. */
  direction?(point: Position, gradient: Vector): Vector;
}

/** A ray that gains no time in this many steps has stuck. */
const PATIENCE = 12;

/** ∇T = τ ∇r + r ∇τ, with differences of τ over one cell, one-sided at edges and under air. */
export function gradientAt(table: TimeTable, point: Position): Vector {
  const range = separation(point, table.source);
  const factor = meanSlownessAt(table, point);
  const component = (name: keyof Vector): number => {
    const axis = table[name];
    if (!axis) return 0;
    const here = point[name] ?? 0;
    const [low, high] = [-0.5, 0.5].map((cells) => {
      const at = clamp(here + cells * axis.step, axis.origin, axisEnd(axis));
      const value = meanSlownessAt(table, { ...point, [name]: at });
      return Number.isNaN(value) ? { at: here, value: factor } : { at, value };
    });
    const slope = high.at > low.at ? (high.value - low.value) / (high.at - low.at) : 0;
    return (factor * (here - (table.source[name] ?? 0))) / range + range * slope;
  };
  return { x: component('x'), y: component('y'), z: component('z') };
}

export function traceRay(table: TimeTable, receiver: Position, { direction }: RayOptions = {}): Ray {
  const step = finestStep(table) / 2;
  const heading = (point: Position): Vector => {
    const gradient = gradientAt(table, point);
    return direction?.(point, gradient) ?? gradient;
  };
  /** A step against `along`, kept inside the model and out of the air. */
  const back = (from: Position, along: Vector, length: number): Position => {
    const scale = length / Math.hypot(along.x, along.y, along.z) || 0;
    const moved = (name: keyof Vector, axis = crossAxis(table)): number =>
      clamp((from[name] ?? 0) - (scale * along[name] || 0), axis.origin, axisEnd(axis));
    const to = { x: moved('x', table.x), ...(table.y && { y: moved('y') }), z: moved('z', table.z) };
    while (Number.isNaN(timeAt(table, to)) && to.z < axisEnd(table.z)) to.z += step / 2;
    return to;
  };

  const points = [receiver];
  let earliest = timeAt(table, receiver);
  for (let point = receiver, idle = 0; idle < PATIENCE && !Number.isNaN(earliest); idle++) {
    if (separation(point, table.source) <= 2 * step)
      return { points: [...points, table.source], arrived: true };
    point = back(point, heading(back(point, heading(point), step / 2)), step);
    points.push(point);
    const time = timeAt(table, point);
    if (time < earliest * (1 - 1e-7)) [earliest, idle] = [time, 0];
  }
  // A first-order table may have its least time a few cells from the source.
  const arrived = earliest >= 0 && separation(points[points.length - 1], table.source) < 6 * step;
  return { points: arrived ? [...points, table.source] : points, arrived };
}
