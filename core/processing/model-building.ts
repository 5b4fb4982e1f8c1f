/** Edits that build a velocity model. */
import type { Axis, Grid, GridShape, Point, Range } from '../data/grid';
import { axisEnd, clamp, coordinate, gridFrom, valueAt } from '../data/grid';

/** A velocity that grows with depth below a level. */
export interface Filling {
  velocity: number;
  gradient: number;
}

/** An axis over a range of another, with a step of its own. It stays within the range. */
export function regridded(
  axis: Axis,
  step = axis.step,
  [from, to]: Range = [axis.origin, axisEnd(axis)],
): Axis {
  return { ...axis, origin: from, step, count: Math.floor((to - from) / step + 1e-6) + 1 };
}

/** Slowness is averaged over each new cell, which keeps traveltimes when a model is coarsened. */
export function resampledVelocity(velocity: Grid, shape: GridShape): Grid {
  const offsets = (name: 'x' | 'z'): number[] => {
    const parts = Math.ceil(shape[name].step / velocity[name].step - 1e-6);
    return Array.from({ length: parts }, (_, i) => ((i + 0.5) / parts - 0.5) * shape[name].step);
  };
  const [across, down] = [offsets('x'), offsets('z')];
  return gridFrom(shape, (x, z) => {
    let slowness = 0;
    for (const dx of across) for (const dz of down) slowness += 1 / valueAt(velocity, x + dx, z + dz);
    return (across.length * down.length) / slowness;
  });
}

/** Fills all below an interface, whose depth at each x is given. A cell that it cuts gets the mean slowness. */
export function withLayer(model: Grid, topAt: (x: number) => number, { velocity, gradient }: Filling): Grid {
  const values = model.values.slice();
  for (let ix = 0; ix < model.x.count; ix++) {
    const top = topAt(coordinate(model.x, ix));
    for (let iz = 0, at = ix * model.z.count; iz < model.z.count; iz++, at++) {
      const below = coordinate(model.z, iz) - top;
      const share = top <= model.z.origin ? 1 : clamp(0.5 + below / model.z.step, 0, 1);
      if (share)
        values[at] = 1 / (share / (velocity + gradient * Math.max(0, below)) + (1 - share) / values[at]);
    }
  }
  return { ...model, values };
}

/** 1 inside a polygon, by the even-odd rule, and 0 outside. */
export function polygonMask(shape: GridShape, corners: Point[]): Grid {
  return gridFrom(shape, (x, z) =>
    corners.reduce((inside, a, i) => {
      const b = corners[(i + 1) % corners.length];
      const crosses = a.x <= x !== b.x <= x && a.z + ((x - a.x) * (b.z - a.z)) / (b.x - a.x) <= z;
      return crosses ? 1 - inside : inside;
    }, 0),
  );
}

/** Fills where a mask is set. The gradient counts from the depth `top`. */
export function withBody(model: Grid, mask: Grid, top: number, { velocity, gradient }: Filling): Grid {
  const filled = (at: number): number =>
    velocity + gradient * (coordinate(model.z, at % model.z.count) - top);
  return { ...model, values: model.values.map((value, at) => (mask.values[at] ? filled(at) : value)) };
}
