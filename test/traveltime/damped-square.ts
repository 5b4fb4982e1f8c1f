import { complex } from '../../core/numerics/complex';
import { besselK } from '../../core/numerics/special';
import type { DampedOptions } from '../../core/traveltime/damped';
import { dampedSolver } from '../../core/traveltime/damped';
import { modelOf } from '../support/waves';

export const bare = { mass: 'lumped', padding: 0, removeDelay: false } as const;

/** Shin and others' square of 800 m. By symmetry a quarter of it, with the source at a corner, has the same times. */
export function quarter(multiple: number, step: number, options: Partial<DampedOptions> = {}) {
  const count = 400 / step + 1;
  const velocity = modelOf(count, count, step, step, () => 2000);
  const { times, amplitudes } = dampedSolver(
    { velocity },
    { ...bare, damping: multiple * Math.PI, ...options },
  )({ x: 0, z: 0 });
  return { time: (r: number) => times[r / step], amplitude: (r: number) => amplitudes[r / step] / 4 };
}

export const exactTime = (r: number, s: number) =>
  ((r / 2000) * besselK(1, complex((s * r) / 2000)).re) / besselK(0, complex((s * r) / 2000)).re;
