import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import type { Grid } from '../../core/data/grid';
import { valueAt } from '../../core/data/grid';
import type { CurvesOutput, FramesOutput } from '../../core/data/outputs';
import { AMPLITUDE, frameOf } from '../../core/data/outputs';
import { correlation, extent } from '../../core/data/statistics';
import { rickerAt } from '../../core/data/wavelet';
import { refusal } from '../support/jobs';
import { scratchFolder } from '../support/scratch';
import { modelOf, relativeError } from '../support/waves';
import { gridFile, runInMemory, shotsFile } from './in-memory';

const square = (value: (x: number, z: number) => number) => modelOf(36, 36, 20, 20, value);
const truth = square((x, z) => 2000 + 100 * Math.exp(-((x - 380) ** 2 + (z - 340) ** 2) / 110 ** 2));
const side = [60, 170, 290, 410, 530];
const survey = {
  sources: { x: [50, 650, 650, 50], depth: [50, 50, 650, 650] },
  receivers: {
    x: [...side, ...side.map(() => 640), ...side.map((x) => 700 - x), ...side.map(() => 60)],
    depth: [...side.map(() => 60), ...side, ...side.map(() => 640), ...side.map((z) => 700 - z)],
  },
  duration: 0.72,
  sampleInterval: 0.008,
};
const common = { wavelet: { frequency: 9 }, absorbingCells: 10 };
const reference = gridFile(truth);
const shots = await shotsFile({ model: reference, survey, ...common });
const model = { value: 2000, nx: 36, nz: 36, dx: 20, dz: 20 };
const job = { method: 'fwi', model, shots, reference, stages: [{ iterations: 4 }], ...common };
const invert = (changes: object = {}) => runInMemory({ ...job, ...changes });
const errorRatio = ({ metrics }: Awaited<ReturnType<typeof invert>>) =>
  metrics.modelError.final / metrics.modelError.start;
const plain = await invert();

/** The shots with every sample changed. They are stored as big-endian IEEE floats. */
function alteredShots(change: (value: number, trace: number, sample: number) => number): string {
  const bytes = readFileSync(shots);
  for (let trace = 0; trace < 80; trace++) {
    for (let i = 0, at = 3600 + trace * (240 + 4 * 91) + 240; i < 91; i++, at += 4)
      bytes.writeFloatBE(change(bytes.readFloatBE(at), trace, i), at);
  }
  const path = join(scratchFolder(), 'shots.sgy');
  writeFileSync(path, bytes);
  return path;
}

describe('fwi recovers a fast lens', () => {
  test('with nothing but its inputs', async () => {
    const run = await invert({ stages: undefined });
    expect(errorRatio(run)).toBeLessThan(0.25);
    expect(valueAt(run.grid('velocity'), 380, 340)).toBeCloseTo(2100, -1.5);
    expect(run.metrics.misfitRatio).toBeLessThan(0.01);
  });

  test.each([
    { optimiser: 'cg' },
    { optimiser: 'steepest', step: 'parabolic', preconditioner: 'depth' },
    { optimiser: 'steepest', step: 'linearised', preconditioner: 'distance', parameter: 'modulus' },
    { misfit: 'correlation' },
    { misfit: 'huber', weights: { balance: 'shots' } },
    { misfit: 'transport' },
    {
      stages: [
        { iterations: 2, misfit: 'envelope' },
        { iterations: 3, minOffset: 200, maxTime: 0.3, reductionVelocity: 2000 },
      ],
    },
    { batch: 2 },
  ])('with %j', async (changes) => {
    const run = await invert(changes);
    expect(errorRatio(run)).toBeLessThan(0.7);
    expect(run.metrics.misfitRatio).toBeLessThan(0.2);
  });

  test('from a wrong wavelet, whose true shape it shows', async () => {
    const run = await invert({
      source: 'wavelet',
      wavelet: { frequency: 8, delay: 0.16 },
      stages: [{ iterations: 8 }],
    });
    const [{ x, y }] = (run.outputs.get('wavelet') as CurvesOutput).series;
    expect(errorRatio(run)).toBeLessThan(0.7);
    expect(
      correlation(
        y,
        x.map((t) => rickerAt(9, t - 1 / 9)),
      ),
    ).toBeGreaterThan(0.97);
  });

  test("whatever the data's units and polarity", async () => {
    const run = await invert({ shots: alteredShots((value) => -3e17 * value) });
    expect(relativeError(run.grid('update').values, plain.grid('update').values)).toBeLessThan(1e-3);
  });

  test('from saved boundaries as from snapshots', async () => {
    const run = await invert({ sourceWavefield: 'boundaries' });
    expect(relativeError(run.grid('update').values, plain.grid('update').values)).toBeLessThan(1e-3);
  });

  test('through spikes with Huber, where least squares is misled', async () => {
    const spiky = {
      shots: alteredShots((value, trace, i) => (trace % 7 === 3 && i === 25 + (trace % 31) ? 0.3 : value)),
      source: 'known',
    };
    expect(errorRatio(await invert({ ...spiky, misfit: 'huber' }))).toBeLessThan(
      0.8 * errorRatio(await invert(spiky)),
    );
  });
});

