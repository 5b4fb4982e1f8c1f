/** `radar` against time stepping, in the ground of the paper. */
import { test } from 'vitest';
import { radarMisfits } from '../em/jobs';
import { validationTable } from '../support/validation';

const record = validationTable('radar');

test('2D radar', async () => {
  const medium = (x: number, _: number, z: number): [number, number] =>
    z < 0.095 ? [1, 0] : Math.abs(x - 0.3) < 0.105 && Math.abs(z - 0.6) < 0.105 ? [4, 1e-2] : [2, 5e-4];
  const given = {
    counts: [61, 1, 81],
    step: 0.01,
    medium,
    source: [18, 0, 10],
    receiver: [41, 0, 10],
    frequency: 6e8,
    sampleInterval: 5e-11,
    samples: 201,
  };
  const subspaces = ['polynomial', 'extended', 'rational', 'direct'];
  const misfits = await radarMisfits(
    given,
    subspaces.map((subspace) => ({ subspace })),
  );
  subspaces.forEach((subspace, i) =>
    record({
      source: 'Zimmerling et al. (2018)',
      quantity: `2D radar at 600 MHz, ${subspace}, trace error against time stepping`,
      ours: misfits[i],
      atMost: 0.02,
    }),
  );
});

test('3D radar', async () => {
  const medium = (x: number, y: number, z: number): [number, number] =>
    z < 0.07
      ? [1, 0]
      : Math.max(Math.abs(x - 0.28), Math.abs(y - 0.28), Math.abs(z - 0.88)) < 0.21
        ? [4, 1e-2]
        : [2, 5e-4];
  const given = {
    counts: [15, 15, 30],
    step: 0.04,
    medium,
    source: [4, 7, 2],
    receiver: [10, 7, 2],
    frequency: 2.15e8,
    sampleInterval: 2e-10,
    samples: 91,
  };
  const [ours] = await radarMisfits(given, [{}]);
  record({
    source: 'Zimmerling (2018)',
    quantity: '3D radar to 600 MHz on 4 cm cells, trace error against time stepping',
    published: 0.015,
    ours,
    atMost: 0.02,
  });
});
