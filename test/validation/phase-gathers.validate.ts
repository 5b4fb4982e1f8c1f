/** Whole gathers of `phase-krylov` in smoothed Marmousi, against time stepping with the same differences. */
import { join } from 'node:path';
import { test } from 'vitest';
import { VELOCITY } from '../../core/data/outputs';
import { writeGrid } from '../../core/formats/write';
import { samplesOf } from '../reduction/jobs';
import { smoothLayers } from '../reduction/marmousi';
import { runJob } from '../support/jobs';
import { scratchFolder } from '../support/scratch';
import { describeWithData } from '../support/shared';
import { validationTable } from '../support/validation';
import { relativeError } from '../support/waves';

const record = validationTable('phase-gathers');
const source = 'Zimmerling (2018)';

/** Gives the shifts that a run takes, and its traces' error. */
async function gathersOf({
  step,
  width,
  frequency,
  duration,
  shots,
}: Record<'step' | 'width' | 'frequency' | 'duration', number> & { shots: number[] }) {
  const folder = scratchFolder();
  writeGrid(join(folder, 'v.sgy'), smoothLayers(step, width), 'Marmousi', VELOCITY);
  const survey = {
    sources: { x: shots, depth: 48 },
    receivers: { x: { first: 30, step: 60, count: Math.floor(width / 60) }, depth: 48 },
    duration,
    sampleInterval: 0.008,
  };
  const job = { model: 'v.sgy', wavelet: { frequency }, survey, order: 4 };
  const reference = samplesOf(await runJob({ ...job, method: 'model' }, folder), 'shots');
  return async (changes: object) => {
    const run = await runJob({ ...job, method: 'phase-krylov', ...changes }, folder);
    return { shifts: run.metrics.order as number, error: relativeError(samplesOf(run, 'shots'), reference) };
  };
}

describeWithData('smoothed Marmousi', () => {
  test('at the thesis’s 8 Hz, on 40 000 nodes', async () => {
    const run = await gathersOf({ step: 16, width: 4600, frequency: 8, duration: 3, shots: [600, 4000] });
    const { shifts, error } = await run({});
    record({
      source,
      quantity: 'Marmousi gathers, 8 Hz, offsets to 4 km: shifts taken for 1%',
      published: 10,
      ours: shifts,
    });
    record({ source, quantity: 'Their error against `model`', ours: error, atMost: 0.01 });
    record({
      source,
      quantity: 'The same by plain rational Krylov with three times the shifts',
      published: '0.01 at 80 shifts',
      ours: (await run({ basis: 'plain', shiftCount: 3 * shifts, tolerance: 0, checks: 0 })).error,
      atLeast: 0.01,
    });
  });

  test('at 4 Hz, where the layers still reflect', async () => {
    const run = await gathersOf({ step: 24, width: 3000, frequency: 4, duration: 2, shots: [900, 2100] });
    const { shifts, error } = await run({});
    record({
      source,
      quantity: `Marmousi gathers, 4 Hz, offsets to 2 km, with ${shifts} shifts: error against \`model\``,
      ours: error,
      atMost: 0.02,
    });
    record({
      source,
      quantity: 'The same by plain rational Krylov with 24 shifts',
      ours: (await run({ basis: 'plain', shiftCount: 24, tolerance: 0, checks: 0 })).error,
    });
  });
});
