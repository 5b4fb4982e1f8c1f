import { describe, expect, test } from 'vitest';
import type { Grid } from '../../core/data/grid';
import { coordinate, gridFrom, valueAt } from '../../core/data/grid';
import type { CurvesOutput } from '../../core/data/outputs';
import { extent } from '../../core/data/statistics';
import { writeExample } from '../../core/jobs/examples';
import { dot } from '../../core/numerics/optimise/vectors';
import { gridFile, runInMemory, shotsFile } from '../inversion/in-memory';
import { scratchFolder } from '../support/scratch';
import { validationTable } from '../support/validation';
import { modelOf } from '../support/waves';

const record = validationTable('fwi-paper');
const source = 'Gauthier et al. (1986)';

async function example(name: string) {
  const folder = scratchFolder();
  const job = await writeExample({ name, out: folder, workers: 1 });
  return (changes: object = {}) => runInMemory({ ...job, ...changes }, { folder });
}

test.each([
  [
    'reflection',
    'from above, 5%',
    0.05,
    { published: 0.27, atMost: 0.35 },
    { published: 'none', atMost: 0.1 },
  ],
  [
    'surrounding',
    'surrounded, 5%',
    0.05,
    { published: 0.013, atMost: 0.03 },
    { published: 0.9, atLeast: 0.65 },
  ],
  ['skipping', 'surrounded, 20%', 0.2, { published: 0.76, atLeast: 0.6 }, { atMost: 0.2 }],
])('the Camembert: %s', async (name, title, contrast, misfit, recovered) => {
  const { metrics, grid, warnings } = await (await example(`camembert-${name}`))();
  const velocity = grid('velocity');
  const disk = gridFrom(velocity, (x, z) => Number(Math.hypot(x - 497.5, z - 497.5) <= 250)).values;
  const mean =
    dot(
      disk,
      velocity.values.map((v) => (v / 2500) ** 2 - 1),
    ) / dot(disk, disk);
  record({
    source,
    quantity: `Camembert ${title}: misfit after 5 iterations, over the first`,
    ours: metrics.misfitRatio,
    ...misfit,
  });
  record({
    source,
    quantity: `Camembert ${title}: share of δK recovered in the disk`,
    ours: mean / contrast,
    ...recovered,
  });
  expect(/half a cycle off/.test(warnings)).toBe(name === 'skipping');
});

test('the misfit saturates with the contrast', async () => {
  const { outputs } = await (await example('camembert-scan'))();
  const [{ x, y }] = (outputs.get('misfits') as CurvesOutput).series;
  const ours = x[y.findIndex((share) => share > 0.8)];
  record({
    source,
    quantity: 'Camembert: contrast at which the misfit passes 0.8 of its largest (%)',
    published: 'about 10',
    ours,
    atLeast: 6,
    atMost: 14,
  });
});

describe('point diffractors', async () => {
  const run = await example('point-diffractors');
  const [shallow, deep] = [90, 190];
  const peakOf = ({ x, z, values }: Grid) => {
    const node = values.indexOf(extent(values)[1]);
    return [coordinate(x, Math.floor(node / z.count)), coordinate(z, node % z.count)];
  };

  test('the deeper one is weaker, and gain with distance evens them', async () => {
    const ratio = async (preconditioner: string) => {
      const update = (await run({ preconditioner })).grid('update');
      return valueAt(update, 125, deep) / valueAt(update, 125, shallow);
    };
    const plain = await ratio('none');
    record({
      source,
      quantity: 'Two diffractors: deep peak over shallow peak',
      published: 'below 1',
      ours: plain,
      atLeast: 0,
      atMost: 1,
    });
    record({
      source,
      quantity: 'The same with gain by the root of distance',
      ours: await ratio('distance'),
      atLeast: Number(plain.toPrecision(4)),
      atMost: 1,
    });
  });

  test('one is found in its place, more cleanly with nine shots, and less so under a free surface', async () => {
    const truth = gridFile(modelOf(50, 50, 5, 5, (x, z) => (x === 125 && z === 140 ? 2600 : 2500)));
    const wavelet = { frequency: 50, delay: 0.025 };
    const nine = { first: 5, step: 30, count: 9 };
    let before = { smile: Infinity, lobes: 0 };
    for (const [title, x, top] of [
      ['one shot', 125, 'absorbing'],
      ['nine shots', nine, 'absorbing'],
      ['nine shots, free surface', nine, 'free'],
    ] as const) {
      const survey = {
        sources: { x, depth: 15 },
        receivers: { x: { first: 0, step: 5, count: 50 }, depth: 15 },
        duration: 0.276,
        sampleInterval: 0.00115,
      };
      const update = (
        await run({ shots: await shotsFile({ model: truth, wavelet, survey, top }), top })
      ).grid('update');
      const [px, pz] = peakOf(update);
      record({
        source,
        quantity: `One diffractor, ${title}: nodes between it and the peak`,
        ours: Math.hypot(px - 125, pz - 140) / 5,
        atMost: 1,
      });
      const [trough, peak] = extent(update.values);
      const far = gridFrom(update, (u, w) => (Math.abs(u - 125) > 25 ? Math.abs(valueAt(update, u, w)) : 0));
      const now = { smile: extent(far.values)[1] / peak, lobes: -trough / peak };
      if (top === 'free') expect(now.lobes).toBeGreaterThan(before.lobes);
      else expect(now.smile).toBeLessThan(before.smile);
      before = now;
    }
  });
});