test('fwi takes a surface and a density, and answers in true depth with the air masked', async () => {
  const land = {
    surface: {
      points: [
        [0, -20],
        [350, -90],
        [700, -40],
      ],
    },
    top: 'free',
    density: gridFile(
      square((_, z) => 1800 + z),
      AMPLITUDE,
    ),
    order: 6,
  };
  const line = {
    ...survey,
    sources: { x: [100, 600], depth: 590 },
    receivers: { x: { first: 40, step: 40, count: 16 }, depth: 40 },
  };
  const landShots = await shotsFile({ model: reference, survey: line, ...common, ...land });
  const run = await invert({ ...land, shots: landShots, parameter: 'modulus', stages: [{ iterations: 5 }] });
  const [velocity, modulus] = [run.grid('velocity'), run.grid('modulus')];
  expect(errorRatio(run)).toBeLessThan(0.85);
  expect([valueAt(velocity, 360, 80), valueAt(velocity, 360, 100)].map(Number.isNaN)).toEqual([true, false]);
  expect(valueAt(modulus, 380, 340)).toBeCloseTo(2140e-9 * valueAt(velocity, 380, 340) ** 2, 4);
});

describe('constraints', () => {
  test('a bound is kept and explained', async () => {
    const run = await invert({ maxVelocity: 2030 });
    expect(extent(run.grid('velocity').values)[1]).toBe(2030);
    expect(run.warnings).toMatch(/Stage 1 ended with \d+ nodes held at maxVelocity, 2030 m\/s/);
  });

  test('frozen zones do not change, and the nodes beside them do', async () => {
    const mask = gridFile(
      square((x) => Number(x > 490)),
      AMPLITUDE,
    );
    const update = (
      await invert({ frozen: { depth: 190, aroundStations: 45, mask }, stages: [{ iterations: 1 }] })
    ).grid('update');
    const changed = (points: number[][]) => points.map(([x, z]) => valueAt(update, x, z) !== 0);
    expect(
      changed([
        [300, 180],
        [500, 400],
        [100, 420],
        [0, 300],
      ]),
    ).toEqual([false, false, false, false]);
    expect(
      changed([
        [300, 200],
        [480, 400],
        [120, 420],
        [20, 240],
      ]),
    ).toEqual([true, true, true, true]);
  });

  test('water is frozen where it is a layer, and not where it is all there is', async () => {
    const frozenShare = async (velocity: Grid) =>
      (await invert({ model: gridFile(velocity), wavelet: { frequency: 7 }, stages: [{ iterations: 0 }] }))
        .facts.Frozen;
    expect(await frozenShare(square((_, z) => (z < 180 ? 1500 : 2000)))).toMatch(/^25%/);
    expect(await frozenShare(square(() => 1500))).toMatch(/^0%/);
  });

  test.each(['tikhonov', 'totalVariation'])('%s calms the update', async (name) => {
    const variation = ({ values }: Grid) =>
      values.reduce((sum, value, i) => sum + Math.abs(value - (values[i - 1] ?? 0)), 0);
    const run = await invert({ regularisation: { [name]: 3 } });
    expect(variation(run.grid('update'))).toBeLessThan(0.8 * variation(plain.grid('update')));
    expect(run.metrics.misfitRatio).toBeLessThan(0.7);
  });
});

