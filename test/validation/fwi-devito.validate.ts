import { join } from 'node:path';
import { test } from 'vitest';
import { surveyOf } from '../../core/formats/dataset';
import { openTraceFile } from '../../core/formats/open';
import { writeSurvey } from '../../core/formats/write';
import { runInMemory } from '../inversion/in-memory';
import { errorRatio, gridOf } from '../inversion/model-error';
import { scratchFolder } from '../support/scratch';
import { dataFile, describeWithData, marmousiSurvey } from '../support/shared';
import { validationTable } from '../support/validation';

const record = validationTable('fwi-devito');
const source = "Devito's Marmousi shots";

describeWithData(source, () => {
  const survey = { ...marmousiSurvey(), aperture: 600, maxVelocity: 5800 };

  async function invert(title: string, changes: object, missed: { misfit?: string; error?: string }) {
    const { grid, metrics } = await runInMemory({ method: 'fwi', ...survey, ...changes });
    const truth = gridOf({ ...survey.model, file: dataFile('models', 'marmousi_767x251_12m_vp.f32') });
    const ours = errorRatio(grid('velocity'), gridOf(survey.model), truth, () => true);
    record({
      source,
      quantity: `\`fwi\`, ${title}: misfit over the start's`,
      ours: metrics.misfitRatio,
      atMost: 0.5,
      missed: missed.misfit,
    });
    record({
      source,
      quantity: `\`fwi\`, ${title}: model error over the start's`,
      ours,
      atMost: 0.999,
      missed: missed.error,
    });
  }

  test('fwi of all shots at low frequencies', () =>
    invert(
      '24 shots, 8 iterations to 12 Hz',
      { stages: [7, 12].map((maxFrequency) => ({ maxFrequency, iterations: 4 })) },
      {
        misfit:
          'The start is only lightly smoothed. At low frequencies the two solvers differ more than it does from the truth.',
      },
    ));

  test('fwi of the middle shots in the whole band', async () => {
    const { time, spreads, read } = surveyOf(openTraceFile(survey.shots));
    const shots = join(scratchFolder(), 'middle.sgy');
    writeSurvey(shots, { time, spreads: spreads.slice(9, 14), read: (i) => read(9 + i) }, 'Middle shots');
    await invert(
      '5 shots, 14 iterations in the whole band',
      { shots, stages: [{ iterations: 14 }] },
      { error: 'Five shots light only part of the model, and the error is taken over all of it.' },
    );
  });
});
