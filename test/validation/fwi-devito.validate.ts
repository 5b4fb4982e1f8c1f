import { test } from 'vitest';
import { runInMemory } from '../inversion/in-memory';
import { errorRatio, gridOf } from '../inversion/model-error';
import { dataFile, describeWithData, marmousiSurvey } from '../support/shared';
import { validationTable } from '../support/validation';

const record = validationTable('fwi-devito');
const source = "Devito's Marmousi shots";

describeWithData(source, () => {
  const survey = { ...marmousiSurvey(), aperture: 600, maxVelocity: 5800 };

  async function invert(title: string, changes: object) {
    const { grid, metrics } = await runInMemory({ method: 'fwi', ...survey, ...changes });
    const truth = gridOf({ ...survey.model, file: dataFile('models', 'marmousi_767x251_12m_vp.f32') });
    const ours = errorRatio(grid('velocity'), gridOf(survey.model), truth, () => true);
    record({
      source,
      quantity: `\`fwi\`, ${title}: misfit over the start's`,
      ours: metrics.misfitRatio,
      atMost: 0.5,
    });
    record({
      source,
      quantity: `\`fwi\`, ${title}: model error over the start's`,
      ours,
      atMost: 0.999,
    });
  }

  test('fwi of all shots', () =>
    invert('24 shots, 20 iterations in the whole band', { stages: [{ iterations: 20 }] }));
});
