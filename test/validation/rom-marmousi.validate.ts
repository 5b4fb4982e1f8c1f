import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { depthAxis, distanceAxis, gridFrom, valueAt } from '../../core/data/grid';
import type { Spread } from '../../core/data/survey';
import { colocated, stationLine } from '../../core/methods/rom/synthetic';
import { smoothedVelocity } from '../../core/processing/smoothing';
import { towed, writeSynthetic } from '../rom/surveys';
import { runJob } from '../support/jobs';
import { scratchFolder } from '../support/scratch';
import { dataFile, describeWithData } from '../support/shared';
import { validationTable } from '../support/validation';

const record = validationTable('rom-marmousi');
const source = 'Borcea et al. (2023)';

/** 4.2 by 2.1 km of Marmousi2's faulted middle, under 240 m of water, on cells of 30 m. */
function section() {
  const values = new Float32Array(
    new Uint8Array(readFileSync(dataFile('models', 'marmousi2_500x174_20m_vp.f32'))).buffer,
  );
  const whole = smoothedVelocity({ x: distanceAxis(500, 20), z: depthAxis(174, 20), values }, 10);
  return gridFrom({ x: distanceAxis(141, 30), z: depthAxis(71, 30) }, (x, z) =>
    valueAt(whole, x + 3600, z + 200),
  );
}

async function surveyed(spreads: Spread[], noise: number) {
  const folder = scratchFolder();
  const truth = section();
  const start = gridFrom(truth, (_, z) => 1500 + 0.7 * Math.max(0, z - 220));
  const job = {
    ...(await writeSynthetic(folder, { truth, start, spreads, frequency: 5, duration: 3, noise })),
    fixedAbove: 200,
    minVelocity: 1400,
    maxVelocity: 4700,
    array: { from: 210, spacing: 210 },
    layers: 6,
    iterations: 5,
    absorbingCells: 12,
  };
  return (more: object = {}) => runJob({ ...job, ...more }, folder);
}

const ARRAY = colocated(stationLine(210, 210, 19, 90));
const STREAMER = towed(stationLine(150, 30, 131, 90));
const rounded = (value: number) => Number(value.toPrecision(4));

describeWithData('ROM inversion of a Marmousi section', () => {
  it.each([
    ['array', ARRAY, { 'with loading': { regularisation: 'loading' } }],
    ['streamer', STREAMER, { 'with hats': { basis: { shape: 'hat' } } }],
  ])('ends nearer the truth than FWI, from %s data with 1% noise', async (name, spreads, variants) => {
    const run = await surveyed(spreads, 0.01);
    const before = process.cpuUsage();
    const { metrics, report } = await run();
    const { user, system } = process.cpuUsage(before);
    const row = (quantity: string) => ({ source, quantity: `Marmousi2 section, ${name}: ${quantity}` });
    expect(metrics.regularisation).toBe('truncation');
    expect(report.warnings.join()).not.toMatch(/edges/);
    record({ ...row('automatic rank, of 16'), published: '31 of 40', ours: metrics.rank });
    record({
      ...row('model error of the ROM'),
      ours: metrics.rom.modelError,
      atMost: rounded(metrics.fwi.modelError),
    });
    record({ ...row('model error of FWI'), ours: metrics.fwi.modelError });
    record({ ...row('processor time of both (min)'), ours: (user + system) / 6e7, atMost: 30 });
    record({ ...row('memory (GB)'), ours: report.peakMemoryBytes / 1e9, atMost: 4 });
    for (const [variant, keys] of Object.entries(variants)) {
      record({
        ...row(`model error of the ROM ${variant}`),
        ours: (await run({ ...keys, baseline: false })).metrics.rom.modelError,
        atMost: rounded(1.2 * metrics.rom.modelError),
      });
    }
  });

  it('does better with loading where truncation would discard much', async () => {
    const run = await surveyed(ARRAY, 0.1);
    const chosen = await run({ baseline: false });
    const truncated = await run({ baseline: false, regularisation: 'truncation' });
    const row = (quantity: string) => ({
      source,
      quantity: `Marmousi2 section, array, 10% noise: model error ${quantity}`,
    });
    expect(chosen.metrics.regularisation).toBe('loading');
    const { modelError } = truncated.metrics.rom;
    record({
      ...row('with loading, the automatic choice'),
      ours: chosen.metrics.rom.modelError,
      atMost: rounded(modelError),
    });
    record({ ...row(`with truncation to ${truncated.metrics.rank} of 16 blocks`), ours: modelError });
  });
});
