/** The largest stable time step, and the speed that no wave exceeds. */
import type { Grid, GridShape } from '../data/grid';
import { column } from '../data/grid';
import { extent, largestMagnitude } from '../data/statistics';
import { firstDerivativeWeights, secondDerivativeSymbol, staggeredWeights } from '../numerics/differences';
import { relaxationsOf } from './attenuation';
import { contrastFactor } from './density';
import { groundSlopes } from './mapping';
import type { Medium } from './medium';
import { mappedGround } from './medium';

const WAVENUMBERS = 96;

/** What differences make of k and of k², for a wave of `wavenumber` radians per node. */
export function symbolsAt(order: number, wavenumber: number, staggered = false): [number, number] {
  const sines = (weights: number[], first: number): number =>
    weights.reduce((sum, weight, k) => sum + 2 * weight * Math.sin((k + first) * wavenumber), 0);
  return [
    sines(firstDerivativeWeights(order), 1),
    staggered ? sines(staggeredWeights(order), 0.5) ** 2 : secondDerivativeSymbol(order, wavenumber),
  ];
}

/** What −A makes of a plane wave under a plane slope, from its symbols along the grid's two axes. */
export function mappedSymbol({ x, z }: GridShape, slope: number, across: number[], down: number[]): number {
  const sheared = (slope * down[0]) / z.step;
  return across[1] / x.step ** 2 + down[1] / z.step ** 2 + sheared * (sheared - (2 * across[0]) / x.step);
}

/** The largest eigenvalue of −A as a function of the slope, by von Neumann's analysis. */
export function largestEigenvalue(
  shape: GridShape,
  order: number,
  { staggered = false, symbol = mappedSymbol },
): (slope: number) => number {
  const symbols = Array.from({ length: WAVENUMBERS }, (_, i) =>
    symbolsAt(order, (Math.PI * (i + 1)) / WAVENUMBERS, staggered),
  );
  return (slope) => {
    let largest = 0;
    for (const across of symbols) {
      for (const down of symbols) largest = Math.max(largest, symbol(shape, -Math.abs(slope), across, down));
    }
    return largest;
  };
}

/** The speed of the fastest direction and frequency at each node. */
export function fastestVelocity({ velocity, anisotropy, attenuation }: Medium): Grid {
  if (!anisotropy && !attenuation) return velocity;
  const instant = attenuation ? relaxationsOf(attenuation).instant : 0;
  const values = velocity.values.map((v, i) => {
    const stiffness = 1 + 2 * Math.max(0, anisotropy?.epsilon.values[i] ?? 0);
    return v * Math.sqrt(stiffness / (1 + instant / (attenuation?.quality.values[i] ?? 1)));
  });
  return { ...velocity, values };
}

/** No wave crosses the solver's grid faster than this, in any direction. A slope shortens some paths. */
export function gridSpeeds(medium: Medium): Grid {
  const fastest = fastestVelocity(medium);
  const ground = mappedGround(medium);
  if (!ground) return fastest;
  const speeds = { ...fastest, values: fastest.values.slice() };
  groundSlopes(ground, fastest.x.step, 2).forEach((slope, ix) => {
    const stretch = Math.abs(slope) / 2 + Math.hypot(1, slope / 2);
    const values = column(speeds, ix);
    for (let iz = 0; iz < values.length; iz++) values[iz] *= stretch;
  });
  return speeds;
}

/** The time step below which no mode of the grid grows, for any velocities up to `maxVelocity`. */
export function stabilityLimit(
  medium: Medium,
  order: number,
  maxVelocity = extent(fastestVelocity(medium).values)[1],
): number {
  const { velocity, density } = medium;
  const ground = mappedGround(medium);
  const steepest = ground ? largestMagnitude(groundSlopes(ground, velocity.x.step, order)) : 0;
  const alongY = velocity.y ? secondDerivativeSymbol(order, Math.PI) / velocity.y.step ** 2 : 0;
  const eigenvalue = largestEigenvalue(velocity, order, { staggered: Boolean(density) })(steepest) + alongY;
  return 2 / (maxVelocity * Math.sqrt(eigenvalue * (density ? contrastFactor(density, order) : 1)));
}
