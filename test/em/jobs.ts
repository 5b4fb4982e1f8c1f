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

/** A uniform volume of so many cells over a width, about the origin. */
export function uniformCore(value: number, cells: number, width = 100) {
  const step = width / cells;
  const origin = (step - width) / 2;
  return {
    value,
    nx: cells,
    ny: cells,
    nz: cells,
    dx: step,
    dy: step,
    dz: step,
    origin: { x: origin, y: origin, z: origin },
  };
}

/** Two parallel dipoles 40 m apart in 1 S/m. Each is broadside of the other, at any dip towards x. */
export function wholeSpaceJob(type: 'electric' | 'magnetic', cells: number, dip = 90) {
  return {
    method: 'transient-em',
    conductivity: uniformCore(1, cells),
    sources: { type, x: 0, y: -20, z: 0, dip },
    receivers: { type, x: 0, y: 20, z: 0, dip },
    times: { from: 2e-3, to: 1e-2, count: 6 },
  };
}

/** The times and values of a `transient-em` job with one curve. */
export async function decayOfJob(job: object, folder?: string) {
  const run = await runJob(job, folder);
  const rows = rowsOf(run, 'responses');
  return { ...run, times: rows.map((row) => row[2]), values: rows.map((row) => row[3]) };
}

export const greatestError = (values: number[], exact: number[]): number =>
  Math.max(...values.map((value, i) => Math.abs(value / exact[i] - 1)));

export const TWO_RELAXATIONS = [
  { chargeability: 0.1, timeConstant: 0.001 },
  { chargeability: 0.2, timeConstant: 0.01 },
];
