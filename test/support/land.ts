/** A land line, 1200 m long under 60 m of relief, with a slow lens above a flat reflector. */
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { depthAxis, distanceAxis, gridFrom } from '../../core/data/grid';
import { VELOCITY } from '../../core/data/outputs';
import { writeGrid } from '../../core/formats/write';
import { runJob } from './jobs';
import { scratchFolder } from './scratch';

export const REFLECTOR = 225;
export const elevationAt = (x: number) => 60 + 30 * Math.sin(x / 130);

/** Without the reflector. */
export const overburden = (x: number, z: number) =>
  (1900 + 2.5 * z) * (1 - 0.12 * Math.exp(-(((x - 600) / 110) ** 2) - ((z - 50) / 45) ** 2));

/** A folder with shots.sgy, whose headers hold the elevations, and velocity.sgy to migrate them in. */
export async function landSurvey(shots = 12, duration = 0.9) {
  const folder = scratchFolder();
  const shape = { x: distanceAxis(121, 10), z: depthAxis(46, 10, -100) };
  const write = (name: string, jump: number) => {
    const velocity = gridFrom(shape, (x, z) => overburden(x, z) + (z > REFLECTOR ? jump : 0));
    writeGrid(join(folder, name), velocity, 'Velocity', VELOCITY);
  };
  write('true.sgy', 300);
  write('velocity.sgy', 0);
  const job = {
    method: 'model',
    model: 'true.sgy',
    surface: { points: Array.from({ length: 121 }, (_, i) => [10 * i, elevationAt(10 * i)]) },
    wavelet: { frequency: 20 },
    survey: {
      sources: { x: { first: 600 / shots, step: 1200 / shots, count: shots }, depth: 0 },
      receivers: { x: { first: 0, step: 20, count: 61 }, depth: 0 },
      duration,
      sampleInterval: 0.002,
    },
  };
  copyFileSync(join((await runJob(job, folder)).out, 'shots.sgy'), join(folder, 'shots.sgy'));
  return folder;
}
