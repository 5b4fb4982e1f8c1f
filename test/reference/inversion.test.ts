import { expect, test } from 'vitest';
import type { CurvesOutput } from '../../core/data/outputs';
import { runInMemory } from '../inversion/in-memory';
import { dataFile, describeWithData, marmousiSurvey } from '../support/shared';

describeWithData("inversion of other programs' shots", () => {
  test("the true Marmousi explains Devito's shots far better than the smooth one", async () => {
    const survey = marmousiSurvey();
    const towards = { ...survey.model, file: dataFile('models', 'marmousi_767x251_12m_vp.f32') };
    const { outputs } = await runInMemory({
      method: 'misfit-map',
      ...survey,
      vary: { change: 'blend', from: 0, to: 1, count: 2, towards },
    });
    const [smooth, truth] = (outputs.get('misfits') as CurvesOutput).series[0].y;
    expect(truth / smooth).toBeLessThan(0.2);
  });
});
