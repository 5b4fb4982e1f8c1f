/** The job keys that say which part of the data is fitted, and how it is weighed. */
import { z } from 'zod';
import type { FieldPath } from '../../data/errors';
import { InputError } from '../../data/errors';
import { advanced, field, positive } from '../../data/fields';
import { axisEnd } from '../../data/grid';
import { formatNumber } from '../../data/quantities';
import { extent } from '../../data/statistics';
import type { Survey } from '../../data/survey';
import type { Wavelet } from '../../data/wavelet';
import { spectrumOf } from '../../data/wavelet';
import { MISFIT_IDS, MISFITS } from '../../inversion/misfits';
import type { Selection } from '../../inversion/selection';
import { withinOffsets } from '../../inversion/selection';
import { offsetsOf } from '../../processing/traces';

const nonnegative = z.number().nonnegative();

export const selectionFields = {
  maxFrequency: field(positive.optional(), {
    title: 'Highest frequency',
    unit: 'Hz',
    description: "Where a low-pass filter halves the amplitude. By default the top of the wavelet's band.",
  }),
  minFrequency: advanced(positive.optional(), { title: 'Lowest frequency', unset: 'none', unit: 'Hz' }),
  minOffset: advanced(nonnegative.optional(), { title: 'Shortest offset', unset: 'none', unit: 'm' }),
  maxOffset: advanced(positive.optional(), { title: 'Longest offset', unset: 'none', unit: 'm' }),
  minTime: advanced(z.number().optional(), { title: 'Window start', unset: 'none', unit: 's' }),
  maxTime: advanced(z.number().optional(), { title: 'Window end', unset: 'none', unit: 's' }),
  reductionVelocity: advanced(positive.optional(), {
    title: 'Window velocity',
    unset: 'none',
    unit: 'm/s',
    description: 'The window is delayed by offset over this velocity, and so can follow the first arrivals.',
  }),
};

export const misfitChoice = z.enum(MISFIT_IDS);
export const MISFIT_LABELS = Object.fromEntries(MISFIT_IDS.map((id) => [id, MISFITS[id].title]));

export const weightsField = advanced(
  z
    .strictObject({
      offsetPower: field(nonnegative.max(4).default(0.25), {
        title: 'Power of offset',
        description:
          'Any power silences a trace at the source, and 0.5 undoes the spreading of the direct wave.',
      }),
      timePower: field(nonnegative.max(4).default(0), { title: 'Power of time' }),
      balance: field(z.enum(['none', 'shots', 'traces']).default('none'), {
        title: 'Balance',
        description: 'Divides each shot or trace by its observed strength.',
        labels: { none: 'None', shots: 'Shots', traces: 'Traces' },
      }),
    })
    .prefault({}),
  { title: 'Data weights' },
);

export const sourceField = field(z.enum(['scale', 'wavelet', 'known']).default('scale'), {
  title: 'Source',
  description:
    "What is estimated from each shot's data. With a known source the data's units must be the wavelet's.",
  labels: { scale: 'Estimate its strength', wavelet: 'Estimate its wavelet', known: 'Known' },
});

export const apertureField = advanced(nonnegative.optional(), {
  title: 'Aperture',
  unit: 'm',
  description: "How far beyond its stations a shot is computed. By default the model's depth.",
});

/** A band must hold a frequency at which the wavelet has this share of its peak amplitude. */
const LEAST_AMPLITUDE = 0.01;

/** Refuses a selection that leaves nothing to fit. `path` leads to its keys. */
export function checkSelection(
  selection: Selection,
  wavelet: Wavelet,
  { spreads, time }: Survey,
  path: FieldPath,
): void {
  const { minFrequency = 0, maxFrequency = Infinity, minTime = -Infinity, maxTime = Infinity } = selection;
  const refuse = (key: keyof Selection, message: string): never => {
    throw new InputError(message, [...path, key]);
  };
  for (const quantity of ['Frequency', 'Offset', 'Time'] as const) {
    const [low = -Infinity, high = Infinity] = [selection[`min${quantity}`], selection[`max${quantity}`]];
    if (low >= high)
      refuse(
        `min${quantity}`,
        `min${quantity} is ${low}, and must be below max${quantity}, which is ${high}.`,
      );
  }
  const { frequency, amplitude } = spectrumOf(wavelet.samples, wavelet.time.step);
  const lowest = frequency.step * amplitude.findIndex((value) => value >= LEAST_AMPLITUDE);
  const highest = Math.min(wavelet.maxFrequency, 0.5 / time.step);
  const band = `The wavelet and the traces' sampling hold ${formatNumber(lowest, 2)} to ${formatNumber(highest, 3)} Hz`;
  if (maxFrequency < lowest)
    refuse('maxFrequency', `${band}, and nothing below ${maxFrequency} Hz. Raise it.`);
  if (minFrequency >= highest)
    refuse('minFrequency', `${band}, and nothing above ${minFrequency} Hz. Lower it.`);

  const offsets = spreads.flatMap(offsetsOf);
  const kept = offsets.filter((offset) => withinOffsets(selection, offset));
  if (!kept.length) {
    const [nearest, farthest] = extent(offsets).map((offset) => formatNumber(offset));
    refuse(
      selection.minOffset ? 'minOffset' : 'maxOffset',
      `No trace is in that range: offsets run from ${nearest} to ${farthest} m. Widen it.`,
    );
  }
  const [least, most] = extent(kept).map((offset) => offset / (selection.reductionVelocity ?? Infinity));
  const record = `The window misses the record, which runs from ${formatNumber(time.origin)} to ${formatNumber(axisEnd(time))} s. Give it in seconds.`;
  if (minTime + least >= axisEnd(time)) refuse('minTime', record);
  if (maxTime + most <= time.origin) refuse('maxTime', record);
}
