import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { depthAxis, distanceAxis, gridFrom, valueAt } from '../../core/data/grid';
import { sceneFromText } from '../../core/data/scene';
import { writeGrid } from '../../core/formats/write';
import { refusal, runJob } from '../support/jobs';
import { scratchFolder } from '../support/scratch';
import { olivineTime } from './olivine';

const uniform = (value: number, count = 41, step = 25) => ({
  value,
  nx: count,
  nz: count,
  dx: step,
  dz: step,
});

/** Writes a model on the grid of `uniform`, and returns its path. */
function modelFile(valueOf: (x: number, z: number) => number) {
  const path = join(scratchFolder(), 'model.rsf');
  writeGrid(path, gridFrom({ x: distanceAxis(41, 25), z: depthAxis(41, 25) }, valueOf), 'Model');
  return path;
}

const spot = (there: number, elsewhere: number) =>
  modelFile((x, z) => (x === 300 && z === 150 ? there : elsewhere));
const rowsOf = ({ out }: { out: string }, file: string) =>
  readFileSync(join(out, file), 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((row) => row.split(','));

describe('tti-traveltime', () => {
  const job = { method: 'tti-traveltime', sources: { x: 0, depth: 0 }, rays: 2 };

  it('finds the tabulated times of mica from its stiffnesses, along its axis and at 45°', async () => {
    const stiffness = { c33: uniform(54.9), c11: 178, c13: 14.5, c44: 12.2, density: 2790 };
    const tilt = (Math.atan2(600, 800) * 180) / Math.PI;
    const run = await runJob({
      ...job,
      stiffness,
      tilt,
      sources: { x: 100, depth: 100 },
      receivers: { x: [700, 800], depth: [900, 200] },
    });
    const [along, between] = rowsOf(run, 'arrivals.csv').map((row) => Number(row.at(-1)));
    expect(along).toBeCloseTo(0.225432, 3);
    expect(between).toBeCloseTo(0.21141 * Math.SQRT1_2, 3);
    expect(run.metrics.anellipticity[1]).toBeCloseTo(0.655168 - 0.084831, 3);
  });

  it('solves in a tilted section of orthorhombic olivine, and less well in its projections', async () => {
    const others = { c22: 197.6, c12: 66.4, c23: 75.6, c55: 78.7, c66: 79 };
    const stiffness = { c33: uniform(235.1, 15, 50), c11: 323.7, c13: 71.6, c44: 64.6, density: 3311 };
    const receivers = { x: [700, 700, 300], depth: [100, 500, 700] };
    const [sine, cosine] = [0.5, Math.sqrt(0.75)];
    const worstIn = async (projection: string) => {
      const changes = { stiffness: { ...stiffness, others: { ...others, projection } }, tilt: 30, receivers };
      // The plain iterative scheme is exact in uniform elliptic rock, which leaves only the error of the passes.
      const scheme = { solver: 'iterative', secondOrder: false, multiscale: false };
      const run = await runJob({ ...job, ...changes, ...scheme });
      expect(run.metrics.failures).toBe(0);
      const errors = rowsOf(run, 'arrivals.csv').map((row) => {
        const [x, z] = [Number(row[2]) / 1000, -Number(row[3]) / 1000];
        return Math.abs(Number(row[4]) / olivineTime([x * cosine - z * sine, 0, x * sine + z * cosine]) - 1);
      });
      return Math.max(...errors);
    };
    expect(await worstIn('none')).toBeLessThan(5e-4);
    expect(await worstIn('tti')).toSatisfy((error: number) => error > 0.005 && error < 0.05);

    const withOthers = (changes: object) => ({
      ...job,
      stiffness: { ...stiffness, others: { ...others, ...changes } },
    });
    expect(await refusal(withOthers({ c12: 300 }))).toMatch(/matrix is positive at x = 0 m, z = 0 m/);
    expect(await refusal(withOthers({ c16: 5 }))).toMatch(/With c16 waves leave the section/);
  });

  it('goes round a valley, and leaves the air empty', async () => {
    const surface = {
      points: [
        [0, 0],
        [500, -300],
        [1000, 0],
      ],
    };
    const run = await runJob({
      ...job,
      model: uniform(2000),
      epsilon: 0.3,
      delta: 0.3,
      surface,
      receivers: { x: 1000, depth: 0 },
    });
    const leg = Math.hypot(500 / Math.sqrt(1.6), 300) / 2000;
    expect(Number(rowsOf(run, 'arrivals.csv')[0].at(-1)) / (2 * leg)).toBeCloseTo(1, 1.7);
    expect(valueAt(run.grid('traveltime-1'), 200, 800)).toBeCloseTo(
      Math.hypot(200 / Math.sqrt(1.6), 800) / 2000,
      3,
    );
    expect(valueAt(run.grid('traveltime-1'), 500, 100)).toBeNaN();
  });

  it('refuses rock that cannot be, by its place', async () => {
    expect(await refusal({ ...job, model: uniform(3000), delta: spot(-0.6, 0.1) })).toMatch(
      /δ = -0.6 break .* at x = 300 m, z = 150 m \(1 of 1681/,
    );
    const stiffness = { c33: uniform(30), c11: 40, c13: spot(50, 10), c44: 8, density: 2400 };
    expect(await refusal({ ...job, stiffness })).toMatch(
      /40, 50, 30, 8 GPa break the condition c13² ≤ c11 c33 at x = 300 m/,
    );
    expect(await refusal({ ...job, stiffness: { ...stiffness, density: 2.4 } })).toMatch(
      /density is at most 2.4. Give it in kg/,
    );
    expect(await refusal({ ...job, model: uniform(3000, 21), epsilon: spot(0, 0) })).toMatch(
      /^epsilon: .*41 × 41 .*21 × 21/,
    );
  });
});

describe('the methods with loss', () => {
  const lossy = { model: modelFile((_, z) => 1500 + z), q: modelFile((x) => 30 + x / 20) };

  it('agree with each other in isotropic rock', async () => {
    const station = { x: 300, depth: 200 };
    const weak = await runJob({
      method: 'attenuating-traveltime',
      ...lossy,
      sources: station,
      receivers: { x: 900, depth: 800 },
    });
    const exact = await runJob({
      method: 'complex-traveltime',
      ...lossy,
      source: station,
      march: 'wavefronts',
      rays: 180,
    });
    const [time, absorption] = rowsOf(weak, 'complex-times.csv')[0].slice(-2).map(Number);
    expect(time / valueAt(exact.grid('traveltime'), 900, 800)).toBeCloseTo(1, 2);
    expect(absorption / valueAt(exact.grid('absorption'), 900, 800)).toBeCloseTo(1, 1.5);
    expect(valueAt(exact.grid('envelope'), 900, 800)).toBeCloseTo(
      10 ** (-valueAt(weak.grid('loss-1'), 900, 800) / 20),
      1.5,
    );
  });

  it('march upwards from times that the user gives', async () => {
    const times = join(scratchFolder(), 'start.csv');
    writeFileSync(
      times,
      Array.from({ length: 41 }, (_, i) => `${25 * i},${(25 * i * 0.6) / 2000},0`).join('\n'),
    );
    const run = await runJob({
      method: 'complex-traveltime',
      model: uniform(2000),
      source: { x: 0, depth: 1000 },
      start: { depth: 800, times },
    });
    expect(valueAt(run.grid('traveltime'), 500, 300)).toBeCloseTo((0.6 * 500 + 0.8 * 500) / 2000, 6);
  });

  it('refuse a Q that is not positive, by its place', async () => {
    const job = { model: uniform(2000), q: spot(0, 50) };
    const place = /^q: Q is 0 at x = 300 m, z = 150 m/;
    expect(await refusal({ method: 'attenuating-traveltime', ...job, sources: { x: 0, depth: 0 } })).toMatch(
      place,
    );
    expect(await refusal({ method: 'complex-traveltime', ...job, source: { x: 0, depth: 0 } })).toMatch(
      place,
    );
  });
});

describe('hankel-green', () => {
  const job = {
    method: 'hankel-green',
    // It is level at the edges, where the direct solve's layers begin.
    model: modelFile((x, z) => 1200 + 300 * Math.exp(-((x - 520) ** 2 + (z - 500) ** 2) / 260 ** 2)),
    source: { x: 480, depth: 430 },
    frequencies: 4,
  };

  it('is nearer a direct solve with two terms than with one', async () => {
    const { metrics } = await runJob({ ...job, tensor: { xx: 1.5, xz: 0.3 }, compare: true });
    expect(metrics.misfits[0].oneTerm).toBeLessThan(0.03);
    expect(metrics.misfits[0].twoTerms).toBeLessThan(metrics.misfits[0].oneTerm);
  });

  it('refuses a tensor that is not positive definite', async () => {
    expect(await refusal({ ...job, tensor: { xz: spot(2, 0) } })).toMatch(
      /determinant is -3 .* at x = 300 m, z = 150 m/,
    );
  });
});

describe('wavefronts', () => {
  const job = {
    method: 'wavefronts',
    model: uniform(1500),
    source: { x: 100, depth: 60 },
    duration: 0.6,
    timeStep: 0.01,
    frames: 6,
  };

  it('finds each image source of a channel once, in a current, even on the boundary', async () => {
    const fans = { azimuths: { from: -10, to: 10, count: 5 }, dips: { from: -40, to: 40, count: 41 } };
    const run = await runJob({
      ...job,
      ...fans,
      top: 0,
      bottom: 200,
      flow: { x: 100 },
      receivers: { x: 800, y: [0, 30], depth: [130, 0] },
    });
    const timeFrom = (y: number, z: number) =>
      (Math.sqrt(700 ** 2 * 1500 ** 2 + (y * y + z * z) * (1500 ** 2 - 100 ** 2)) - 700 * 100) /
      (1500 ** 2 - 100 ** 2);
    const images = { '': 60, T: -60, B: 340, TB: 460, BT: -340 };
    const rows = rowsOf(run, 'arrivals.csv');
    expect(rows.filter(([receiver]) => receiver === '1').map((row) => row.at(-1))).toEqual([
      '',
      'T',
      'B',
      'TB',
      'BT',
    ]);
    expect(
      rows
        .filter(([receiver]) => receiver === '2')
        .map((row) => row.at(-1))
        .sort(),
    ).toEqual(expect.arrayContaining(['', 'B', 'BT', 'T']));
    for (const row of rows) {
      const image = images[row.at(-1) as keyof typeof images] ?? -460;
      expect(Number(row[4])).toBeCloseTo(timeFrom(Number(row[2]), Number(row[3]) - image), 6);
    }
    expect(sceneFromText(readFileSync(join(run.out, 'wavefronts.json'), 'utf8')).frames).toHaveLength(7);
  });

  it('refuses supersonic flow, by its place', async () => {
    expect(await refusal({ ...job, flow: { x: 900, y: spot(1300, 0) } })).toMatch(
      /supersonic: 1581 m\/s.* at x = 300 m, z = 150 m/,
    );
    expect(await refusal({ ...job, top: 100 })).toMatch(/z = 60 m lies beyond the top reflector/);
  });
});

describe('front-evolution', () => {
  const job = { method: 'front-evolution', speed: 100, duration: 2, frames: 2 };

  it('grows a layer out of a model and takes it back', async () => {
    const body = { model: modelFile((_, z) => (z >= 500 ? 4500 : 2000 + z)), atLeast: 4000 };
    const run = await runJob({
      ...job,
      body,
      duration: 2.9,
      changes: [
        {
          speed: -200,
          factors: [
            [2.05, 0],
            [2.06, 1],
          ],
        },
      ],
    });
    expect(valueAt(run.grid('first-crossing'), 500, 400)).toBeCloseTo(1, 5);
    expect([300, 425].map((z) => valueAt(run.grid('model'), 500, z))).toEqual([2300, 4500]);
    expect(run.metrics.mostCrossings).toBe(2);
  });

  it('refuses a body with no edge', async () => {
    expect(await refusal({ ...job, body: { model: spot(1, 2), atLeast: 3 } })).toMatch(
      /holds no node.*run from 1 to 2/,
    );
    expect(
      await refusal({
        ...job,
        speed: uniform(1),
        body: {
          points: [
            [-9, -9],
            [5000, -9],
            [-9, 5000],
          ],
        },
      }),
    ).toMatch(/holds every node/);
  });
});
