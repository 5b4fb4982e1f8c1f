import { test } from 'vitest';
import { tomographyOf, tomographyOfRecords } from '../reference/first-arrivals';
import { runJob } from '../support/jobs';
import { describeWithData, marmousiScore, marmousiSurvey } from '../support/shared';
import { validationTable } from '../support/validation';

const record = validationTable('first-arrivals');

describeWithData('first arrivals of the reference data', () => {
  test.each([
    ['Koenigsee picks', () => tomographyOf('koenigsee.sgt'), 0.8],
    ['Guedes et al. (2022), their picks', () => tomographyOf('refraction_topography', 'picks.sgt'), 2],
    ['Guedes et al. (2022), by all automatic picks of the SEG-2 files', tomographyOfRecords, 2],
  ])('tomography of %s', async (source, run, atMost) => {
    const ours = 1000 * (await run()).metrics.rms;
    record({ source, quantity: 'RMS residual of tomography, ms', ours, atMost });
  });

  test('kirchhoff', async () => {
    const { grid } = await runJob({ method: 'kirchhoff', ...marmousiSurvey() });
    const { reflectivity } = await marmousiScore(grid('kirchhoff'));
    record({
      source: 'Marmousi survey',
      quantity: 'Kirchhoff image against reflectivity',
      ours: reflectivity,
      atLeast: 0.4,
    });
  });
});
