import { test } from 'vitest';
import { shotsFile } from '../inversion/in-memory';
import { errorRatio, gridOf, withCpuSeconds } from '../inversion/model-error';
import { runJob } from '../support/jobs';
import { dataFile, describeWithData } from '../support/shared';
import { validationTable } from '../support/validation';

const record = validationTable('fwi-marmousi2');
const source = 'Marmousi2, 16 shots at 7 Hz';

describeWithData('FWI of Marmousi2', () => {
  test('converges from the smooth start with every setting at its default', async () => {
    const [reference, model] = ['vp', 'vp_smooth'].map((name) => ({
      file: dataFile('models', `marmousi2_500x174_20m_${name}.f32`),
      nx: 500,
      nz: 174,
      dx: 20,
      dz: 20,
    }));
    const wavelet = { frequency: 7 };
    const survey = {
      sources: { x: { first: 500, step: 600, count: 16 }, depth: 40 },
      receivers: { x: { first: 40, step: 40, count: 248 }, depth: 40 },
      duration: 4,
      sampleInterval: 0.008,
    };
    const job = {
      method: 'fwi',
      model,
      shots: await shotsFile({ model: reference, wavelet, survey }),
      wavelet,
      reference,
    };
    const [{ grid, report }, seconds] = await withCpuSeconds(() => runJob(job, undefined, { workers: 2 }));
    const ours = errorRatio(
      grid('velocity'),
      gridOf(model),
      gridOf(reference),
      (x, z) => x >= 1000 && x <= 9000 && z < 2500,
    );
    record({
      source,
      quantity: "`fwi`: model error over the start's, x from 1 to 9 km above 2.5 km",
      ours,
      atMost: 0.75,
    });
    record({
      source,
      quantity: '`fwi`: processor time of both workers together (s)',
      ours: seconds,
      atMost: 600,
    });
    record({ source, quantity: '`fwi`: peak memory (GB)', ours: report.peakMemoryBytes / 1e9, atMost: 2 });
  });
});
