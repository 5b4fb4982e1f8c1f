import { test } from 'vitest';
import { errorRatio, gridOf } from '../inversion/model-error';
import { runJob } from '../support/jobs';
import { dataFile, describeWithData, marmousiSurvey } from '../support/shared';
import { validationTable } from '../support/validation';

const record = validationTable('fwi-devito');
const source = "Devito's Marmousi shots";

describeWithData(source, () => {
  const survey = { ...marmousiSurvey(), aperture: 600 };

  test('fwi fits them, and nears the true model', async () => {
    // This start is only lightly smoothed. Below 7 Hz it differs less from the truth than the two solvers do.
    const stages = [{ maxFrequency: 16, iterations: 3 }, { iterations: 5 }];
    const { grid, metrics } = await runJob({ method: 'fwi', ...survey, stages, maxVelocity: 5800 });
    const truth = gridOf({ ...survey.model, file: dataFile('models', 'marmousi_767x251_12m_vp.f32') });
    const ours = errorRatio(grid('velocity'), gridOf(survey.model), truth, () => true);
    record({
      source,
      quantity: "`fwi`, 8 iterations: misfit in the whole band over the start's",
      ours: metrics.misfitRatio,
      atMost: 0.5,
    });
    record({ source, quantity: "`fwi`, 8 iterations: model error over the start's", ours, atMost: 0.999 });
  });
});
