import { it } from 'vitest';
import type { Grid } from '../../core/data/grid';
import { distance, gridFrom } from '../../core/data/grid';
import { dot } from '../../core/data/statistics';
import { camembertModel } from '../../core/methods/rom/inversion-examples';
import { colocated, stationLine } from '../../core/methods/rom/synthetic';
import { writeSynthetic } from '../rom/surveys';
import { runExample, runJob } from '../support/jobs';
import { scratchFolder } from '../support/scratch';
import { validationTable } from '../support/validation';

const record = validationTable('rom-camembert');
const source = 'Borcea et al. (2023)';

function meanInDisk(velocity: Grid): number {
  const { values } = gridFrom(velocity, (x, z) => Number(distance({ x, z }, { x: 1000, z: 1000 }) < 600));
  return dot(values, velocity.values) / dot(values, values);
}

it('recovers the Camembert in a closed box, where FWI does not', async () => {
  const before = process.cpuUsage();
  const { metrics, grid } = await runExample('camembert-rom');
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

it('recovers less of it from shots with absorbing edges', async () => {
  const folder = scratchFolder();
  const truth = camembertModel(40);
  const spreads = colocated(stationLine(300, 155.5, 10, 150));
  const job = await writeSynthetic(folder, {
    truth,
    start: gridFrom(truth, () => 3000),
    spreads,
    frequency: 7.5,
    duration: 1.756,
  });
  const { metrics } = await runJob({ ...job, layers: 9, basis: { nx: 20, nz: 20 } }, folder);
  record({
    source,
    quantity: 'Camembert, absorbing edges: model error of the ROM',
    ours: metrics.rom.modelError,
    atMost: Number(metrics.fwi.modelError.toPrecision(4)),
  });
  record({
    source,
    quantity: 'Camembert, absorbing edges: model error of FWI',
    ours: metrics.fwi.modelError,
  });
});
