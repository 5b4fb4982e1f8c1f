/** The job's `anisotropy` and `attenuation`. */
import { z } from 'zod';
import type { FieldPath, Warn } from '../../data/errors';
import { advanced, field, positive } from '../../data/fields';
import type { Grid } from '../../data/grid';
import { formatNumber } from '../../data/quantities';
import { largestMagnitude } from '../../data/statistics';
import type { Wavelet } from '../../data/wavelet';
import type { GridSource } from '../../formats/grid-source';
import { gridSource } from '../../formats/grid-source';
import { checkValues } from '../../wave/checks';
import type { Anisotropy, Attenuation } from '../../wave/medium';

/** The logarithmic law of dispersion is of first order in 1 / Q. */
const LEAST_QUALITY = 8;

export const anisotropyField = advanced(
  z
    .strictObject({
      epsilon: field(gridSource, { title: 'Epsilon', file: 'grid' }),
      delta: field(gridSource, { title: 'Delta', file: 'grid' }),
      tilt: field(gridSource.prefault(0), {
        title: 'Tilt',
        unit: '°',
        file: 'grid',
        description: 'Of the axis from the vertical; positive where its lower end leans towards +x.',
      }),
      limitDelta: field(z.boolean().default(false), {
        title: 'Limit delta',
        description: 'Lowers delta to epsilon where it is larger, since acoustic waves are unstable there.',
      }),
    })
    .optional(),
  { title: 'Anisotropy', description: "Thomsen's parameters. The velocity is then that along the axis." },
);

/** For a method to add its own keys to. */
export const attenuationFields = {
  q: field(gridSource, { title: 'Quality factor', file: 'grid' }),
  frequency: field(positive.optional(), {
    title: 'Reference frequency',
    unit: 'Hz',
    description: "At which the velocity model holds. By default the wavelet's peak.",
  }),
};

export interface RockParameters {
  anisotropy?: z.output<typeof anisotropyField>;
  attenuation?: z.output<z.ZodObject<typeof attenuationFields>>;
}

export interface PropertyReader {
  /** On the user's grid, with the ground continued into any air. */
  read(source: GridSource, key: FieldPath): Grid;
  toSolver(grid: Grid): Grid;
  warn: Warn;
}

export function readAnisotropy(
  given: NonNullable<RockParameters['anisotropy']>,
  reader: PropertyReader,
): Anisotropy {
  const [epsilon, delta] = (['epsilon', 'delta'] as const).map((name) => {
    const grid = reader.read(given[name], ['anisotropy', name]);
    checkValues(grid, (value) => value > -0.4 && value < 1.5, {
      quantity: name,
      expected: 'between -0.4 and 1.5',
      remedy: 'Give fractions, not percentages.',
      field: ['anisotropy', name],
    });
    return grid;
  });
  const excess = { ...delta, values: delta.values.map((value, i) => value - epsilon.values[i]) };
  checkValues(excess, (value) => given.limitDelta || value < 1e-6, {
    quantity: 'excess of delta over epsilon',
    expected: 'zero or less',
    remedy: 'Acoustic waves grow without bound there. Set anisotropy.limitDelta to lower delta to epsilon.',
    field: ['anisotropy', 'delta'],
  });
  const tilt = reader.read(given.tilt, ['anisotropy', 'tilt']);
  checkValues(tilt, (value) => Math.abs(value) <= 180, {
    quantity: 'tilt',
    expected: 'between -180 and 180 degrees',
    remedy: 'Give the angle of the axis from the vertical.',
    field: ['anisotropy', 'tilt'],
  });
  const steepest = largestMagnitude(tilt.values);
  if (steepest > 0 && steepest < 1.6) {
    reader.warn(
      `The tilt is at most ${formatNumber(steepest, 2)} degrees. If those are radians, convert them.`,
    );
  }
  const [stretch, moveout] = [epsilon, delta].map(reader.toSolver);
  const limited = moveout.values.map((value, i) => Math.min(value, stretch.values[i]));
  return { epsilon: stretch, delta: { ...moveout, values: limited }, tilt: reader.toSolver(tilt) };
}

export function readAttenuation(
  given: NonNullable<RockParameters['attenuation']>,
  { peakFrequency, maxFrequency }: Wavelet,
  reader: PropertyReader,
): Attenuation {
  const quality = reader.read(given.q, ['attenuation', 'q']);
  checkValues(quality, (value) => value >= LEAST_QUALITY && value < Infinity, {
    quantity: 'quality factor',
    expected: `finite and at least ${LEAST_QUALITY}`,
    remedy: 'Give Q, not 1 / Q, and a large value such as 10000 for water.',
    field: ['attenuation', 'q'],
  });
  return {
    quality: reader.toSolver(quality),
    frequency: given.frequency ?? peakFrequency,
    band: [peakFrequency / 4, maxFrequency],
  };
}
