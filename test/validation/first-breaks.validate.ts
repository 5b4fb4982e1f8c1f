import { it } from 'vitest';
import { median } from '../../core/data/statistics';
import { pickErrors } from '../reference/refraction';
import { describeWithData } from '../support/shared';
import { validationTable } from '../support/validation';

describeWithData('first breaks', () => {
  const record = validationTable('first-breaks');

  it('lie near the published picks', async () => {
    const errors = await pickErrors();
    const source = 'Guedes et al. (2022), nine field shots';
    const share = (test: (error: number) => boolean) => (100 * errors.filter(test).length) / errors.length;
    record({
      source,
      quantity: 'Median distance of automatic from published picks (ms)',
      ours: 1000 * median(errors),
      atMost: 3,
    });
    record({
      source,
      quantity: 'Published picks with an automatic pick within 3 ms (%)',
      ours: share((error) => error <= 0.003),
    });
    record({
      source,
      quantity: 'Published picks with no automatic pick (%)',
      ours: share((error) => error === Infinity),
    });
  });
});
