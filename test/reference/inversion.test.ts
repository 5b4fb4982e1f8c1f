import { expect, test } from 'vitest';
import { column, coordinate } from '../../core/data/grid';
import type { CurvesOutput } from '../../core/data/outputs';
import { extent } from '../../core/data/statistics';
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
    console.log(truth / smooth);
    expect(truth / smooth).toBeLessThan(0.2);
  });

  test("lsrtm of JUDI's two-layer shots puts the reflector at 485 m", async () => {
    const { grid } = await runInMemory({
      method: 'lsrtm',
      model: { value: 1400, nx: 120, nz: 100, dx: 10, dz: 10 },
      shots: { file: dataFile('field', 'synthetic_two_layer', 'shots.segy'), elevations: 'depth' },
      wavelet: { frequency: 10, delay: 0.1 },
      iterations: 4,
    });
    const image = grid('lsrtm');
    for (const ix of [40, 60, 80]) {
      const trace = column(image, ix).subarray(20);
      expect(Math.abs(coordinate(image.z, 20 + trace.indexOf(extent(trace)[1])) - 485)).toBeLessThanOrEqual(
        15,
      );
    }
  });
});
