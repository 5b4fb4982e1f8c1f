import { join } from 'node:path';
import { expect, it } from 'vitest';
import type { Grid } from '../../core/data/grid';
import { distance, gridFrom } from '../../core/data/grid';
import { dot } from '../../core/data/statistics';
import { norm, plusScaled } from '../../core/numerics/optimise/vectors';
import { runExample, runJob } from '../support/jobs';
import { validationTable } from '../support/validation';

const record = validationTable('rom-camembert');
const source = 'Borcea et al. (2023)';

function meanInDisk(velocity: Grid): number {
  const { values } = gridFrom(velocity, (x, z) => Number(distance({ x, z }, { x: 1000, z: 1000 }) < 600));
  return dot(values, velocity.values) / dot(values, values);
}

it('recovers the Camembert in a closed box, where FWI does not', async () => {
  const before = process.cpuUsage();
  const { metrics, grid, report } = await runExample('camembert-rom');
  expect(report.warnings).toEqual([]);
  const { user, system } = process.cpuUsage(before);
  record({
    source,
    quantity: 'Camembert: model error of the ROM',
    ours: metrics.rom.modelError,
    atMost: 0.45,
  });
  record({ source, quantity: 'Camembert: model error of FWI', ours: metrics.fwi.modelError, atLeast: 0.8 });
  record({
    source,
    quantity: "Camembert: the ROM's mean velocity in the disk (m/s)",
    published: 4000,
    ours: meanInDisk(grid('velocity')),
    atLeast: 3750,
  });
  record({
    source,
    quantity: 'Camembert: processor time of both (s)',
    ours: (user + system) / 1e6,
    atMost: 180,
  });
});

it('recovers less of it from shots with absorbing edges, and FWI gains by starting from that', async () => {
  const { metrics, job, folder, out, grid, report } = await runExample('open-camembert-rom');
  expect(report.warnings).toEqual([]);
  const row = (quantity: string) => ({
    source,
    quantity: `Camembert, absorbing edges: model error of ${quantity}`,
  });
  record({
    ...row('the ROM'),
    ours: metrics.rom.modelError,
    atMost: Number(metrics.fwi.modelError.toPrecision(4)),
  });
  record({ ...row('FWI'), ours: metrics.fwi.modelError });
  const { shots, wavelet, top } = job;
  const truth = grid('reference');
  const errorOf = ({ values }: Grid) => norm(plusScaled(values, -1, truth.values));
  const [fromStart, fromRom] = await Promise.all(
    [job.model, join(out, 'velocity.sgy')].map(async (model) => {
      const refined = await runJob({ method: 'fwi', model, shots, wavelet, top }, folder);
      return errorOf(refined.grid('velocity')) / errorOf(gridFrom(truth, () => 3000));
    }),
  );
  record({ ...row('`fwi` from the start'), ours: fromStart });
  record({ ...row("`fwi` from the ROM's result"), ours: fromRom, atMost: Number(fromStart.toPrecision(4)) });
});
