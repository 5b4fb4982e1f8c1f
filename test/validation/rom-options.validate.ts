import { expect, it } from 'vitest';
import { surveyed } from '../rom/lens';

it('finds a lens with a truncated ROM', async () => {
  const { metrics } = await (
    await surveyed({ noise: 0.005 })
  ).run({ regularisation: 'adaptive', iterations: 2 });
  expect(metrics.rank).toBeLessThan(7);
  expect(metrics.rom.modelError).toBeLessThan(0.8);
});

it('low-passes the traces and the wavelet alike', async () => {
  const { metrics } = await (
    await surveyed()
  ).run({ model: 'truth.sgy', maxFrequency: 16, layers: 1, iterations: 1 });
  expect(metrics.gain).toBeCloseTo(1, 4);
  expect(metrics.rom.modelError).toBeLessThan(1e-4);
});

it('gives the same velocity on two workers', async () => {
  const lens = await surveyed();
  const job = { optimiser: 'lbfgs', layers: 1, iterations: 2 };
  const [one, two] = [await lens.run(job), await lens.run(job, { workers: 2 })];
  expect(two.grid('velocity').values).toEqual(one.grid('velocity').values);
});
