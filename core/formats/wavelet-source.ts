/** A source signature from a file: a table of time and amplitude, a list of amplitudes, or one seismic trace. */
import { basename } from 'node:path';
import { z } from 'zod';
import { InputError } from '../data/errors';
import { advanced, positive } from '../data/fields';
import { timeAxis } from '../data/grid';
import { formatNumber } from '../data/quantities';
import { firstNonFinite, largestMagnitude } from '../data/statistics';
import type { Wavelet } from '../data/wavelet';
import { sampledWavelet } from '../data/wavelet';
import { openDeclared } from './declared-file';
import { isText } from './open';
import { readColumns, tableFields, TIME_COLUMN } from './table-source';
import type { ReadContext } from './trace-file';

/** A longer step in a table is more likely milliseconds. */
const LONGEST_STEP = 0.05;
const MOST_SAMPLES = 1e6;
/** Zeros at either end, to this share of the peak, would only lengthen every propagation. */
const SILENCE = 1e-7;
const MARGIN = 8;

export const waveletFileFields = {
  ...tableFields,
  file: tableFields.file.meta({
    title: 'File',
    description: 'A table of time and amplitude, or one trace.',
    file: 'other',
  }),
  sampleInterval: advanced(positive.optional(), {
    title: 'Sample interval',
    unit: 's',
    description: 'Where the file has no times, or has them in another unit.',
  }),
};

export type WaveletSource = z.output<z.ZodObject<typeof waveletFileFields>>;

interface Signature {
  values: ArrayLike<number>;
  step?: number;
  origin?: number;
}

function tabulated(source: WaveletSource, context: ReadContext): Signature {
  const wanted = {
    time: { ...TIME_COLUMN, optional: true },
    amplitude: { names: /^(amplitude|amp|value|wavelet|signal)$/ },
  } as const;
  const { time, amplitude, lines } = readColumns(source, context, wanted);
  if (!time || time.length < 2) return { values: amplitude };
  const step = (time[time.length - 1] - time[0]) / (time.length - 1);
  const uneven = time.findIndex((t, i) => !(Math.abs(t - time[0] - i * step) < 0.3 * step));
  if (uneven >= 0) {
    throw new InputError(
      `The times of ${source.file} do not rise in even steps, as line ${lines[uneven]} shows. Resample the wavelet.`,
    );
  }
  if (step > LONGEST_STEP && !source.sampleInterval) {
    throw new InputError(
      `The times of ${source.file} step by ${formatNumber(step)}, which is long for seconds. Set sampleInterval, in seconds: ${formatNumber(step / 1000)} if they are milliseconds.`,
      ['sampleInterval'],
    );
  }
  return { values: amplitude, step, origin: (time[0] * (source.sampleInterval ?? step)) / step };
}

function recorded(source: WaveletSource, context: ReadContext): Signature {
  const file = openDeclared(source.file, { nx: 1 }, context);
  if (file.question) throw file.question;
  const isColumn = file.samples === 1;
  if (file.traces > 1 && !isColumn)
    context.warn(`${basename(file.path)} has ${file.traces} traces. The first is the wavelet.`);
  return {
    values: file.read(0, new Float64Array(isColumn ? file.traces : file.samples)),
    step: file.time?.step,
    origin: file.time?.origin,
  };
}

export function readWavelet(source: WaveletSource, context: ReadContext): Wavelet {
  const isTable = isText(context.input(source.file)) && !/\.rsf$/i.test(source.file);
  const { values, origin = 0, ...signature } = (isTable ? tabulated : recorded)(source, context);
  const step = source.sampleInterval ?? signature.step;
  if (!step)
    throw new InputError(`${source.file} gives no times. Set sampleInterval, in seconds.`, [
      'sampleInterval',
    ]);
  const peak = largestMagnitude(values);
  if (!peak || firstNonFinite(values) >= 0 || values.length < 3 || values.length > MOST_SAMPLES) {
    throw new InputError(
      `${source.file} is no wavelet: it must have from 3 to ${MOST_SAMPLES} finite samples, not all zero. Check the file.`,
    );
  }
  const all = Float64Array.from(values);
  const loud = (value: number): boolean => Math.abs(value) > SILENCE * peak;
  const first = Math.max(0, all.findIndex(loud) - MARGIN);
  const samples = all.slice(first, all.findLastIndex(loud) + 1 + MARGIN);
  return sampledWavelet(timeAxis(samples.length, step, origin + first * step), samples);
}
