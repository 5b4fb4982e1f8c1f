/** What must hold before any wave is propagated. Each message quotes the user's numbers and a remedy. */
import type { FieldPath, Warn } from '../data/errors';
import { InputError } from '../data/errors';
import type { Grid } from '../data/grid';
import { column, coordinate } from '../data/grid';
import { formatNumber } from '../data/quantities';
import { extent } from '../data/statistics';
import type { Wavelet } from '../data/wavelet';
import { secondDerivativeSymbol } from '../numerics/differences';
import { nodePosition, positionText } from '../traveltime/space';
import { groundSlopes } from './mapping';
import type { Medium } from './medium';
import { mappedGround } from './medium';
import { stabilityLimit } from './stability';
import { axesOf } from './volume/window';

/** The share of the stability limit that is used by default, and the most that is allowed. */
const DEFAULT_STEP_SHARE = 0.9;
const LARGEST_STEP_SHARE = 0.98;
/** The time transfer needs the wavelet's band well inside the solver's. */
const STEPS_PER_SHORTEST_PERIOD = 10;

interface Complaint {
  quantity: string;
  /** What the values must be. */
  expected: string;
  remedy: string;
  field: FieldPath;
}

/** Refuses a property with a value that is not allowed, naming the first place where it has one. */
export function checkValues(grid: Grid, allowed: (value: number) => boolean, complaint: Complaint): void {
  const { values } = grid;
  const { quantity, expected, remedy, field } = complaint;
  const bad = (value: number): boolean => !allowed(value);
  const first = values.findIndex(bad);
  if (first < 0) return;
  const place = positionText(nodePosition(grid, first));
  throw new InputError(
    `The ${quantity} is ${formatNumber(values[first])} at ${place}, and not ${expected} at ` +
      `${values.filter(bad).length} of ${values.length} nodes. ${remedy}`,
    field,
  );
}

export function checkPositive(grid: Grid, quantity: string, field: string): void {
  checkValues(grid, (value) => value > 0 && value < Infinity, {
    quantity,
    expected: 'positive and finite',
    remedy: "Fill those nodes, or check the file's shape and byte order.",
    field: [field],
  });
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
    const { values } = medium.velocity;
    const cell = axesOf(medium.velocity).map(({ step }) => formatNumber(step));
    throw new InputError(
      `A time step of ${requested} s is unstable at ${formatNumber(maxVelocity ?? extent(values)[1])} m/s on cells of ` +
        `${cell.join(' by ')} m at order ${order}. ${remedy(LARGEST_STEP_SHARE * limit)}`,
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

function pointsNeeded(order: number): number {
  let needed = 2;
  while (phaseError(order, needed) > 0.01) needed += 0.1;
  return needed;
}

/** Returns the points per shortest wavelength. Too few are refused, and few are warned of. */
export function checkResolution(velocity: Grid, order: number, wavelet: Wavelet, warn: Warn): number {
  const [slowest] = extent(velocity.values);
  const spacing = Math.max(...axesOf(velocity).map(({ step }) => step));
  const points = slowest / wavelet.maxFrequency / spacing;
  const needed = pointsNeeded(order);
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

/** Below this many points per wavelength along the ground, the wavelet's peak frequency is lost. */
const FEWEST_POINTS_ON_A_SLOPE = 3;

/** A slope s lengthens a mapped grid's cells by √(1 + s²). Returns the fewest points per shortest wavelength there. */
export function checkSlopes(medium: Medium, order: number, wavelet: Wavelet, warn: Warn): number {
  const { velocity } = medium;
  const ground = mappedGround(medium);
  if (!ground) return Infinity;
  const slopes = groundSlopes(ground, velocity.x.step, 2);
  const points = slopes.map(
    (slope, ix) =>
      extent(column(velocity, ix))[0] / wavelet.maxFrequency / (velocity.x.step * Math.hypot(1, slope)),
  );
  const [fewest] = extent(points);
  const worst = points.indexOf(fewest);
  const needed = pointsNeeded(order);
  const degrees = (Math.atan(Math.abs(slopes[worst])) * 180) / Math.PI;
  if (fewest >= needed || degrees < 15) return fewest;
  const message =
    `The surface slopes at ${formatNumber(degrees, 2)}° at x = ${formatNumber(coordinate(velocity.x, worst), 7)} m, which ` +
    `leaves ${formatNumber(fewest, 2)} points per wavelength along it at ${formatNumber(wavelet.maxFrequency, 3)} Hz. Order ${order} ` +
    `needs ${formatNumber(needed, 2)}. Set surface.smoothing, or resample the model to a dx of ` +
    `${formatNumber((velocity.x.step * fewest) / needed, 2)} m.`;
  if ((fewest * wavelet.maxFrequency) / wavelet.peakFrequency < FEWEST_POINTS_ON_A_SLOPE) {
    throw new InputError(message, ['surface']);
  }
  warn(message);
  return fewest;
}
