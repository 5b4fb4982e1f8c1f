import type { Grid } from '../data/grid';
import { columns } from '../data/grid';
import { extent } from '../data/statistics';
import { secondDerivativeSymbol } from '../numerics/differences';

/** What waves travel through. It is plain data, so that it can be sent to a worker. */
export interface Medium {
  velocity: Grid;
  top: 'absorbing' | 'free';
}

/** How the wave equation is discretised. It stays fixed while an inversion changes the medium. */
export interface Scheme {
  /** Of the differences in space; even. Time is second order. */
  order: number;
  timeStep: number;
  absorbing: {
    cells: number;
    /** The layer is tuned for waves of up to this velocity, near this frequency. */
    velocity: number;
    frequency: number;
  };
}

export function cropMedium(medium: Medium, first: number, count: number): Medium {
  return { ...medium, velocity: columns(medium.velocity, first, count) };
}

/** The time step at which the fastest mode of the grid starts to grow. */
export function stabilityLimit(
  { velocity }: Medium,
  order: number,
  maxVelocity = extent(velocity.values)[1],
): number {
  const eigenvalue = secondDerivativeSymbol(order, Math.PI) * (velocity.x.step ** -2 + velocity.z.step ** -2);
  return 2 / (maxVelocity * Math.sqrt(eigenvalue));
}
