import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { timeAxis } from '../../core/data/grid';
import { ricker, rickerAt } from '../../core/data/wavelet';
import { syntheticTrace } from '../../core/examples/layered-trace';
import { writeGrid, writeSurvey } from '../../core/formats/write';
import { layeredResponse } from '../../core/rom/direct/layers';
import { refusal, runJob } from '../support/jobs';
import { scratchFolder } from '../support/scratch';
import { modelOf, relativeError } from '../support/waves';

const folder = scratchFolder();
const wavelet = { frequency: 9, delay: 0.14 };
const common = { model: { value: 2000, nx: 41, nz: 26, dx: 20, dz: 20 }, wavelet, top: 'rigid' };
const job = { method: 'data-to-born', shots: 'shots.sgy', migrate: false, ...common };
/** It changes along the array, which makes the recorded pressures unreciprocal. */
const smooth = (x: number) => 1000 + x;

async function record(name: string, receivers: number[]): Promise<void> {
  const sources = { x: { first: 150, step: 100, count: 6 }, depth: 0 };
  const survey = { sources, receivers: { x: receivers, depth: 0 }, duration: 1, sampleInterval: 0.008 };
  const { out } = await runJob({ method: 'model', ...common, density: 'true.sgy', survey }, folder);
  copyFileSync(join(out, 'shots.sgy'), join(folder, name));
}

beforeAll(async () => {
  writeGrid(join(folder, 'smooth.sgy'), modelOf(41, 26, 20, 20, smooth), 'Density');
  writeGrid(
    join(folder, 'true.sgy'),
    modelOf(41, 26, 20, 20, (x, z) => smooth(x) * 3 ** Math.exp(-(((z - 250) / 40) ** 2))),
    'Density',
  );
  await record('shots.sgy', [150, 250, 350, 450, 550, 650]);
});

describe('data-to-born', () => {
  it('brings shots near the Born data, the same from echoes alone and for radar', async () => {
    const run = await runJob({ ...job, density: 'smooth.sgy', truth: { density: 'true.sgy' } }, folder);
    expect(run.metrics.error).toBeLessThan(0.6 * run.metrics.rawError);
    expect(run.metrics.scale).toBeCloseTo(1, 2);
    const { values } = run.grid('gather-primaries');
    const radar = await runJob(
      { ...job, physics: { type: 'electromagnetic', permeability: 'smooth.sgy' } },
      folder,
    );
    expect(relativeError(radar.grid('gather-primaries').values, values)).toBeLessThan(1e-10);
    const echoes = await runJob(
      { ...job, density: 'smooth.sgy', shots: join(run.out, 'raw.sgy'), directWave: 'removed' },
      folder,
    );
    const shorter = echoes.grid('gather-primaries');
    const { count } = run.grid('gather-primaries').z;
    expect(
      relativeError(
        shorter.values,
        values.filter((_, i) => i % count < shorter.z.count),
      ),
    ).toBeLessThan(0.03);
  });

  it('turns a plane wave’s reverberations into one echo of ln 3', async () => {
    const time = timeAxis(250, 0.004);
    const layers = [
      { thickness: 0.1, conductivity: 1 },
      { thickness: Infinity, conductivity: 1 / 3 },
    ];
    const samples = Float32Array.from(
      syntheticTrace((s) => layeredResponse(layers, s), ricker(9, 0.14), time),
    );
    const spread = { id: 1, source: { x: 100, z: 0 }, receivers: [{ x: 100, z: 0 }] };
    writeSurvey(
      join(folder, 'plane.sgy'),
      { time, spreads: [spread], read: () => ({ ...spread, time, samples }) },
      'Trace',
    );
    const run = await runJob(
      { method: 'data-to-born', shots: 'plane.sgy', wavelet, physics: 'layered' },
      folder,
    );
    const { values } = run.grid('gather-primaries');
    expect(
      relativeError(
        values,
        values.map((_, i) => Math.log(3) * rickerAt(9, 0.004 * i - 0.34)),
      ),
    ).toBeLessThan(0.1);
  });

  it('diagnoses aliasing, geometry, a wrong wavelet and a lack of memory', async () => {
    expect(await refusal({ ...job, interval: 0.04 }, folder)).toMatch(/^interval: .*alias.*at most 0.018 s/);
    expect(await refusal({ ...job, rank: 5 }, folder)).toMatch(/loading has no rank/);
    expect(await refusal(job, folder, { memory: 151e6 })).toMatch(
      /^duration: The reduced model has \d+ unknowns/,
    );
    await expect(runJob({ ...job, wavelet: { ...wavelet, delay: 0.17 } }, folder)).rejects.toThrow(
      /direct wave misses/,
    );
    await record('apart.sgy', [0, 800]);
    expect(await refusal({ ...job, shots: 'apart.sgy' }, folder)).toMatch(
      /has no receiver at .*set physics to layered/,
    );
  });
});
