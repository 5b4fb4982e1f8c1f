import { readFileSync } from 'node:fs';
import { it } from 'vitest';
import { depthAxis, distanceAxis, gridFrom, valueAt } from '../../core/data/grid';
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

describeWithData('ROM inversion of a Marmousi section with 1% noise', () => {
  it.each([
    ['array', colocated(stationLine(210, 210, 19, 90))],
    ['streamer', towed(stationLine(150, 30, 131, 90))],
  ])('ends nearer the truth than FWI, from %s data', async (name, spreads) => {
    const folder = scratchFolder();
    const truth = section();
    const start = gridFrom(truth, (_, z) => 1500 + 0.7 * Math.max(0, z - 220));
    const job = await writeSynthetic(folder, {
      truth,
      start,
      spreads,
      frequency: 5,
      duration: 3,
      noise: 0.01,
    });
    const settings = {
      fixedAbove: 200,
      minVelocity: 1400,
      maxVelocity: 4700,
      array: { from: 210, spacing: 210 },
    };
    const before = process.cpuUsage();
    const { metrics, report } = await runJob(
      { ...job, ...settings, optimiser: 'lbfgs', layers: 6, iterations: 5, absorbingCells: 12 },
      folder,
    );
    const { user, system } = process.cpuUsage(before);
    const row = (quantity: string) => ({ source, quantity: `Marmousi2 section, ${name}: ${quantity}` });
    record({
      ...row('model error of the ROM'),
      ours: metrics.rom.modelError,
      atMost: Number(metrics.fwi.modelError.toPrecision(4)),
    });
    record({ ...row('model error of FWI'), ours: metrics.fwi.modelError });
    record({ ...row('processor time of both (min)'), ours: (user + system) / 6e7, atMost: 30 });
    record({ ...row('memory (GB)'), ours: report.peakMemoryBytes / 1e9, atMost: 4 });
  });
});
