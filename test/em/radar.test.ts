import { expect, test } from 'vitest';
import { refusal } from '../support/jobs';
import { radarMisfits } from './jobs';

test('radar: a 2D trace over a box matches time stepping', async () => {
  const medium = (x: number, _: number, z: number): [number, number] =>
    z < 0.07 ? [1, 0] : Math.abs(x - 0.3) < 0.09 && z > 0.3 && z < 0.45 ? [4, 1e-2] : [2, 5e-4];
  const given = {
    counts: [31, 1, 28],
    step: 0.02,
    medium,
    source: [9, 0, 4],
    receiver: [21, 0, 4],
    frequency: 3e8,
    sampleInterval: 1e-10,
    samples: 121,
  };
  for (const error of await radarMisfits(given, [{}, { subspace: 'rational' }]))
    expect(error).toBeLessThan(0.01);
});

test('radar: says what to change', async () => {
  const job = {
    method: 'radar',
    medium: { type: '2d', permittivity: { value: 4, nx: 30, nz: 20, dx: 0.02, dz: 0.02 } },
    wavelet: { frequency: 2e8 },
    profile: { first: 0.2, step: 0.1, count: 2, z: 0, offset: 0.2 },
    duration: 2e-8,
  };
  expect(await refusal({ ...job, duration: 20 })).toMatch(/duration: .*20 ns is 20e-9/);
  expect(await refusal({ ...job, duration: 3e-6 })).toMatch(/duration: .*Shorten the record/);
  expect(await refusal({ ...job, profile: { ...job.profile, count: 5 } })).toMatch(/Receiver 4 .* outside/);
});
