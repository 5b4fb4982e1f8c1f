/** Migration under hills, in tilted and in absorbing rock, and what it says of the velocity. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { column, timeAxis } from '../../core/data/grid';
import { correlation, extent, largestMagnitude } from '../../core/data/statistics';
import { ricker } from '../../core/data/wavelet';
import { CONDITION_IDS } from '../../core/imaging/conditions';
import { firstArrivals } from '../../core/imaging/first-arrivals';
import { createMigrator } from '../../core/imaging/rtm';
import type { RtmSettings } from '../../core/imaging/rtm-plan';
import type { Medium } from '../../core/wave/medium';
import { modellingTiming, modelShot } from '../../core/wave/shot';
import { refusal, runJob } from '../support/jobs';
import { scratchFolder } from '../support/scratch';
import { modelOf, relativeError, schemeOf, testDevice } from '../support/waves';
import { attenuationOf } from '../wave/rock-checks';
import { depthErrorsUnderHills, moveouts, peakDepth } from './reflectors';

const device = await testDevice();
const wavelet = ricker(15, 0.1);
const time = timeAxis(176, 0.004);
const scheme = schemeOf(8, 0.0015, 3000, 15);
const grid = (value: (x: number, z: number) => number) => modelOf(151, 61, 10, 10, value);
const step = (above: number, below: number) => grid((_, z) => (z < 395 ? above : below));
const spread = {
  id: 1,
  source: { x: 750, z: 10 },
  receivers: Array.from({ length: 151 }, (_, i) => ({ x: 10 * i, z: 10 })),
};

/** The images under the source of one shot, whose reflector lies at 395 m. */
function migrate(truth: Partial<Medium>, assumed: Partial<Medium>, changes: Partial<RtmSettings>) {
  const background: Medium = { velocity: grid(() => 2000), top: 'absorbing' };
  const medium = { ...background, velocity: step(2000, 2100), ...truth };
  const samples = modelShot(
    device,
    { medium, scheme, spread },
    modellingTiming(wavelet, time, scheme.timeStep),
  );
  const { images } = createMigrator(device, {
    medium: { ...background, ...assumed },
    scheme,
    wavelet,
    time,
    conditions: ['snccic'],
    directWave: 'subtract',
    normalise: false,
    window: 3,
    aperture: 1000,
    taper: 0.1,
    historyBudget: Infinity,
    ...changes,
  })({ ...spread, time, samples: Float32Array.from(samples) }, 0);
  return images.map((values) => column({ ...medium.velocity, values }, 75));
}
const nearReflector = (trace: Float32Array) => trace.subarray(28, 52);

test('a flat reflector under hills images flat within one cell, with every condition', async () => {
  const errors = await depthErrorsUnderHills({ conditions: CONDITION_IDS });
  expect(Object.keys(errors)).toHaveLength(9);
  for (const [id, cells] of Object.entries(errors)) expect(cells, id).toBeLessThan(1);
}, 120_000);

test('first arrivals go round a valley, not through its air', () => {
  const ground = Float64Array.from({ length: 151 }, (_, i) => Math.max(0, 400 - 10 * Math.abs(i - 75)));
  const medium = { velocity: grid(() => 2000), top: 'free', topography: { ground, grid: 'mapped' } } as const;
  const across = firstArrivals(medium, { x: 250, z: 0 }, 0)[125 * 61];
  expect(Math.abs(across / ((2 * Math.hypot(500, 400)) / 2000) - 1)).toBeLessThan(0.03);
});

test('angle gathers curve as theory says at a velocity 5% too low', async () => {
  for (const { measured, theory } of await moveouts([0.95]))
    expect(Math.abs(measured - theory)).toBeLessThan(5);
}, 120_000);

test('a density contrast images with its reflection coefficient, whatever the density above', () => {
  const truth = { velocity: grid(() => 2000), density: step(2000, 2200) };
  const [image] = migrate(truth, { density: grid(() => 2000) }, {});
  expect(extent(nearReflector(image))[1] / (200 / 4200)).toBeCloseTo(0.9, 0.6);
});

test('the directional conditions reject the backscatter above a hard contrast, and keep the reflector', () => {
  const hard = { velocity: step(2000, 3000) };
  const [plain, ...directional] = migrate(hard, hard, {
    conditions: ['snccic', 'isic', 'pvic'],
    directWave: 'mute',
  });
  const smear = (trace: Float32Array) => Math.abs(trace.subarray(12, 30).reduce((a, b) => a + b)) / 18;
  expect(smear(plain)).toBeGreaterThan(0.05);
  for (const image of directional) {
    expect(smear(image)).toBeLessThan(0.15 * smear(plain));
    expect(largestMagnitude(nearReflector(image))).toBeGreaterThan(0.1);
  }
});

test('deconvolution gives a sharper image than correlation', () => {
  const [correlated, deconvolved] = migrate({}, {}, { conditions: ['snccic', 'dic'] }).map((image) => {
    const values = nearReflector(image);
    return values.reduce((sum, value) => sum + value ** 2, 0) / extent(values)[1] ** 2;
  });
  expect(deconvolved).toBeLessThan(0.75 * correlated);
});

