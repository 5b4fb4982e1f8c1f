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
  test.each([
    ['8 Hz, offsets to 4 km', { step: 16, width: 4600, frequency: 8, duration: 3, shots: [600, 4000] }],
    ['4 Hz, offsets to 2 km', { step: 24, width: 3000, frequency: 4, duration: 2, shots: [900, 2100] }],
  ])('%s', async (name, survey) => {
    const run = await gathersOf(survey);
    const [phased, plain] = [await run({}), await run({ basis: 'plain', shiftCount: 120 })];
    record({ source, quantity: `Marmousi gathers, ${name}: shifts taken for 1%`, ours: phased.shifts });
    record({ source, quantity: 'Their error against `model`', ours: phased.error, atMost: 0.01 });
    record({
      source,
      quantity: 'Shifts of plain rational Krylov for the same',
      ours: plain.shifts,
      atLeast: 3 * phased.shifts,
    });
    record({ source, quantity: 'Its error against `model`', ours: plain.error });
  });
});
