import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { depthAxis, distanceAxis } from '../../core/data/grid';
import type { FramesOutput } from '../../core/data/outputs';
import { VELOCITY } from '../../core/data/outputs';
import { extent } from '../../core/data/statistics';
import { crosslineAxis, volumeFrom } from '../../core/data/volume';
import { segyVolume } from '../../core/formats/segy/write-volume';
import { writeAtomically } from '../../core/system/files';
import { readVolume } from '../../core/formats/volume-source';
import { receiverAreas } from '../../core/imaging/receiver-patch';
import { runInMemory, shotsFile } from '../inversion/in-memory';
import { refusal, runJob } from '../support/jobs';
import { scratchFolder } from '../support/scratch';

const shape = { x: distanceAxis(25, 25), y: crosslineAxis(27, 25, 1000), z: depthAxis(21, 20) };

function volumeFile(velocity: (x: number, y: number, z: number) => number): string {
  const path = join(scratchFolder(), 'volume.sgy');
  writeAtomically(path, segyVolume(volumeFrom(shape, velocity), 'Test', VELOCITY));
  return path;
}

describe('a plane that dips along both x and y', async () => {
  const depthAt = (x: number, y: number) => 240 + 0.2 * (x - 300) - 0.15 * (y - 1325);
  const truth = volumeFile(
    (x, y, z) => 2000 + 200 * Math.min(1, Math.max(0, 0.5 + (z - depthAt(x, y)) / 20)),
  );
  const model = volumeFile(() => 2000);
  const common = { wavelet: { frequency: 11 }, absorbingCells: 8, order: 12 };
  const survey = {
    sources: { x: 300, y: 1325, depth: 20 },
    receivers: {
      x: { first: -300, step: 50, count: 13 },
      y: { first: -325, step: 50, count: 14 },
      depth: 20,
      moving: true,
    },
    duration: 0.56,
    sampleInterval: 0.008,
  };
  const shots = await shotsFile({ model: truth, survey, ...common });
  const conditions = ['zlccic', 'snccic', 'eaic', 'seaic', 'lncic', 'elncic'];
  const job = { method: 'rtm', model, shots, directWave: 'subtract', filter: 'none', ...common };
  const { outputs } = await runInMemory({ ...job, conditions });
  const logAt = ({ values }: Pick<FramesOutput, 'values'>, ix: number, iy: number) =>
    values.subarray((iy * 25 + ix) * 21).subarray(6, 21);

  test.each(conditions)('is imaged within a cell by %s', (id) => {
    for (const [ix, iy] of [
      [7, 12],
      [11, 17],
      [13, 11],
    ]) {
      const log = logAt(outputs.get(id) as FramesOutput, ix, iy);
      expect(
        Math.abs(20 * (6 + log.indexOf(extent(log)[1])) - depthAt(25 * ix, 1000 + 25 * iy)),
      ).toBeLessThanOrEqual(20);
    }
  });

  test('has up to twice its reflection coefficient, as a patch of one Fresnel zone gives', () => {
    const peak = extent(logAt(outputs.get('snccic') as FramesOutput, 10, 14))[1];
    expect(peak / (200 / 4200)).toBeGreaterThan(1.4);
    expect(peak / (200 / 4200)).toBeLessThan(2.1);
  });

  test('is written as a 3D SEG-Y volume, with a survey map', async () => {
    const { out } = await runJob(job);
    const image = readVolume(
      { file: join(out, 'snccic.sgy') },
      { folder: out, input: (path) => path, warn: () => undefined },
    );
    expect(image.y).toMatchObject({ count: 27, origin: 1000, step: 25 });
    expect(image.values).toEqual((outputs.get('snccic') as FramesOutput).values);
    expect(existsSync(join(out, 'survey.png'))).toBe(true);
  });

  test('is neared by fwi', async () => {
    const { metrics, outputs: views } = await runInMemory({
      method: 'fwi',
      model,
      shots,
      ...common,
      order: 12,
      stages: [{ iterations: 2 }],
      maxVelocity: 2200,
      frozen: { aroundStations: 60 },
    });
    const update = logAt(views.get('update') as FramesOutput, 10, 14);
    expect(metrics.misfitRatio).toBeLessThan(0.5);
    expect(update.indexOf(extent(update)[1])).toBeGreaterThan(update.indexOf(extent(update)[0]));
  });

  test.each([
    [{ density: 2000 }, /density: The model is 3D, and density works only in 2D/],
    [{ angleGathers: {} }, /angleGathers works only in 2D/],
    [{ conditions: ['pvic'] }, /pvic works only in 2D/],
    [{ timeStep: 0.005 }, /unstable at 2000 m\/s on cells of 25 by 25 by 20 m/],
    [
      { model: { file: model, origin: { y: 1400 } } },
      /Shot 1 \(y = 1325 m\) lies outside the model \(1400 to 2050 m\)/,
    ],
  ])('%j is refused', async (changes, message) => {
    expect(await refusal({ ...job, ...changes })).toMatch(message);
  });

  test('a survey has a y where the model has one, and only there', async () => {
    const { y, ...line } = survey.sources;
    expect(
      await refusal({ method: 'model', model, survey: { ...survey, sources: line }, ...common }),
    ).toMatch(/survey.sources.y: The model is 3D/);
    const section = { value: 2000, nx: 25, nz: 21, dx: 25, dz: 20 };
    expect(await refusal({ method: 'model', model: section, survey, ...common })).toMatch(
      /survey.sources.y: The model is 2D/,
    );
  });
});

test('each receiver of a regular patch stands for its cell', () => {
  const patch = Array.from({ length: 12 }, (_, i) => ({ x: 30 * (i % 4), y: 30 * (i >> 2), z: 0 }));
  expect(receiverAreas(patch, 0, 1)).toEqual(patch.map(() => expect.closeTo(900)));
});
