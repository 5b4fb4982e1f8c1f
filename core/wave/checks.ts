/** What must hold before any wave is propagated. Each message quotes the user's numbers and a remedy. */
import type { Warn } from '../data/errors';
import { InputError } from '../data/errors';
import type { Axis, Grid, GridShape, Point } from '../data/grid';
import { axisEnd, coordinate, indexAt } from '../data/grid';
import { formatNumber } from '../data/quantities';
import { extent } from '../data/statistics';
import type { Spread } from '../data/survey';
import type { Wavelet } from '../data/wavelet';
import { secondDerivativeSymbol } from '../numerics/differences';
import type { Medium } from './medium';
import { stabilityLimit } from './medium';

/** The share of the stability limit that is used by default, and the most that is allowed. */
const DEFAULT_STEP_SHARE = 0.9;
const LARGEST_STEP_SHARE = 0.98;
/** The time transfer needs the wavelet's band well inside the solver's. */
const STEPS_PER_SHORTEST_PERIOD = 10;

/** Refuses a property that must be positive and finite, such as velocity, naming the first place it is not. */
export function checkPositive({ x, z, values }: Grid, quantity: string, field: string): void {
  const bad = (value: number): boolean => !(value > 0 && value < Infinity);
  const first = values.findIndex(bad);
  if (first < 0) return;
  const place =
    `x = ${formatNumber(coordinate(x, Math.floor(first / z.count)))} m, ` +
    `z = ${formatNumber(coordinate(z, first % z.count))} m`;
  throw new InputError(
    `The ${quantity} is ${formatNumber(values[first])} at ${place}, and not positive and finite at ` +
      `${values.filter(bad).length} of ${values.length} nodes. Fill those nodes, or check the file's shape and byte order.`,
    [field],
  );
}

export function chooseTimeStep(
  medium: Medium,
  order: number,
  wavelet: Wavelet,
  requested?: number,
  maxVelocity?: number,
): number {
  const limit = stabilityLimit(medium, order, maxVelocity);
  const coarsest = 1 / (STEPS_PER_SHORTEST_PERIOD * wavelet.maxFrequency);
  if (requested === undefined) return Math.min(DEFAULT_STEP_SHARE * limit, coarsest);
  const remedy = (largest: number): string =>
    `Set timeStep to at most ${formatNumber(0.995 * largest, 3)} s, or leave it out to have it chosen.`;
  if (requested > LARGEST_STEP_SHARE * limit) {
    const { x, z, values } = medium.velocity;
    throw new InputError(
      `A time step of ${requested} s is unstable at ${formatNumber(maxVelocity ?? extent(values)[1])} m/s on cells of ` +
        `${formatNumber(x.step)} by ${formatNumber(z.step)} m at order ${order}. ${remedy(LARGEST_STEP_SHARE * limit)}`,
      ['timeStep'],
    );
  }
  if (requested > 1.5 * coarsest) {
    throw new InputError(
      `A time step of ${requested} s is too coarse for a wavelet that reaches ` +
        `${formatNumber(wavelet.maxFrequency, 3)} Hz. ${remedy(1.5 * coarsest)}`,
      ['timeStep'],
    );
  }
  return requested;
}

/** The relative error of the phase velocity along an axis. */
function phaseError(order: number, pointsPerWavelength: number): number {
  const wavenumber = (2 * Math.PI) / Math.max(2, pointsPerWavelength);
  return 1 - Math.sqrt(secondDerivativeSymbol(order, wavenumber)) / wavenumber;
}

/** Returns the points per shortest wavelength. Too few are refused, and few are warned of. */
export function checkResolution(velocity: Grid, order: number, wavelet: Wavelet, warn: Warn): number {
  const [slowest] = extent(velocity.values);
  const spacing = Math.max(velocity.x.step, velocity.z.step);
  const points = slowest / wavelet.maxFrequency / spacing;
  let needed = 2;
  while (phaseError(order, needed) > 0.01) needed += 0.1;
  if (points >= needed) return points;
  const message =
    `There are ${formatNumber(points, 2)} points per wavelength at ${formatNumber(slowest)} m/s and ` +
    `${formatNumber(wavelet.maxFrequency, 3)} Hz, the top of the wavelet's band, on cells of ` +
    `${formatNumber(spacing)} m. Order ${order} needs ${formatNumber(needed, 2)}, or waves disperse. ` +
    `Resample the model to ${formatNumber((spacing * points) / needed, 2)} m, or lower the wavelet's frequency to ` +
    `${formatNumber((wavelet.peakFrequency * points) / needed, 2)} Hz${order < 16 ? ', or raise the order' : ''}.`;
  if (points < 2 || phaseError(order, slowest / wavelet.peakFrequency / spacing) > 0.02) {
    throw new InputError(message, ['wavelet']);
  }
  warn(message);
  return points;
}

function outside(axis: Axis, value: number): boolean {
  const index = indexAt(axis, value);
  return !(index > -1e-3 && index < axis.count - 1 + 1e-3);
}

/** What is wrong with a position, if anything. */
function misplacement(model: GridShape, point: Point): string | undefined {
  const axis = (['x', 'z'] as const).find((name) => outside(model[name], point[name]));
  if (!axis) return undefined;
  const span = `${formatNumber(model[axis].origin, 7)} to ${formatNumber(axisEnd(model[axis]), 7)} m`;
  const remedy =
    axis === 'x'
      ? 'Check the coordinate scalar, or set model.origin.'
      : point.z < model.z.origin
        ? 'If the file stores depths as positive elevations, set shots.elevations to depth; else set model.origin.'
        : 'Check the elevation scalar, or set model.origin.';
  return `(${axis} = ${formatNumber(point[axis], 7)} m) lies outside the model (${span}). ${remedy}`;
}

/** `field` is the job's key that the stations came from. */
export function checkStations({ velocity, top }: Medium, spreads: Spread[], field: string): void {
  const silent = ({ z }: Point): boolean => top === 'free' && indexAt(velocity.z, z) < 1e-3;
  const onSurface =
    'on the free surface, where the pressure is zero. Give a depth below it, or set top to absorbing.';
  for (const { id, source, receivers } of spreads) {
    const fault = misplacement(velocity, source);
    if (fault) throw new InputError(`Shot ${id} ${fault}`, [field]);
    receivers.forEach((receiver, i) => {
      const own = misplacement(velocity, receiver);
      if (own) throw new InputError(`Receiver ${i + 1} of shot ${id} ${own}`, [field]);
    });
    if (silent(source)) throw new InputError(`Shot ${id} lies ${onSurface}`, [field]);
    if (receivers.every(silent))
      throw new InputError(`The receivers of shot ${id} lie ${onSurface}`, [field]);
  }
}
