/** A diagonal guess of the Hessian from the source wavefields alone (Shin et al., 2001). */
import type { Vector } from '../numerics/optimise/vectors';
import { dot } from '../numerics/optimise/vectors';
import type { Lattice } from './lattice';
import { diffused } from './lattice';

/** The share of the mean illumination that is added to all of it, so that shadows are not amplified. */
const WATER_LEVEL = 0.01;
/** In wavelengths. It evens out the fringes of interfering waves. */
const BLUR = 0.1;
/** The receivers' illumination is not computed. The root of the sources' stands in for it, which spares shadows. */
const POWER = 0.75;

export function meanWavelength(velocity: Float32Array, frequency: number): number {
  return velocity.length / velocity.reduce((sum, v) => sum + 1 / v, 0) / frequency;
}

/** The inverse root of that diagonal, for relative changes of the model. It is zero where `free` is. */
export function illuminationGain(
  lattice: Lattice,
  velocity: Float32Array,
  illumination: Vector,
  free: Vector,
  wavelength: number,
): Vector {
  const light = diffused(
    lattice,
    illumination,
    lattice.map(() => BLUR * wavelength),
  );
  const mean = dot(light, free) / dot(free, free) || 1;
  return free.map((open, i) => (open * velocity[i]) / velocity[0] / (light[i] / mean + WATER_LEVEL) ** POWER);
}
