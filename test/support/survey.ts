import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { VELOCITY } from '../../core/data/outputs';
import { writeGrid } from '../../core/formats/write';
import { runJob } from './jobs';
import { scratchFolder } from './scratch';
import { modelOf } from './waves';

export const modellingJob = (shots = 6, duration = 0.7) => ({
  method: 'model',
  model: 'true.sgy',
  wavelet: { type: 'ricker', frequency: 15, delay: 0.1 },
  survey: {
    sources: { x: { first: 200, step: 600 / shots, count: shots }, depth: 20 },
    receivers: { x: { first: 0, step: 20, count: 51 }, depth: 20 },
    duration,
    sampleInterval: 0.004,
  },
});

/** A folder with shots over a reflector at 305 m, and the job that migrates them. */
export async function smallSurvey(shots?: number, duration?: number) {
  const folder = scratchFolder();
  writeGrid(
    join(folder, 'true.sgy'),
    modelOf(101, 61, 10, 10, (_, z) => (z < 305 ? 2000 : 2300)),
    'True',
    VELOCITY,
  );
  writeGrid(
    join(folder, 'velocity.sgy'),
    modelOf(101, 61, 10, 10, (x) => 2000 + x / 1000),
    'Start',
    VELOCITY,
  );
  const modelling = modellingJob(shots, duration);
  copyFileSync(join((await runJob(modelling, folder)).out, 'shots.sgy'), join(folder, 'shots.sgy'));
  return {
    folder,
    job: { method: 'rtm', model: 'velocity.sgy', shots: 'shots.sgy', wavelet: modelling.wavelet },
  };
}
