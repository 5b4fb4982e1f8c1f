/** The job keys that every wave-equation method shares, and the checks that they pass before any shot runs. */
import { z } from 'zod';
import { inField } from '../../data/errors';
import { advanced, field, positive } from '../../data/fields';
import type { Grid } from '../../data/grid';
import { formatDuration, formatNumber } from '../../data/quantities';
import { extent } from '../../data/statistics';
import type { Wavelet } from '../../data/wavelet';
import type { GridSource } from '../../formats/grid-source';
import { gridSource, readGrid } from '../../formats/grid-source';
import { shotsSource } from '../../formats/shots-source';
import type { ReadContext } from '../../formats/trace-file';
import { checkPositive, checkResolution, chooseTimeStep } from '../../wave/checks';
import type { Medium, Scheme } from '../../wave/medium';
import { waveletField, waveletOf } from './wavelet';

export const modelField = field(gridSource, { title: 'Velocity model', unit: 'm/s' });
export const shotsField = field(shotsSource, { title: 'Shots' });

/** Spread after a method's own keys. */
export const solverFields = {
  top: advanced(z.enum(['absorbing', 'free']).default('absorbing'), {
    title: 'Top boundary',
    description: 'A free surface reflects, and so makes ghosts and multiples.',
    labels: { absorbing: 'Absorbing', free: 'Free surface' },
  }),
  order: advanced(z.literal([2, 4, 6, 8, 10, 12, 14, 16]).default(8), { title: 'Order in space' }),
  timeStep: advanced(positive.optional(), {
    title: 'Time step',
    unit: 's',
    description: 'By default chosen from the stability limit.',
  }),
  absorbingCells: advanced(z.number().int().min(4).max(200).default(20), {
    title: 'Absorbing layer',
    unit: 'cells',
  }),
};

export type PropagationParameters = z.output<z.ZodObject<typeof solverFields>> & {
  model: GridSource;
  wavelet: z.output<typeof waveletField>;
};

export interface Propagation {
  medium: Medium;
  scheme: Scheme;
  wavelet: Wavelet;
  facts: Record<string, string>;
  chosen: Record<string, unknown>;
}

/** Reads a velocity model from the job's `key`, and refuses one that is not positive and finite. */
export function readVelocity(source: GridSource, context: ReadContext, key = 'model'): Grid {
  const velocity = inField([key], () => readGrid(source, context));
  checkPositive(velocity, 'velocity', key);
  return velocity;
}

/** `fastest` is the velocity that the time step must stay stable for, where an inversion may raise it. */
export function planPropagation(
  parameters: PropagationParameters,
  context: ReadContext,
  fastest?: number,
): Propagation {
  const { order, top, absorbingCells } = parameters;
  const velocity = readVelocity(parameters.model, context);
  const medium = { velocity, top };
  const wavelet = waveletOf(parameters.wavelet);
  const points = checkResolution(velocity, order, wavelet, context.warn);
  const timeStep = chooseTimeStep(medium, order, wavelet, parameters.timeStep, fastest);
  const absorbing = {
    cells: absorbingCells,
    velocity: fastest ?? extent(velocity.values)[1],
    frequency: wavelet.peakFrequency,
  };
  return {
    medium,
    wavelet,
    scheme: { order, timeStep, absorbing },
    facts: {
      Grid: `${velocity.x.count} × ${velocity.z.count}`,
      'Time step': formatDuration(timeStep),
      'Points per wavelength': formatNumber(points, 2),
    },
    chosen: { timeStep, wavelet: { ...parameters.wavelet, delay: Number(wavelet.delay.toPrecision(12)) } },
  };
}
