import { expect, it } from 'vitest';
import { median } from '../../core/data/statistics';
import { describeWithData } from '../support/shared';
import { pickErrors } from './refraction';

describeWithData('first breaks of field shots', () => {
  it('lie within 3 ms of the published picks, in the median', async () => {
    const errors = await pickErrors();
    expect(errors).toHaveLength(207);
    expect(median(errors)).toBeLessThan(0.003);
  });
});
