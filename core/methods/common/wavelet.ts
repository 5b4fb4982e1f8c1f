/** The job's `wavelet`. */
import { z } from 'zod';
import { InputError } from '../../data/errors';
import { field, positive } from '../../data/fields';
import type { Wavelet } from '../../data/wavelet';
import { ormsby, ricker } from '../../data/wavelet';

const delay = field(z.number().optional(), {
  title: 'Delay',
  unit: 's',
  description: 'The time of the peak. By default one period of a Ricker wavelet.',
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
]);

export const waveletField = field(
  z.preprocess((given) => (given && typeof given === 'object' ? { type: 'ricker', ...given } : given), kinds),
  { title: 'Wavelet', labels: { ricker: 'Ricker', ormsby: 'Ormsby' } },
);

export function waveletOf(given: z.output<typeof waveletField>): Wavelet {
  if (given.type === 'ricker') return ricker(given.frequency, given.delay);
  const [f1, f2, f3, f4] = given.corners;
  if (!(f1 < f2 && f2 <= f3 && f3 < f4)) {
    throw new InputError(
      `The corners ${given.corners.join(', ')} Hz do not rise. List them from low to high.`,
      ['wavelet', 'corners'],
    );
  }
  return ormsby(given.corners, given.delay);
}
