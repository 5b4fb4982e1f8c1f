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

function recordGathers(name: string, { shifts, error }: { shifts: number; error: number }): void {
  record({ source, quantity: `Marmousi gathers, ${name}: shifts taken`, ours: shifts });
  record({ source, quantity: 'Their error against `model`', ours: error, atMost: 0.01 });
}

describeWithData('smoothed Marmousi', () => {
  test('at the thesis’s 8 Hz, on 40 000 nodes', async () => {
    const run = await gathersOf({ step: 16, width: 4600, frequency: 8, duration: 3, shots: [600, 4000] });
    // The tolerance is estimated from a few frequencies, and leaves out what the two methods' layers differ by.
    recordGathers('8 Hz, offsets to 4 km, tolerance 0.005', await run({ tolerance: 0.005 }));
  });

  test('at 4 Hz, beside the plain basis', async () => {
    const run = await gathersOf({ step: 24, width: 3000, frequency: 4, duration: 2, shots: [900, 2100] });
    const phased = await run({});
    recordGathers('4 Hz, offsets to 2 km', phased);
    const plain = await run({ basis: 'plain', shiftCount: 60 });
    record({
      source,
      quantity: 'Shifts of plain rational Krylov for the same',
      ours: plain.shifts,
      atLeast: 3 * phased.shifts,
      missed:
        'Projection squares the error only where receivers stand at sources, as in the thesis. Whole gathers gain less from the phases.',
    });
  });
});