test('tilted rock images at its true depth only when the tilt is honoured', () => {
  const anisotropy = { epsilon: grid(() => 0.25), delta: grid(() => 0.15), tilt: grid(() => 45) };
  const conditions: RtmSettings['conditions'] = ['snccic', 'seaic', 'elncic'];
  const depthOf = (image: Float32Array) => peakDepth(image, grid(() => 0).z, 395, 70);
  for (const image of migrate({ anisotropy }, { anisotropy }, { conditions })) {
    expect(Math.abs(depthOf(image) - 395)).toBeLessThan(4);
  }
  expect(depthOf(migrate({ anisotropy }, {}, { directWave: 'mute' })[0])).toBeLessThan(375);
});

describe('at Q = 25', () => {
  const lossy = { attenuation: attenuationOf(grid(() => 25)) };
  const conditions: RtmSettings['conditions'] = ['zlccic', 'snccic'];
  const images = (...given: Parameters<typeof migrate>) => migrate(...given).map(nearReflector);
  const lossless = images({}, {}, { conditions });
  const compensated = (fields: 'both' | 'receivers', changes = {}) =>
    images(lossy, lossy, { conditions, compensation: { fields, ceiling: 41 }, ...changes });

  test('compensating both fields restores the lossless image, which is otherwise half lost', () => {
    expect(
      relativeError(images(lossy, {}, { conditions, directWave: 'mute' })[0], lossless[0]),
    ).toBeGreaterThan(0.45);
    expect(relativeError(compensated('both')[0], lossless[0])).toBeLessThan(0.1);
  });

  test('compensating the receivers restores the reflection coefficient', () => {
    const image = compensated('receivers')[1];
    expect(extent(image)[1] / extent(lossless[1])[1]).toBeCloseTo(1, 0.7);
    expect(correlation(image, lossless[1])).toBeGreaterThan(0.95);
  });

  test('checkpoints give the same compensated and angle-weighted images', () => {
    const [kept, recomputed] = [Infinity, 0].map((historyBudget) =>
      compensated('both', { historyBudget, conditions: ['pvic'] }),
    );
    expect(relativeError(recomputed[0], kept[0])).toBeLessThan(1e-6);
  });
});

describe('a land job', () => {
  const folder = scratchFolder();
  const job = {
    method: 'model',
    model: { value: 3000, nx: 61, nz: 41, dx: 10, dz: 10, origin: { z: -100 } },
    wavelet: { frequency: 15 },
    surface: {
      points: [
        [0, 20],
        [300, 80],
        [600, 40],
      ],
    },
    survey: {
      sources: { x: 200, depth: 0 },
      receivers: { x: { first: 0, step: 50, count: 13 }, depth: 0 },
      duration: 0.3,
      sampleInterval: 0.004,
    },
  };
  const surface = (...points: number[][]) => ({ surface: { points } });

  test('gets one surface from points, an unsorted table, station elevations and the air of a model', async () => {
    const { out, stored } = await runJob({ ...job, movie: { frames: 2 } }, folder);
    expect(stored('wavefield')).toMatchObject({ z: { origin: -100, count: 41 } });
    writeFileSync(join(folder, 'ground.txt'), 'x elevation\n300 80\n600 40\n0 20\n');
    const elevations = async (changes: object) => {
      const run = await runJob({ method: 'topography', model: job.model, ...changes }, folder);
      const rows = readFileSync(join(run.out, 'surface.csv'), 'utf8').trim().split('\n').slice(1);
      return { run, values: [15, 30, 45].map((ix) => Number(rows[ix].split(',')[1])) };
    };
    const fromTable = await elevations({ surface: 'ground.txt' });
    expect(fromTable.values).toEqual([50, 80, 60]);
    const shots = join(out, 'shots.sgy');
    expect((await elevations({ surface: { from: 'stations', raise: 5 }, shots })).values).toEqual([
      55, 85, 65,
    ]);
    const model = join(fromTable.run.out, 'physical.sgy');
    expect((await elevations({ surface: { from: 'model' }, model })).values).toEqual([55, 85, 65]);
  }, 120_000);

  test.each([
    [
      surface([0, 20], [400, 30]),
      /surface: The surface runs from x = 0 to 400 m, and the model from 0 to 600 m.*surface.extend/,
    ],
    [surface([0, 900], [600, 950]), /lies at z = -950 to -900 m.*model.origin.z/],
    [
      surface([0, 90], [290, 90], [300, -200], [600, -200]),
      /slopes at 86° at x = (290|300) m.*surface.smoothing/,
    ],
    [{ top: 'free' }, /Shot 1 \(x = 200 m\) lies on the free surface.*surface.raise/],
    [
      { survey: { ...job.survey, sources: { x: 200, depth: -25 } } },
      /Shot 1 \(x = 200 m\) is in the air, 25 m above.*surface.raise/,
    ],
    [{ surface: { from: 'stations' } }, /reads no station elevations/],
    [{ surface: { from: 'model' } }, /air from top to bottom at x = 0 m/],
    [{ top: 'rigid' }, /rigid top cannot be combined with a surface/],
    [{ density: -1 }, /density is -1 at x = 0 m/],
    [{ anisotropy: { epsilon: 20, delta: 0 } }, /anisotropy.epsilon: .*not percentages/],
    [{ anisotropy: { epsilon: 0.1, delta: 0.2 } }, /anisotropy.delta: .*limitDelta/],
    [{ anisotropy: { epsilon: 0.1, delta: 0 }, density: 2000 }, /constant density/],
    [{ attenuation: { q: 0.02 } }, /attenuation.q: .*Give Q, not 1 \/ Q/],
  ])('is refused with %j', async (changes, message) => {
    expect(await refusal({ ...job, ...changes })).toMatch(message);
  });
});
