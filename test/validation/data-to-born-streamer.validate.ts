import { join } from 'node:path';
import { it } from 'vitest';
import { writeExample } from '../../core/jobs/examples';
import { runJob } from '../support/jobs';
import { scratchFolder } from '../support/scratch';
import { validationTable } from '../support/validation';

const record = validationTable('data-to-born-streamer');

it('removes the free-surface multiples of a towed streamer', async () => {
  const folder = scratchFolder();
  const job = await writeExample({ name: 'slab-multiples', out: folder, workers: 1 });
  const survey = {
    sources: { x: { first: 450, step: 100, count: 20 }, depth: 20 },
    receivers: { x: { first: 8, step: 12.5, count: 156 }, depth: 25, moving: true },
    duration: 1.8,
    sampleInterval: 0.008,
  };
  const { model, wavelet } = job;
  const towed = await runJob(
    { method: 'model', model, wavelet, survey, top: 'free', density: 'true-density.sgy' },
    folder,
  );
  const shots = join(towed.out, 'shots.sgy');
  const { metrics } = await runJob({ ...job, shots, top: 'free', migrate: false, snapshots: false }, folder);
  const source = 'Borcea, Druskin, Mamonov and Zaslavsky (2018)';
  const quantity = 'slab-multiples under a free surface, from a streamer: error';
  record({ source, quantity: `${quantity} of the raw data`, ours: metrics.rawError });
  record({ source, quantity, ours: metrics.error, atMost: 0.15 });
});
