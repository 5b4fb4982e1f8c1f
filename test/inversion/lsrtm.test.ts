import { describe, expect, test } from 'vitest';
import { column } from '../../core/data/grid';
import { AMPLITUDE } from '../../core/data/outputs';
import { extent } from '../../core/data/statistics';
import { refusal } from '../support/jobs';
import { modelOf } from '../support/waves';
import { gridFile, runInMemory, shotsFile } from './in-memory';

const section = (value: (x: number, z: number) => number) => modelOf(51, 41, 20, 20, value);
const common = { wavelet: { frequency: 10 }, absorbingCells: 12 };
const survey = {
  sources: { x: [300, 500, 700], depth: 40 },
  receivers: { x: { first: 20, step: 40, count: 25 }, depth: 40 },
  duration: 0.96,
  sampleInterval: 0.008,
};

describe('lsrtm of a bed that is 2% fast', async () => {
  const bed = (z: number) => 0.02 * Math.exp(-(((z - 400) / 25) ** 2));
  const shots = await shotsFile({
    model: gridFile(section((_, z) => 2000 * (1 + bed(z)))),
    survey,
    ...common,
  });
  const model = gridFile(section(() => 2000));
  const job = {
    method: 'lsrtm',
    model,
    shots,
    iterations: 10,
    directWave: 'subtract',
    frozen: { depth: 120 },
    ...common,
  };
  const run = await runInMemory(job);

  test('fits the data, and recovers the contrast of the bed', () => {
    const log = column(run.grid('perturbation'), 25);
    expect(run.metrics.misfits.at(-1)).toBeLessThan(0.03);
    expect(run.metrics.dataScale).toBeCloseTo(1, 2);
    expect(log.indexOf(extent(log)[1])).toBe(20);
    expect(log[20] - (log[17] + log[23]) / 2).toBeCloseTo(0.02, 2.2);
  });

  test('images its top as a peak and its base as a trough, with the direct wave muted too', async () => {
    const log = column((await runInMemory({ ...job, directWave: 'mute', iterations: 3 })).grid('lsrtm'), 25);
    expect(extent(log).map((value) => log.indexOf(value))).toEqual([21, 19]);
  });

  test('extends a finished run to the same image', async () => {
    const saved = new Map();
    await runInMemory({ ...job, iterations: 1 }, { saved });
    const extended = await runInMemory({ ...job, iterations: 2 }, { saved });
    expect(extended.previews).toHaveLength(1);
    expect(extended.outputs.get('iterations')).toEqual(run.previews[1][1]);
    await expect(runInMemory({ ...job, iterations: 1 }, { saved })).rejects.toThrow(/made 2 iterations/);
  });

  test('warns of a wavelet that cannot cancel the direct wave', async () => {
    const { warnings } = await runInMemory({
      ...job,
      iterations: 1,
      wavelet: { frequency: 10, delay: 0.125 },
    });
    expect(warnings).toMatch(/much of the direct wave may remain/);
  });
});

describe('misfit-map', async () => {
  const layers = (depth: number, below: number) => gridFile(section((_, z) => (z < depth ? 2000 : below)));
  const one = { ...survey, sources: { x: 300, depth: 40 } };
  const shots = await shotsFile({ model: layers(430, 2640), survey: one, ...common });
  const within = gridFile(
    section((_, z) => Number(z >= 390)),
    AMPLITUDE,
  );
  const job = { method: 'misfit-map', model: layers(390, 2400), shots, ...common };

  test("has its least value at the interface's true depth and contrast", async () => {
    const vary = [
      { change: 'shift', from: -40, to: 120, count: 5 },
      { change: 'velocity', from: 0, to: 20, count: 3, within },
    ];
    const { metrics, grid } = await runInMemory({ ...job, vary, misfits: ['l2', 'envelope'] });
    expect([metrics.l2.best, metrics.envelope.best]).toEqual([
      [40, 10],
      [40, 10],
    ]);
    expect(grid('l2').values[2 * 3 + 1]).toBeLessThan(1e-4);
  });

  test('is a parabola round the truth between two models', async () => {
    const vary = { change: 'blend', from: -1, to: 1, count: 5, towards: layers(430, 2660) };
    const { outputs, metrics } = await runInMemory({ ...job, model: layers(430, 2640), vary });
    expect(outputs.get('misfits')).toMatchObject({
      series: [{ y: [1, 0.25, 0, 0.25, 1].map((share) => expect.closeTo(share, 0.9)) }],
    });
    expect(metrics.l2).toMatchObject({ best: [0], minima: 1 });
  });

  test.each([
    [{ change: 'velocity', from: -100, to: 0 }, /vary: The velocity at an end of the range is 0/],
    [{ change: 'velocity', from: -80, to: 0 }, /points per wavelength at 400 m\/s/],
    [{ change: 'shift', from: 5, to: 1 }, /vary\[0\].to: The range runs from 5 to 1/],
    [Array(3).fill({ change: 'shift', from: 0, to: 1 }), /one or two parameters, not 3/],
  ])('refuses to vary %j', async (vary, message) => {
    expect(await refusal({ ...job, vary })).toMatch(message);
  });
});
