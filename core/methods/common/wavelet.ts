/** The job's `wavelet`. */
import { z } from 'zod';
import { InputError, inField } from '../../data/errors';
import { field, positive } from '../../data/fields';
import type { Wavelet } from '../../data/wavelet';
import { ormsby, ricker } from '../../data/wavelet';
import type { ReadContext } from '../../formats/trace-file';
import { readWavelet, waveletFileFields } from '../../formats/wavelet-source';

const delay = field(z.number().optional(), {
  title: 'Delay',
  unit: 's',
  description: 'The time of the peak. By default one period of a Ricker wavelet, and what a file has.',
});

const kinds = z.discriminatedUnion('type', [
  z.strictObject({
    type: z.literal('ricker'),
    frequency: field(positive, { title: 'Peak frequency', unit: 'Hz' }),
    delay,
  }),
  z.strictObject({
    type: z.literal('ormsby'),
    corners: field(z.array(z.number().nonnegative()).length(4), { title: 'Corner frequencies', unit: 'Hz' }),
    delay,
  }),
  z.strictObject({ type: z.literal('file'), ...waveletFileFields, delay }),
]);

/** A path stands for a file, and `type` may be left out. */
function spelledOut(given: unknown): unknown {
  if (typeof given === 'string') return { type: 'file', file: given };
  return given && typeof given === 'object' ? { type: 'file' in given ? 'file' : 'ricker', ...given } : given;
}

export const waveletField = field(z.preprocess(spelledOut, kinds), {
  title: 'Wavelet',
  presets: 'wavelet',
  labels: { ricker: 'Ricker', ormsby: 'Ormsby', file: 'From a file' },
});

export function waveletOf(given: z.output<typeof waveletField>, context: ReadContext): Wavelet {
  if (given.type === 'ricker') return ricker(given.frequency, given.delay);
  if (given.type === 'file') {
    const wavelet = inField(['wavelet'], () => readWavelet(given, context));
    const { time, delay: own } = wavelet;
    const peak = given.delay ?? own;
    return { ...wavelet, delay: peak, time: { ...time, origin: time.origin + peak - own } };
  }
  const [f1, f2, f3, f4] = given.corners;
  if (!(f1 < f2 && f2 <= f3 && f3 < f4)) {
    throw new InputError(
      `The corners ${given.corners.join(', ')} Hz do not rise. List them from low to high.`,
      ['wavelet', 'corners'],
    );
  }
  return ormsby(given.corners, given.delay);
}
