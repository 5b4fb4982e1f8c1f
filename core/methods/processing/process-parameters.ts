/** The job keys of `process`, and their checks. */
import { z } from 'zod';
import { InputError } from '../../data/errors';
import { advanced, field, listOf, positive, series, wholeCount } from '../../data/fields';
import type { Axis } from '../../data/grid';
import { axisEnd, timeAxis } from '../../data/grid';
import { formatNumber } from '../../data/quantities';
import { shotsSource } from '../../formats/shots-source';

const MOST_SAMPLES = 1e6;

const step = <Fields extends z.ZodRawShape>(
  title: string,
  description: string,
  fields: Fields,
): z.ZodOptional<z.ZodObject<Fields>> => field(z.strictObject(fields).optional(), { title, description });

const phase = (fallback: 'zero' | 'minimum'): z.ZodDefault<z.ZodEnum<{ zero: 'zero'; minimum: 'minimum' }>> =>
  field(z.enum(['zero', 'minimum']).default(fallback), {
    title: 'Phase',
    labels: { zero: 'Zero', minimum: 'Minimum' },
  });

const delay = advanced(z.number().default(0), {
  title: 'Source delay',
  unit: 's',
  description: 'Traveltime is counted from this time.',
});

export const processParameters = z.strictObject({
  shots: field(shotsSource, { title: 'Shots' }),
  select: step('Trace selection', 'What is left out is not written.', {
    shots: field(series.optional(), { title: 'Shot numbers', unset: 'all' }),
    minOffset: field(z.number().nonnegative().optional(), {
      title: 'Least offset',
      unset: 'none',
      unit: 'm',
    }),
    maxOffset: field(positive.optional(), { title: 'Largest offset', unset: 'none', unit: 'm' }),
    every: advanced(wholeCount.optional(), { title: 'Keep one trace in', unset: '1' }),
    drop: advanced(listOf(wholeCount).optional(), {
      title: 'Drop traces',
      unset: 'none',
      description: 'Their places in each shot, from 1.',
    }),
  }),
  bandPass: step(
    'Band-pass',
    'A Butterworth filter. Before picking choose minimum phase, which keeps onsets.',
    {
      low: field(positive.optional(), { title: 'Low cut', unset: 'none', unit: 'Hz' }),
      high: field(positive.optional(), { title: 'High cut', unset: 'none', unit: 'Hz' }),
      order: advanced(wholeCount.max(16).default(4), {
        title: 'Order',
        description: 'Each adds 6 dB an octave.',
      }),
      phase: phase('zero'),
    },
  ),
  picking: step('First-break picking', 'Automatic, after the band-pass. It writes picks for tomography.', {
    period: field(positive.optional(), {
      title: 'Period of the first arrival',
      unit: 's',
      description: "By default from each shot's spectrum.",
    }),
  }),
  lineSource: field(
    z
      .discriminatedUnion('waves', [
        z.strictObject({
          waves: z.literal('reflected'),
          velocity: field(positive, { title: 'Mean velocity', unit: 'm/s' }),
          delay,
        }),
        z.strictObject({ waves: z.literal('direct'), delay }),
      ])
      .optional(),
    {
      title: '3D-to-2D correction',
      description: "Gives a point source's record the phase and spreading of the 2D solvers' line source.",
      labels: { reflected: 'For reflections', direct: 'For direct and diving waves' },
    },
  ),
  mutes: field(
    listOf(
      z.strictObject({
        side: field(z.enum(['above', 'below']).default('above'), {
          title: 'Silence',
          labels: { above: 'Above the line', below: 'Below the line' },
        }),
        time: field(z.number().default(0), { title: 'Time at zero offset', unit: 's' }),
        velocity: field(positive.optional(), {
          title: 'Velocity',
          unit: 'm/s',
          unset: 'none',
          description: 'Without it the line is level.',
        }),
        taper: advanced(z.number().nonnegative().default(0.02), { title: 'Taper', unit: 's' }),
      }),
    ).optional(),
    { title: 'Mutes', description: 'Each is bounded by the line t = time + offset / velocity.' },
  ),
  gain: step('Gain', 'It changes relative amplitudes, which waveform inversion needs.', {
    power: field(z.number().min(0).max(4).optional(), { title: 'Power of time', unset: 'none' }),
    agc: field(positive.optional(), { title: 'AGC window', unset: 'none', unit: 's' }),
    balance: field(z.boolean().default(false), { title: 'Scale each trace to a peak of 1' }),
  }),
  resample: step('Resampling', 'Frequencies that the new interval would alias are removed first.', {
    interval: field(positive.optional(), { title: 'Sample interval', unset: 'unchanged', unit: 's' }),
    start: field(z.number().optional(), { title: 'Start', unset: 'unchanged', unit: 's' }),
    end: field(z.number().optional(), { title: 'End', unset: 'unchanged', unit: 's' }),
  }),
  estimateWavelet: step(
    'Wavelet estimation',
    "From the traces' mean spectrum, after the mutes and before the gain.",
    {
      length: field(positive.optional(), {
        title: 'Length',
        unit: 's',
        description: 'By default four dominant periods.',
      }),
      phase: phase('minimum'),
    },
  ),
  show: advanced(z.number().int().optional(), {
    title: 'Shot to show',
    description: 'By default the middle one.',
  }),
});

export type ProcessParameters = z.output<typeof processParameters>;

/** Whether a step works with offsets. */
export function needsGeometry({ select, picking, lineSource, mutes }: ProcessParameters): boolean {
  return Boolean(
    select?.minOffset ||
    select?.maxOffset ||
    picking ||
    lineSource?.waves === 'direct' ||
    mutes?.some(({ velocity }) => velocity),
  );
}

/** Checks the steps against the records' time axis, and gives the output's. */
export function outputTime(
  { bandPass, resample = {}, picking, gain, estimateWavelet }: ProcessParameters,
  input: Axis,
): Axis {
  const nyquist = 0.5 / input.step;
  const { low = 0, high = nyquist } = bandPass ?? {};
  if (bandPass && !bandPass.low && !bandPass.high)
    throw new InputError('Give a low cut, a high cut or both.', ['bandPass', 'low']);
  if (high > nyquist || low >= high) {
    throw new InputError(
      `The band from ${low} to ${formatNumber(high)} Hz must rise, and end by the records' Nyquist frequency of ${formatNumber(nyquist)} Hz. Correct it.`,
      ['bandPass', high > nyquist ? 'high' : 'low'],
    );
  }
  const last = axisEnd(input);
  const records = `The records run from ${formatNumber(input.origin)} to ${formatNumber(last)} s`;
  const lengths = [
    [picking?.period, 'picking', 'period'],
    [gain?.agc, 'gain', 'agc'],
    [estimateWavelet?.length, 'estimateWavelet', 'length'],
  ] as const;
  for (const [length = 0, ...key] of lengths) {
    if (length > last - input.origin)
      throw new InputError(`${records}, and ${length} s is longer. Give it in seconds.`, key);
  }
  const { interval = input.step, start = input.origin, end = last } = resample;
  const count = Math.floor((Math.min(end, last) - start) / interval + 1e-6) + 1;
  if (count < Math.min(2, input.count) || count > Math.max(MOST_SAMPLES, input.count)) {
    throw new InputError(
      `${records}, and from ${formatNumber(start)} to ${formatNumber(end)} s every ${interval} s would be ${Math.max(0, count)} samples. ` +
        `A trace may have from 2 to ${MOST_SAMPLES}. Give all three in seconds.`,
      ['resample'],
    );
  }
  return timeAxis(count, interval, start);
}
