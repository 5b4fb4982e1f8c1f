/** How a mapped grid limits the time step and disperses waves (Arias, 2017, chapter 4). */
import type { GridShape } from '../data/grid';
import { largestEigenvalue, mappedSymbol, symbolsAt } from './stability';

export interface MappedGrid extends GridShape {
  order: number;
  /** The model's fastest. */
  velocity: number;
}

/** In seconds, as functions of the slope. */
export type StepLimits = Record<'ours' | 'vonNeumann' | 'heuristic', (slope: number) => number>;

/**
 * The thesis's amplification factor B (4.9, 4.14) is complex wherever the ground curves, and then its condition
 * (4.13) holds at no time step. `vonNeumann` is the limit that B's real part sets.
 */
export function stepLimits(grid: MappedGrid): StepLimits {
  const { x, z, order, velocity } = grid;
  const expanded: typeof mappedSymbol = (shape, slope, across, down) =>
    mappedSymbol(shape, slope, across, down) + (slope / z.step) ** 2 * (down[1] - down[0] ** 2);
  const [ours, vonNeumann] = [mappedSymbol, expanded].map((symbol) => {
    const eigenvalue = largestEigenvalue(grid, order, { symbol });
    return (slope: number) => 2 / (velocity * Math.sqrt(eigenvalue(slope)));
  });
  // Equation 4.3, which falls to zero where the ground climbs one row a column.
  const heuristic = (slope: number): number =>
    1 / (velocity * Math.hypot(1 / x.step, 1 / (slope * x.step + z.step)));
  return { ours, vonNeumann, heuristic };
}

export interface PlaneWave {
  slope: number;
  /** From the downward vertical towards +x, in radians. */
  direction: number;
  /** In metres. */
  wavelength: number;
  /** Adds the leapfrog's own dispersion, as equation 4.20 does. */
  timeStep?: number;
}

/** The phase velocity on the grid over the true one. */
export function phaseVelocityRatio(
  grid: MappedGrid,
  { slope, direction, wavelength, timeStep }: PlaneWave,
): number {
  const { x, z, order, velocity } = grid;
  const k = (2 * Math.PI) / wavelength;
  const [kx, kz] = [k * Math.sin(direction), k * Math.cos(direction)];
  const [across, down] = [(kx + slope * kz) * x.step, kz * z.step].map((phase) => symbolsAt(order, phase));
  const omega = velocity * Math.sqrt(mappedSymbol(grid, slope, across, down));
  return (timeStep ? (2 / timeStep) * Math.asin((omega * timeStep) / 2) : omega) / (velocity * k);
}
