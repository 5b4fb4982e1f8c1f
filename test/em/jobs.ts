/** Jobs that the quick tests and the validation both run. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { depthAxis, distanceAxis } from '../../core/data/grid';
import { crosslineAxis, volumeFrom } from '../../core/data/volume';
import { writeGrid, writeVolume } from '../../core/formats/write';
import { rowsOf, samplesOf } from '../reduction/jobs';
import { runJob } from '../support/jobs';
import { scratchFolder } from '../support/scratch';
import { relativeError as misfit } from '../support/waves';
import { wholeSpaceDecay } from '../reduction/cases';
import type { RadarCase } from './time-stepping';
import { steppedTrace } from './time-stepping';

/** A folder that examples' builders can write texts to. */
export function textFolder() {
  const path = scratchFolder();
  return { path, text: (name: string, content: string) => (writeFileSync(join(path, name), content), name) };
}

/** The misfit of a radar trace to time stepping, for each set of changes to the job. */
export async function radarMisfits(given: RadarCase, changes: object[]): Promise<number[]> {
  const { counts, step, source, receiver, frequency, sampleInterval, samples } = given;
  const folder = scratchFolder();
  const shape = {
    x: distanceAxis(counts[0], step),
    y: crosslineAxis(counts[1], step),
    z: depthAxis(counts[2], step),
  };
  const [permittivity, conductivity] = [0, 1].map((k) => {
    const volume = volumeFrom(shape, (x, y, z) => given.medium(x, y, z)[k]);
    if (counts[1] > 1) writeVolume(join(folder, `${k}.rsf`), volume);
    else writeGrid(join(folder, `${k}.rsf`), volume, '');
    return `${k}.rsf`;
  });
  const job = {
    method: 'radar',
    medium: { type: counts[1] > 1 ? '3d' : '2d', permittivity, conductivity },
    wavelet: { frequency },
    profile: {
      first: (step * (source[0] + receiver[0])) / 2,
      step,
      count: 1,
      y: step * source[1],
      z: step * source[2],
      offset: step * (receiver[0] - source[0]),
    },
    duration: (samples - 1) * sampleInterval,
    sampleInterval,
    checks: 0,
  };
  const reference = steppedTrace(given);
  const misfits: number[] = [];
  for (const change of changes)
    misfits.push(misfit(samplesOf(await runJob({ ...job, ...change }, folder), 'radargram'), reference));
  return misfits;
}

/** The greatest relative error against the dipole in a whole space, on a core of so many cells over 100 m. */
export async function wholeSpaceError(
  type: 'electric' | 'magnetic',
  cells: number,
  changes: object,
): Promise<number> {
  const step = 100 / cells;
  const origin = step / 2 - 50;
  const run = await runJob({
    method: 'transient-em',
    conductivity: {
      value: 1,
      nx: cells,
      ny: cells,
      nz: cells,
      dx: step,
      dy: step,
      dz: step,
      origin: { x: origin, y: origin, z: origin },
    },
    sources: { type, x: -20, z: 0 },
    receivers: { type, x: 20, z: 0 },
    times: { from: 2e-3, to: 1e-2, count: 6 },
    ...changes,
  });
  return Math.max(
    ...rowsOf(run, 'responses').map(([, , time, value]) =>
      Math.abs(value / wholeSpaceDecay(type, 40, 1, time) - 1),
    ),
  );
}
