/** The ways in which files hold velocity, and which of them a file's values suggest. */
import { z } from 'zod';
import type { Warn } from '../data/errors';
import { InputError } from '../data/errors';
import { advanced, positive } from '../data/fields';
import { formatNumber } from '../data/quantities';
import { FOOT } from './units';

const TO_METRES_PER_SECOND = {
  'm/s': (v: number) => v,
  'km/s': (v: number) => 1000 * v,
  'ft/s': (v: number) => FOOT * v,
  's/m': (s: number) => 1 / s,
  's/km': (s: number) => 1000 / s,
  'us/ft': (s: number) => (1e6 * FOOT) / s,
  'm2/s2': (square: number) => Math.sqrt(square),
  'km2/s2': (square: number) => 1000 * Math.sqrt(square),
  's2/m2': (square: number) => 1 / Math.sqrt(square),
  's2/km2': (square: number) => 1000 / Math.sqrt(square),
};

export type VelocityUnit = keyof typeof TO_METRES_PER_SECOND;

export const VELOCITY_UNITS: Record<VelocityUnit, string> = {
  'm/s': 'Velocity, m/s',
  'km/s': 'Velocity, km/s',
  'ft/s': 'Velocity, ft/s',
  's/m': 'Slowness, s/m',
  's/km': 'Slowness, s/km',
  'us/ft': 'Slowness, µs/ft',
  'm2/s2': 'Squared velocity, m²/s²',
  'km2/s2': 'Squared velocity, km²/s²',
  's2/m2': 'Squared slowness, s²/m²',
  's2/km2': 'Squared slowness, s²/km²',
};

export const velocityFields = {
  unit: advanced(z.enum(Object.keys(VELOCITY_UNITS) as [VelocityUnit]).optional(), {
    title: 'The values are',
    description: 'By default m/s, or km/s where they are that small.',
    labels: VELOCITY_UNITS,
  }),
  zeros: advanced(positive.optional(), {
    title: 'Zeros stand for',
    unit: 'm/s',
    description: 'Where the file holds 0 or NaN for water (1500 m/s) or air (340 m/s).',
  }),
};

export type DeclaredVelocity = z.output<z.ZodObject<typeof velocityFields>>;

/** The units in which a largest value is that of a rock, the likeliest first. */
export function likelyUnits(largest: number): VelocityUnit[] {
  if (largest < 2e-5) return ['s2/m2'];
  if (largest < 0.02) return ['s/m'];
  if (largest < 0.5) return ['s2/km2', 's/km', 'km/s'];
  if (largest < 1) return ['s/km', 's2/km2', 'km/s'];
  if (largest <= 14) return ['km/s'];
  if (largest < 70) return ['km2/s2', 'm/s'];
  if (largest <= 9000) return ['m/s'];
  return largest <= 40_000 ? ['ft/s', 'm/s'] : ['m2/s2'];
}

export function positiveRange(values: Float32Array): [number, number] {
  let [low, high] = [Infinity, 0];
  for (let i = 0; i < values.length; i++) {
    if (values[i] > 0 && values[i] < low) low = values[i];
    if (values[i] > high && values[i] < Infinity) high = values[i];
  }
  return [low, high];
}

export interface VelocityReading extends DeclaredVelocity {
  /** The file's name, for messages. */
  name: string;
  /** The unit that the file states. */
  stated?: string;
  /** Zero is then a velocity like any other. */
  shear?: boolean;
  warn: Warn;
}

function guessedUnit(values: Float32Array, { name, warn }: VelocityReading): VelocityUnit {
  const [low, high] = positiveRange(values);
  if (!high) return 'm/s';
  const units = likelyUnits(high);
  const holds = `${name} holds values from ${formatNumber(low)} to ${formatNumber(high)}`;
  const remedy = `Set unit to ${units.join(' or ')}`;
  if (units[0] === 'm/s') return 'm/s';
  if (units[0] === 'km/s') {
    warn(`${holds}, which are taken as km/s and converted to m/s. Set unit if they are not.`);
    return 'km/s';
  }
  const likely = `${holds}, which look like ${VELOCITY_UNITS[units[0]].replace(/^./, (c) => c.toLowerCase())}`;
  throw new InputError(`${likely}. ${remedy}.`, ['unit']);
}

/** Turns a file's values into m/s, in place. */
export function convertVelocity(values: Float32Array, reading: VelocityReading): void {
  const stated = reading.stated?.toLowerCase().replaceAll('²', '2').replaceAll('^', '') ?? '';
  const unit =
    reading.unit ??
    (Object.hasOwn(VELOCITY_UNITS, stated) ? (stated as VelocityUnit) : guessedUnit(values, reading));
  const convert = TO_METRES_PER_SECOND[unit];
  let zeros = 0;
  for (let i = 0; i < values.length; i++) {
    if (values[i] > 0) values[i] = convert(values[i]);
    else if (reading.zeros && !values[i]) values[i] = reading.zeros;
    else if (values[i] === 0) zeros++;
  }
  if (zeros && !reading.shear) {
    throw new InputError(
      `${reading.name} is 0 at ${zeros} of its ${values.length} nodes, and a velocity must be positive. ` +
        'Set zeros to 1500 if they are water, or to 340 if they are air.',
      ['zeros'],
    );
  }
}
