import { expect, test } from 'vitest';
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
