import type { Grid, Point } from '../data/grid';
import { columns } from '../data/grid';
import { extent } from '../data/statistics';
import { secondDerivativeSymbol } from '../numerics/differences';
import { depthBelow } from './mapping';

export interface Topography {
  /** The true z of the ground at each column. */
  ground: Float64Array;
  /** A mapped grid's rows follow the ground. A staircase keeps true depths, with vacuum above a free top. */
  grid: 'mapped' | 'staircase';
}

/** What waves travel through, on the solver's grid. It is plain data, so that it can be sent to a worker. */
export interface Medium {
  velocity: Grid;
  top: 'absorbing' | 'free';
  /** In kg/m³. Without it the equation is that of a density of 1. */
  density?: Grid;
  topography?: Topography;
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
  const { velocity, density, topography } = medium;
  return {
    ...medium,
    velocity: columns(velocity, first, count),
    density: density && columns(density, first, count),
    topography: topography && { ...topography, ground: topography.ground.subarray(first, first + count) },
  };
}

/** Where a true position lies on the axes of a medium's grids. */
export function onGrid({ velocity, topography }: Medium, point: Point): Point {
  return topography?.grid === 'mapped'
    ? { x: point.x, z: depthBelow(topography.ground, velocity, point) }
    : point;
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
