import { test } from 'vitest';
import { runJob } from '../support/jobs';
import { describeWithData, marmousiScore, marmousiSurvey } from '../support/shared';
import { validationTable } from '../support/validation';

const record = validationTable('lsrtm-devito');
const source = "Devito's Marmousi shots";

describeWithData(source, () => {
  const survey = { ...marmousiSurvey(), aperture: 600 };

  test('lsrtm images them better than rtm', async () => {
    const job = { ...survey, directWave: 'subtract' };
    const migrated = await runJob({ method: 'rtm', ...job, aperture: undefined, filter: 'none' });
    const { reflectivity } = await marmousiScore(migrated.grid('snccic'));
    const { grid } = await runJob({ method: 'lsrtm', ...job });
    record({
      source,
      quantity: "`lsrtm`, 10 iterations: correlation with reflectivity, against `rtm`'s",
      ours: (await marmousiScore(grid('lsrtm'))).reflectivity,
      atLeast: Number(reflectivity.toPrecision(4)),
    });
  });
});
