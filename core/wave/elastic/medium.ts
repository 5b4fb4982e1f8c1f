import type { Warn } from '../../data/errors';
import { InputError } from '../../data/errors';
import type { Grid } from '../../data/grid';
import { column, coordinate } from '../../data/grid';
import { formatNumber } from '../../data/quantities';
import { extent } from '../../data/statistics';
import type { Wavelet } from '../../data/wavelet';
import { staggeredWeights } from '../../numerics/differences';
import { checkResolution } from '../checks';
import { ELASTIC_ORDER } from './differences';

/** `velocity` is that of P waves. A shear velocity of 0 marks a fluid. */
export interface ElasticMedium {
  velocity: Grid;
  shearVelocity: Grid;
  density: Grid;
  top: 'absorbing' | 'free';
}

/** The share of the interior's stability limit that is used. The free surface lowers the limit a little. */
const STEP_SHARE = 0.85;
const FULL_FRICTION = 0.5;

export function elasticTimeStep({ velocity: { x, z, values } }: ElasticMedium): number {
  const symbol = staggeredWeights(ELASTIC_ORDER).reduce((sum, weight) => sum + Math.abs(weight), 0);
  return STEP_SHARE / (extent(values)[1] * symbol * Math.hypot(1 / x.step, 1 / z.step));
}

/**
 * Friction in the side layers, as a share of their damping. Strata of strong contrast guide waves whose energy
 * runs against their phase, and a perfectly matched layer alone amplifies those. Uniform sides need none.
 */
export function sideFriction({ shearVelocity, density }: ElasticMedium): number {
  const contrasts = [0, density.x.count - 1].map((ix) => {
    const stiffness = column(shearVelocity, ix).map((vs, iz) => vs * Math.sqrt(column(density, ix)[iz]));
    const [softest, stiffest] = extent(stiffness.filter((value) => value > 0));
    return softest < stiffest ? 1 - softest / stiffest : 0;
  });
  return FULL_FRICTION * Math.max(...contrasts) ** 2;
}

/** Refuses a shear velocity that no solid has. Returns the points per shortest wavelength. */
export function checkShearVelocity(
  { velocity, shearVelocity }: ElasticMedium,
  wavelet: Wavelet,
  warn: Warn,
): number {
  const { x, z, values } = shearVelocity;
  const bad = values.findIndex((vs, i) => !(vs >= 0 && vs < (Math.sqrt(3) / 2) * velocity.values[i]));
  if (bad >= 0) {
    throw new InputError(
      `At x = ${formatNumber(coordinate(x, Math.floor(bad / z.count)))} m, z = ${formatNumber(coordinate(z, bad % z.count))} m ` +
        `the shear velocity is ${formatNumber(values[bad])} m/s and the P velocity ${formatNumber(velocity.values[bad])} m/s. ` +
        'It must lie from 0, in a fluid, to 0.866 times the P velocity. Check that the two models are not exchanged.',
    );
  }
  const slowest = values.map((vs, i) => vs || velocity.values[i]);
  return checkResolution({ x, z, values: slowest }, ELASTIC_ORDER, wavelet, warn);
}
