import { test } from 'vitest';
import { errorRatio, gridOf } from '../inversion/model-error';
import { runJob } from '../support/jobs';
import { dataFile, describeWithData, marmousiScore, marmousiSurvey } from '../support/shared';
import { validationTable } from '../support/validation';

const record = validationTable('fwi-devito');
const source = "Devito's Marmousi shots";

describeWithData(source, () => {
  const survey = { ...marmousiSurvey(), aperture: 600 };

  test('fwi fits them, and nears the true model', async () => {
    const stages = [7, 12].map((maxFrequency) => ({ maxFrequency, iterations: 4 }));
    const { grid, metrics, out } = await runJob({ method: 'fwi', ...survey, stages, maxVelocity: 5800 });
    (await import('node:fs')).cpSync(out, '/tmp/fwi/devfwi', { recursive: true }); // SCRATCH
    const truth = gridOf({ ...survey.model, file: dataFile('models', 'marmousi_767x251_12m_vp.f32') });
    const ours = errorRatio(grid('velocity'), gridOf(survey.model), truth, () => true);
    record({
      source,
      quantity: "`fwi`, 8 iterations: misfit to 12 Hz over the start's",
      ours: metrics.misfitRatio,
      atMost: 0.5,
    });
    record({ source, quantity: "`fwi`, 8 iterations: model error over the start's", ours, atMost: 0.999 });
  });

  test('lsrtm images them better than rtm', async () => {
    const job = { ...survey, directWave: 'subtract' };
    const migrated = await runJob({ method: 'rtm', ...job, aperture: undefined, filter: 'none' });
    const { reflectivity } = await marmousiScore(migrated.grid('snccic'));
    const { grid, out } = await runJob({ method: 'lsrtm', ...job });
    (await import('node:fs')).cpSync(out, '/tmp/fwi/devls', { recursive: true }); // SCRATCH
    record({
      source,
      quantity: "`lsrtm`, 10 iterations: correlation with reflectivity, against `rtm`'s",
      ours: (await marmousiScore(grid('lsrtm'))).reflectivity,
      atLeast: Number(reflectivity.toPrecision(4)),
    });
  });
});
