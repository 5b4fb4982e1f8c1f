import { expect, test } from 'vitest';
import { extent } from '../../core/data/statistics';
import { runJob } from '../support/jobs';
import { describeWithData, marmousiScore, marmousiSurvey } from '../support/shared';
import { roughness, tomographyOf } from './first-arrivals';

describeWithData('first arrivals of the reference data', () => {
  test.each([
    [['koenigsee.sgt'], 0.8e-3],
    [['refraction_topography', 'picks.sgt'], 2e-3],
  ])('tomography fits %j within %d s, with a plausible model', async (path, limit) => {
    const { metrics, grid } = await tomographyOf(...path);
    expect(metrics.rms).toBeLessThan(limit);
    expect(metrics.leftOut).toBe(0);
    const [slowest, fastest] = extent(grid('covered').values);
    expect(slowest).toBeGreaterThan(150);
    expect(fastest).toBeLessThan(6000);
    expect(roughness(grid('velocity'))).toBeLessThan(2);
  });

  test('kirchhoff images Marmousi', async () => {
    const { grid } = await runJob({ method: 'kirchhoff', ...marmousiSurvey() });
    expect((await marmousiScore(grid('kirchhoff'))).reflectivity).toBeGreaterThan(0.7);
  });
});
