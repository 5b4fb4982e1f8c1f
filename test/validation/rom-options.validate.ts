import { expect, it } from 'vitest';
import { executeJob } from '../../core/jobs/execute';
import type { Emit } from '../../core/jobs/protocol';
import { surveyed } from '../rom/lens';
import { scratchFolder } from '../support/scratch';
import { validationTable } from '../support/validation';

const record = validationTable('rom-options');
const row = (quantity: string) => ({ source: 'Borcea et al. (2023)', quantity: `Lens: ${quantity}` });

it.each([
  ['a rank chosen in each layer', { regularisation: 'adaptive' }],
  ['a rank of 6 of 7', { rank: 6 }],
])('finds a lens with a ROM truncated to %s', async (name, keys) => {
  const { metrics } = await (await surveyed({ noise: 0.005 })).run({ ...keys, iterations: 2 });
  expect(metrics.rank).toBeLessThan(7);
  record({ ...row(`model error at 0.5% noise and ${name}`), ours: metrics.rom.modelError, atMost: 0.8 });
});

it('warns of a result that lies on a bound', async () => {
  const { report } = await (await surveyed()).run({ maxVelocity: 3100, iterations: 1 });
  expect(report.warnings.join()).toMatch(/% of the model ended at maxVelocity, 3100 m\/s/);
});

it.each([
  ['reflecting', 'absorbing', /hold the echoes.*Set edges to reflecting/],
  ['absorbing', 'reflecting', /lack the echoes.*Set edges to absorbing/],
] as const)('warns of shots with %s edges that are taken for %s', async (edges, taken, warning) => {
  const { report } = await (await surveyed({ edges })).run({ edges: taken, layers: 1, iterations: 1 });
  expect(report.warnings.join()).toMatch(warning);
});

it('resumes after a stop with the same velocity', async () => {
  const { job, folder, run } = await surveyed();
  const more = { baseline: true, iterations: 1 };
  const request = { job: { ...job, ...more }, folder, out: scratchFolder(), workers: 1 };
  const stopInLastLayer: Emit = (event) => {
    if (event.type === 'progress' && event.activity.startsWith('Layer 2')) throw new Error('Stopped');
  };
  await expect(executeJob(request, stopInLastLayer)).rejects.toThrow('Stopped');
  const messages: string[] = [];
  const resumed = await executeJob(
    { ...request, resume: true },
    (event) => event.type === 'log' && messages.push(event.message),
  );
  expect(messages.join()).toMatch(/Resuming after \d iterations? of the ROM/);
  expect(resumed.metrics).toEqual((await run(more)).metrics);
});

it('low-passes the traces and the wavelet alike', async () => {
  const { metrics } = await (
    await surveyed()
  ).run({ model: 'truth.sgy', maxFrequency: 16, layers: 1, iterations: 1 });
  expect(metrics.gain).toBeCloseTo(1, 4);
  record({
    ...row('drift from a true start, with a low-pass filter'),
    ours: metrics.rom.modelError,
    atMost: 1e-4,
  });
});

it('gives the same velocity on two workers', async () => {
  const lens = await surveyed();
  const job = { optimiser: 'lbfgs', layers: 1, iterations: 2 };
  const [one, two] = [await lens.run(job), await lens.run(job, { workers: 2 })];
  expect(two.grid('velocity').values).toEqual(one.grid('velocity').values);
});
