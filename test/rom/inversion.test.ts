import { describe, expect, it } from 'vitest';
import { depthAxis, distanceAxis, gridFrom, valueAt } from '../../core/data/grid';
import type { Gather } from '../../core/data/survey';
import { colocated, stationLine } from '../../core/methods/rom/synthetic';
import { refusal, runJob } from '../support/jobs';
import { scratchFolder } from '../support/scratch';
import type { Synthetic } from './surveys';
import { towed, writeSynthetic } from './surveys';

const shape = { x: distanceAxis(33, 37.5), z: depthAxis(25, 37.5) };
const start = gridFrom(shape, () => 3000);
const truth = gridFrom(shape, (x, z) => 3000 + 500 * Math.exp(-((x - 600) ** 2 + (z - 450) ** 2) / 200 ** 2));
const sensors = stationLine(225, 187.5, 5, 112.5);

async function surveyed(changes: Partial<Synthetic> = {}) {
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
    run: (more: object = {}) => runJob({ ...job, ...more }, folder),
    refused: (more: object = {}) => refusal({ ...job, ...more }, folder),
  };
}

describe('rom-inversion', async () => {
  const clean = await surveyed({
    alter: ({ samples }) => samples.forEach((value, i) => (samples[i] = 1000 * value)),
  });

  it('finds a lens by Gauss-Newton, from traces of unknown gain', async () => {
    const { metrics, grid, stored, report } = await clean.run({ baseline: true });
    expect(metrics).toMatchObject({ sensors: 5, regularisation: 'none' });
    expect(metrics.gain).toBeCloseTo(1000, -1);
    expect(metrics.rom.modelError).toBeLessThan(0.4);
    expect(metrics.fwi.dataResidual).toBeLessThan(0.3);
    expect(valueAt(grid('velocity'), 600, 450)).toBeGreaterThan(3400);
    expect(stored('velocity')).toMatchObject({ role: 'model', quantity: { label: 'Velocity' } });
    expect(report.warnings).toEqual([]);
  });

  it('finds it by L-BFGS from a noisy streamer, with hats', async () => {
    const streamer = await surveyed({ spreads: towed(stationLine(150, 37.5, 25, 112.5)), noise: 0.01 });
    const { metrics } = await streamer.run({
      optimiser: 'lbfgs',
      iterations: 5,
      basis: { shape: 'hat' },
      array: { from: 225 },
    });
    expect(metrics.regularisation).not.toBe('none');
    expect(metrics.rom.modelError).toBeLessThan(0.6);
  });

  it('truncates noisy data, whose mass matrix is indefinite', async () => {
    const noisy = await surveyed({ noise: 0.1 });
    await expect(noisy.run({ regularisation: 'none' })).rejects.toThrow(
      /indefinite: \d+ of its 35 eigenvalues.*regularisation to auto/,
    );
    await expect(noisy.run({ rank: 7 })).rejects.toThrow(/only \d+ are positive. Set rank to about/);
    await expect(noisy.run({ regularisation: 'truncation' })).rejects.toThrow(
      /too little.*regularisation to loading/,
    );
    const { metrics } = await (
      await surveyed({ noise: 0.005 })
    ).run({ regularisation: 'adaptive', iterations: 2 });
    expect(metrics.rank).toBeLessThan(7);
    expect(metrics.rom.modelError).toBeLessThan(0.8);
  });

  it('low-passes the traces and the wavelet alike', async () => {
    const { metrics } = await clean.run({ model: 'truth.sgy', maxFrequency: 16, layers: 1, iterations: 1 });
    expect(metrics.gain).toBeCloseTo(1000, 1);
    expect(metrics.rom.modelError).toBeLessThan(1e-4);
  });

  it('refuses a wrong wavelet, a wrong top, and muted or dead traces', async () => {
    await expect(clean.run({ wavelet: { frequency: 7.5, delay: 0.2 } })).rejects.toThrow(
      /direct wave correlates by.*delay \(0.2 s\)/,
    );
    await expect(clean.run({ top: 'absorbing' })).rejects.toThrow(/top \(absorbing\)/);
    const mute = ({ samples, time }: Gather) =>
      samples.forEach((_, i) => i % time.count < 80 && (samples[i] = 0));
    await expect((await surveyed({ alter: mute })).run()).rejects.toThrow(/give unmuted shots/);
    const kill = ({ samples, time, id }: Gather) => id === 2 && samples.fill(0, 0, time.count);
    await expect((await surveyed({ alter: kill })).run()).rejects.toThrow(/Trace 1 of shot 2 is dead/);
  });

  it('refuses aliased sampling and unsuitable geometry before it runs', async () => {
    expect(await clean.refused({ interval: 0.09 })).toMatch(/^interval: .*alias the pulse.*near 0.051/);
    expect(await clean.refused({ shots: { file: 'shots.sgy', sampleInterval: 0.04 } })).toMatch(
      /aliases above 12.5 Hz.*maxFrequency to 10 Hz/,
    );
    expect(await clean.refused({ snapshots: 20 })).toMatch(/Set snapshots to at most 7/);
    expect(await clean.refused({ array: { to: 300 } })).toMatch(/1 shot between array.from and array.to/);
    expect(await clean.refused({ maxVelocity: 2500 })).toMatch(/above maxVelocity/);
    const distant = await surveyed({ spreads: towed(sensors) });
    expect(await distant.refused()).toMatch(
      /has no receiver at its own position: the nearest is 188 m away.*Lower maxFrequency/,
    );
  });
});
