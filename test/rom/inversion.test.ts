import { describe, expect, it } from 'vitest';
import { valueAt } from '../../core/data/grid';
import type { Gather } from '../../core/data/survey';
import { stationLine } from '../../core/methods/rom/synthetic';
import { sensors, surveyed } from './lens';
import { towed } from './surveys';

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
    const { metrics, report } = await streamer.run({
      optimiser: 'lbfgs',
      minVelocity: 3000,
      iterations: 5,
      basis: { shape: 'hat' },
      array: { from: 225 },
    });
    expect(metrics.regularisation).toBe('loading');
    expect(metrics.rom.modelError).toBeLessThan(0.6);
    expect(report.warnings.join()).not.toMatch(/edges/);
  });

  it('names the cure for an indefinite mass matrix', async () => {
    const noisy = await surveyed({ noise: 0.1 });
    await expect(noisy.run({ regularisation: 'none' })).rejects.toThrow(
      /indefinite: \d+ of its 35 eigenvalues.*regularisation to auto/,
    );
    await expect(noisy.run({ rank: 7 })).rejects.toThrow(/only \d+ are positive. Set rank to about/);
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
