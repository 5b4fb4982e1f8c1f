import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { depthAxis, distanceAxis, gridFrom, valueAt } from '../../core/data/grid';
import { arrayText, readMatrixMarket } from '../../core/formats/matrix-market';
import { writeGrid } from '../../core/formats/write';
import { refusal, runExample, runJob } from '../support/jobs';
import { scratchFolder } from '../support/scratch';
import { analyticTrace, relativeError as misfit } from '../support/waves';
import { diskResidual } from './disk';
import { seriesOf } from './jobs';

const uniform = (value: number, nx: number, nz: number, step: number) => ({
  value,
  nx,
  nz,
  dx: step,
  dz: step,
});

describe('krylov-sweep', () => {
  const job = {
    method: 'krylov-sweep',
    medium: { type: 'acoustic', velocity: uniform(2000, 31, 21, 5), density: 2200 },
    sources: { x: 20, z: 50 },
    receivers: { x: 130, z: 40 },
    band: { from: 1, to: 32, count: 30 },
    traces: { wavelet: { frequency: 11, delay: 0.1 }, duration: 0.3, sampleInterval: 0.004 },
    checks: 3,
  };

  test('gives the 2D Green’s function from fewer solves than frequencies', async () => {
    const run = await runJob(job);
    const [{ x, y }] = seriesOf(run, 'traces');
    expect(misfit(y, analyticTrace(job.sources, job.receivers, 2000, 11, 0.1, x))).toBeLessThan(0.02);
    expect(run.metrics.factorisations).toBeLessThan(20);
    expect(run.metrics.error).toBeLessThan(1e-5);
  });

  test('says what to change', async () => {
    const lossy = { ...job, medium: { ...job.medium, damping: 1 }, subspace: 'polynomial' };
    expect(await refusal({ ...lossy, squareRoot: true })).toMatch(
      /squareRoot: .*takes no conductivity, damping/,
    );
    expect(await refusal({ ...lossy, elimination: true })).toMatch(/elimination: It is for a rational model/);
    expect(await refusal({ ...job, layers: 'optimal', absorbingCells: 20 })).toMatch(
      /may have 12 cells, and this has 20/,
    );
    expect(await refusal({ ...job, receivers: { x: 200, z: 0 } })).toMatch(
      /receivers: Position 1 \(x = 200 m\) lies outside/,
    );
    expect(await refusal({ ...job, band: { from: 1, to: 20 } })).toMatch(/band: The wavelet needs/);
    expect(await refusal({ ...job, traces: { ...job.traces, duration: 3000, sampleInterval: 4 } })).toMatch(
      /traces.duration: 3000 s .* too many/,
    );
    const large = { type: 'acoustic', velocity: uniform(2000, 500, 500, 5) };
    expect(await refusal({ ...job, medium: large }, undefined, { memory: 6e8 })).toMatch(
      /takes about .*set subspace to polynomial/,
    );
  });
});

test('resonances: a line source in a uniform medium decays at the free rate', async () => {
  const medium = { type: '2d', permittivity: uniform(2, 11, 11, 0.02) };
  const run = await runJob({
    method: 'resonances',
    medium,
    dipole: { x: 0.1, z: 0.1 },
    band: { from: 2e8, to: 4e8, count: 5 },
    modes: 0,
    tolerance: 1e-5,
  });
  for (const rate of seriesOf(run, 'decay-rate')[0].y) expect(Math.abs(rate - 1)).toBeLessThan(0.03);
});

test('resonances: a disk’s mode has the exact pole, three waves around the rim, and most of the peak decay rate', async () => {
  const folder = scratchFolder();
  const shape = { x: distanceAxis(27, 0.1, -1.3), z: depthAxis(27, 0.1, -1.3) };
  const disk = gridFrom(shape, (x, z) => 1 + 3 * Math.max(0, Math.min(1, 10.5 - 10 * Math.hypot(x, z))));
  writeGrid(join(folder, 'disk.rsf'), disk, 'Disk', { label: 'Permittivity', unit: '' });
  const run = await runJob(
    {
      method: 'resonances',
      medium: { type: '2d', permittivity: 'disk.rsf' },
      dipole: { x: 0.8, z: 0 },
      band: { from: 105e6, to: 130e6, count: 26 },
      modes: 1,
    },
    folder,
  );
  const [mode] = run.metrics.modes;
  expect(diskResidual(mode)).toBeLessThan(0.1);
  const around = (angle: number) => valueAt(run.grid('mode-1'), 0.8 * Math.cos(angle), 0.8 * Math.sin(angle));
  for (const lobe of [0, 1, 2]) {
    expect(around((lobe * Math.PI) / 3)).toBeGreaterThan(0.9);
    expect(around(((lobe + 0.5) * Math.PI) / 3)).toBeLessThan(0.05);
  }
  const share = mode.purcell / Math.max(...seriesOf(run, 'decay-rate')[0].y);
  expect(share).toBeGreaterThan(0.75);
  expect(share).toBeLessThan(1);
});

test('adaptive-krylov: says what is wrong with a system', async () => {
  const folder = scratchFolder();
  function file(name: string, columns: number[][]): string {
    writeFileSync(join(folder, name), arrayText(2, columns.flat()));
    return name;
  }
  const jobOf = (a: number[][], e?: number[][]) => ({
    method: 'adaptive-krylov',
    system: {
      type: 'matrices',
      a: file('a.mtx', a),
      b: file('b.mtx', [[1, 0.5]]),
      ...(e && { e: file('e.mtx', e) }),
    },
    frequencies: 5,
  });
  const stable = [
    [-1, 0],
    [1, -3],
  ];
  expect(await refusal({ ...jobOf(stable), solver: 'cg' }, folder)).toMatch(/solver: A is not symmetric/);
  await expect(
    runJob(
      jobOf(stable, [
        [1, 2],
        [2, 1],
      ]),
      folder,
    ),
  ).rejects.toThrow(/Give a positive definite one/);
  const { metrics, report } = await runJob(
    jobOf([
      [2, 0],
      [1, -3],
    ]),
    folder,
  );
  expect(metrics.stable).toBe(false);
  expect(report.warnings.join()).toMatch(/pole at 2, and so is unstable.*Check that A is stable/);
});

test('adaptive-krylov: reads matrices, and writes a model that others can read', async () => {
  const { metrics, out, job, folder } = await runExample('penzl-transfer', { compare: [], frequencies: 30 });
  expect(metrics.error).toBeLessThan(1e-8);
  expect(readMatrixMarket(`${out}/reduced-c.mtx`)).toMatchObject({ rows: 1, columns: metrics.order });
  expect(await refusal({ ...job, system: { type: 'matrices', a: 'b.mtx', b: 'b.mtx' } }, folder)).toMatch(
    /system.a: A is 1006 by 1, and must be square/,
  );
  const squeezed = {
    ...job,
    compare: [],
    system: {
      type: 'diffusion',
      diffusivity: uniform(1, 100, 100, 1),
      sources: { x: 5, z: 5 },
      receivers: { x: 9, z: 9 },
    },
    order: 1,
  };
  await expect(runJob(squeezed, folder, { memory: 160e6 })).rejects.toThrow(
    /Factorising 10000 unknowns takes .*set solver to idr/,
  );
});
