import { depthAxis, distanceAxis, gridFrom } from '../../core/data/grid';
import type { RunOptions } from '../../core/jobs/protocol';
import { colocated, stationLine } from '../../core/methods/rom/synthetic';
import { refusal, runJob } from '../support/jobs';
import { scratchFolder } from '../support/scratch';
import type { Synthetic } from './surveys';
import { writeSynthetic } from './surveys';

const shape = { x: distanceAxis(33, 37.5), z: depthAxis(25, 37.5) };
const start = gridFrom(shape, () => 3000);
const truth = gridFrom(shape, (x, z) => 3000 + 500 * Math.exp(-((x - 600) ** 2 + (z - 450) ** 2) / 200 ** 2));
export const sensors = stationLine(225, 187.5, 5, 112.5);

/** A lens under five sensors in a closed box. */
export async function surveyed(changes: Partial<Synthetic> = {}) {
  const folder = scratchFolder();
  const written = await writeSynthetic(folder, {
    truth,
    start,
    spreads: colocated(sensors),
    frequency: 7.5,
    duration: 1.15,
    edges: 'reflecting',
    ...changes,
  });
  const job = { ...written, layers: 2, maxVelocity: 3800, baseline: false };
  return {
    job,
    folder,
    run: (more: object = {}, options: RunOptions = {}) => runJob({ ...job, ...more }, folder, options),
    refused: (more: object = {}) => refusal({ ...job, ...more }, folder),
  };
}