describe('explanations', () => {
  test('a start that is a cycle off is warned of, and a good one is not', async () => {
    const run = await invert({
      model: { ...model, value: 2900 },
      source: 'known',
      stages: [{ iterations: 0 }],
    });
    expect(run.warnings).toMatch(/stage 1, \d\d% of the traces are more than half a cycle off/);
    expect(plain.warnings).toBe('');
  });

  test('a stage that can gain nothing ends, keeps its model, and lets the next one run', async () => {
    const run = await invert({
      model: reference,
      stages: [{ iterations: 60 }, { iterations: 0 }],
      frozen: {
        mask: gridFile(
          square((x, z) => Number(x !== 300 || z !== 300)),
          AMPLITUDE,
        ),
      },
    });
    expect(run.warnings).toMatch(
      /Stage 1 ended after \d+ iterations? and kept its best model: no step downhill/,
    );
    expect(run.metrics.stages).toHaveLength(2);
    expect(run.metrics.stages[0].misfits.at(-1)).toBeLessThanOrEqual(1);
  });

  test.each([
    [{ stages: [{ maxFrequency: 0.1 }] }, /stages\[0\].maxFrequency: .* nothing below 0.1 Hz/],
    [{ stages: [{}, { minFrequency: 40 }] }, /stages\[1\].minFrequency: .* nothing above 40 Hz/],
    [{ stages: [{ minOffset: 300, maxOffset: 200 }] }, /minOffset is 300, and must be below maxOffset/],
    [{ stages: [{ minOffset: 5000 }] }, /No trace is in that range: offsets run from 14.14 to 834.4 m/],
    [{ stages: [{ minTime: 200 }] }, /The window misses the record, which runs from 0 to 0.72 s/],
    [{ maxVelocity: 1900 }, /maxVelocity: .* above maxVelocity of 1900/],
    [{ minVelocity: 2100 }, /minVelocity: .* below minVelocity of 2100/],
    [{ timeStep: 0.004, maxVelocity: 4000 }, /timeStep: .* unstable at 4000 m\/s/],
    [{ frozen: { depth: 9000 } }, /Every node is frozen/],
    [{ frozen: { mask: reference } }, /frozen.mask: The mask holds 2000/],
    [{ preconditioner: 'distance' }, /Set optimiser to steepest/],
    [{ shownShot: 5 }, /no shot 5 to show/],
    [{ logs: [900] }, /logs: x = 900 m lies outside/],
  ])('%j is refused', async (changes, message) => {
    expect(await refusal({ ...job, ...changes })).toMatch(message);
  });

  test('shots of nothing but zeros are refused', async () => {
    await expect(invert({ shots: alteredShots(() => 0) })).rejects.toThrow(/Stage 1 has no data to fit/);
  });
});

describe('as it runs', () => {
  test('it previews every output at every iteration, and progress only rises', () => {
    expect(plain.previews.map((outputs) => outputs.map(({ name }) => name))).toEqual(
      Array(5).fill([...plain.outputs.keys()]),
    );
    expect(plain.fractions).toEqual(plain.fractions.toSorted((a, b) => a - b));
    expect(plain.fractions.at(-1)).toBeLessThanOrEqual(1);
  });

  test('its slider runs from the start to the result', () => {
    const frames = plain.outputs.get('iterations') as FramesOutput;
    expect(extent(frameOf(frames, 0).values)).toEqual([2000, 2000]);
    expect(frameOf(frames, 4).values).toEqual(plain.grid('velocity').values);
  });

  test('a run that is stopped resumes to the same result', async () => {
    const saved = new Map();
    await expect(runInMemory(job, { saved, atPreview: 3 })).rejects.toThrow('Stopped.');
    const resumed = await runInMemory(job, { saved });
    expect(resumed.previews).toHaveLength(2);
    expect(resumed.outputs).toEqual(plain.outputs);
  });

  test('a finished run extends by iterations and stages, but its past cannot change', async () => {
    const saved = new Map();
    const run = (stages: object[]) => runInMemory({ ...job, stages }, { saved });
    await run([{ iterations: 2 }]);
    await expect(run([{ iterations: 4, maxFrequency: 9 }])).rejects.toThrow(/stage 1 has changed since/);
    const { metrics } = await run([{ iterations: 4 }, { iterations: 1, maxFrequency: 9 }]);
    expect(metrics).toMatchObject({ iterations: 5, stages: [plain.metrics.stages[0], {}] });
  });
});
