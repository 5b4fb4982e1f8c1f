/** The keys that `krylov-sweep`, `radar` and `resonances` share, and their checks. */
import { z } from 'zod';
import type { Warn } from '../../data/errors';
import { InputError } from '../../data/errors';
import { advanced, field, positive, wholeCount } from '../../data/fields';
import type { Axis } from '../../data/grid';
import { axisEnd, timeAxis } from '../../data/grid';
import { formatNumber } from '../../data/quantities';
import type { Wavelet } from '../../data/wavelet';
import { complex } from '../../numerics/complex';
import type { Band } from '../../reduction/band';
import type { WaveMedium } from '../../reduction/medium';
import { speedRange } from '../../reduction/medium';
import type { Synthesis } from '../../reduction/synthesis';
import { frequencyCount, synthesisFor } from '../../reduction/synthesis';

/** Second differences err by 1% in speed at 13 points per wavelength, and by 10% at 4. */
const POINTS = { enough: 8, least: 3 };
const MOST_SAMPLES = 30000;
/** Of frequencies times samples. */
const MOST_PRODUCTS = 5e6;

export const bandField = field(
  z.strictObject({
    from: field(positive, { title: 'From', unit: 'Hz' }),
    to: field(positive, { title: 'To', unit: 'Hz' }),
    count: field(z.number().int().min(2).max(10000).default(300), { title: 'Frequencies' }),
  }),
  { title: 'Band' },
);

export const layerField = advanced(z.number().int().min(4).max(40).default(8), {
  title: 'Absorbing layer',
  unit: 'cells',
});

export const subspaceNote = {
  title: 'Subspace',
  description:
    'Rational and direct factorise, and take 2D models with the field along y. Polynomial only multiplies.',
  labels: {
    rational: 'Rational',
    polynomial: 'Polynomial',
    extended: 'Extended',
    direct: 'None: direct solves',
  },
};
export const subspaces = z.enum(['rational', 'polynomial', 'extended', 'direct']);

/** The keys of any Lanczos run. */
export const lanczosFields = {
  order: advanced(wholeCount.max(200000).optional(), {
    title: 'Highest order',
    description: 'Shifts of a rational space, by default 200, or Lanczos steps, by default 20000.',
  }),
  squareRoot: advanced(z.boolean().default(false), {
    title: 'Square-root form',
    description: 'Runs Lanczos on the second-order equation, in half the steps. The medium must be lossless.',
  }),
  layers: advanced(z.enum(['graded', 'optimal']).default('graded'), {
    title: 'Kind of absorbing layer',
    description: 'Optimal layers reflect less for their thickness.',
    labels: { graded: 'Graded', optimal: 'Optimal' },
  }),
  absorbingCells: layerField,
};

/** Spread after a method's own keys. */
export const sweepFields = {
  shifts: advanced(z.enum(['adaptive', 'equidistant']).default('adaptive'), {
    title: 'Shifts',
    description: 'Of a rational space.',
  }),
  elimination: advanced(z.boolean().default(false), {
    title: 'Eliminate the layers',
    description: 'A rational model then needs fewer shifts, and solves the layers at every frequency.',
  }),
  correction: advanced(z.boolean().default(false), {
    title: 'Stability correction',
    description:
      'Keeps only a polynomial model’s decaying poles. It is then stable at any time, and less accurate.',
  }),
  checks: advanced(z.number().int().min(0).max(500).default(8), {
    title: 'Direct checks',
    description:
      'Frequencies at which the first source is also solved directly, in 2D with the field along y.',
  }),
  ...lanczosFields,
};

export function bandOf({ from, to, count }: z.output<typeof bandField>): Band {
  if (!(to > from))
    throw new InputError(
      `The band runs from ${formatNumber(from)} to ${formatNumber(to)} Hz. Give the lower frequency first.`,
      ['band'],
    );
  const points = Array.from({ length: count }, (_, i) =>
    complex(0, 2 * Math.PI * (from + (i * (to - from)) / (count - 1))),
  );
  return { points, weights: points.map(() => 1) };
}

/** Where fixed absorbing layers serve a band best. */
export function matchedFor({ from, to }: z.output<typeof bandField>): number {
  return 2 * Math.PI * Math.sqrt(Math.max(from, to / 10) * to);
}

export function recordOf(duration: number, sampleInterval: number, key: string[]): Axis {
  const count = Math.round(duration / sampleInterval) + 1;
  if (count >= 2 && count <= MOST_SAMPLES) return timeAxis(count, sampleInterval);
  throw new InputError(
    `${duration} s every ${sampleInterval} s is ${formatNumber(count)} samples, and a trace may have from 2 to ${MOST_SAMPLES}. Give times in seconds: 20 ns is 20e-9.`,
    key,
  );
}

/** Refuses a record that takes too many frequencies, and warns of one that aliases. `key` is its duration's. */
export function checkedSynthesis(wavelet: Wavelet, time: Axis, key: string[], warn: Warn): Synthesis {
  const count = frequencyCount(wavelet, time);
  if (count * time.count > MOST_PRODUCTS) {
    throw new InputError(
      `${formatNumber(axisEnd(time))} s of a wavelet that reaches ${formatNumber(wavelet.maxFrequency, 3)} Hz take ${formatNumber(count)} ` +
        `frequencies at each of ${time.count} samples, which is too many. Shorten the record, or sample less often.`,
      key,
    );
  }
  if (0.5 / time.step < wavelet.maxFrequency) {
    warn(
      `Samples every ${time.step} s alias the wavelet above ${formatNumber(0.5 / time.step)} Hz. ` +
        `Sample every ${formatNumber(0.5 / wavelet.maxFrequency, 2)} s to keep all of it.`,
    );
  }
  return synthesisFor(wavelet, time);
}

/** Returns the points per shortest wavelength. Too few are refused, and few are warned of. */
export function checkSampling(medium: WaveMedium, frequency: number, key: string, warn: Warn): number {
  const { x, y, z } = medium.space;
  const spacing = Math.max(x.step, y?.step ?? 0, z.step);
  const points = speedRange(medium)[0] / frequency / spacing;
  const message =
    `There are ${formatNumber(points, 2)} points per wavelength at ${formatNumber(frequency, 3)} Hz on cells of ` +
    `${formatNumber(spacing)} m, and waves disperse with fewer than ${POINTS.enough}. Resample the model to ` +
    `${formatNumber((spacing * points) / POINTS.enough, 2)} m, or lower the frequency.`;
  if (points < POINTS.least) throw new InputError(message, [key]);
  if (points < 0.98 * POINTS.enough) warn(message);
  return points;
}
