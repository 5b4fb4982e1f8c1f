import { test } from 'vitest';
import { column } from '../../core/data/grid';
import { airBoundary, airRows, groundAt, maskAir, withoutAir } from '../../core/data/surface';
import { smoothedVelocity } from '../../core/processing/smoothing';
import { gridFile, shotsFile } from '../inversion/in-memory';
import { errorRatio, gridOf } from '../inversion/model-error';
import { runJob } from '../support/jobs';
import { dataFile, describeWithData } from '../support/shared';
import { validationTable } from '../support/validation';

const record = validationTable('fwi-foothills');

describeWithData('FWI of the Foothills', () => {
  test('sharpens the top kilometre under the rugged, free surface', async () => {
    const truth = gridOf({ file: dataFile('models', 'foothills_801x331_25m_vp.npy'), dx: 25, dz: 25 });
    // The file blends air into the cells on the surface. They count as air here.
    airRows(truth, 3400).forEach((rows, ix) => column(truth, ix).fill(NaN, 0, rows));
    const ground = airBoundary(truth);
    const start = maskAir(smoothedVelocity(withoutAir(truth, ground), 300), ground);
    const common = { wavelet: { frequency: 9 }, surface: { from: 'model', smoothing: 50 }, top: 'free' };
    const survey = {
      sources: { x: { first: 700, step: 1240, count: 16 }, depth: 50 },
      receivers: { x: { first: -3500, step: 50, count: 141 }, depth: 50, moving: true },
      duration: 1.8,
      sampleInterval: 0.008,
    };
    const reference = gridFile(truth);
    const { grid } = await runJob({
      method: 'fwi',
      model: gridFile(start),
      shots: await shotsFile({ model: reference, survey, ...common }),
      stages: [5, 9, 14].map((maxFrequency) => ({ maxFrequency, iterations: 6 })),
      maxVelocity: 6300,
      aperture: 500,
      reference,
      ...common,
    });
    const result = grid('velocity');
    const inGround = (x: number, z: number) =>
      !Number.isNaN(column(result, x / 25)[z / 25] + column(truth, x / 25)[z / 25]);
    record({
      source: 'Foothills, 16 shots at 9 Hz',
      quantity: "`fwi` in three stages: model error in the top kilometre, over a 300 m blur's",
      ours: errorRatio(result, start, truth, (x, z) => inGround(x, z) && z < groundAt(ground, x) + 1000),
      atMost: 0.8,
    });
  });
});
