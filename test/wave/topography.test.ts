import { expect, test } from 'vitest';
import { stabilityLimit } from '../../core/wave/stability';
import { modelOf, relativeError, testDevice } from '../support/waves';
import { record, tiltedPlaneError } from './shots';

const device = await testDevice();

test.each(['free', 'absorbing'] as const)('level ground reproduces the Cartesian solver (%s top)', (top) => {
  const velocity = modelOf(80, 50, 10, 10, (x, z) => 2000 + z + 300 * Math.sin(x / 90));
  const topography = { ground: new Float64Array(80).fill(-120), grid: 'mapped' } as const;
  const [flat, mapped] = [0, -120].map((z) =>
    record(device, { velocity, top, ...(z && { topography }) }, { x: 200, z: z + 23 }, [
      { x: 600, z: z + 17 },
    ]),
  );
  expect(relativeError(mapped.traces, flat.traces)).toBeLessThan(1e-3);
});

test('under a free plane at 20°, traces match the image solution, and far better than a staircase does', () => {
  const mapped = tiltedPlaneError(device, {});
  expect(mapped).toBeLessThan(0.005);
  expect(tiltedPlaneError(device, { grid: 'staircase' })).toBeGreaterThan(10 * mapped);
  expect(tiltedPlaneError(device, { grid: 'staircase' })).toBeLessThan(0.3);
});

test('a sloping absorbing top and bottom reflect nothing', () => {
  expect(tiltedPlaneError(device, { degrees: 35, top: 'absorbing' })).toBeLessThan(0.003);
});

test('the time-step limit under a plane is within 10% of the true one', () => {
  const ground = Float64Array.from({ length: 80 }, (_, i) => 15 * i);
  const medium = {
    velocity: modelOf(80, 60, 10, 10, () => 2000),
    top: 'free',
    topography: { ground, grid: 'mapped' },
  } as const;
  const run = (share: number) =>
    record(device, medium, { x: 400, z: 900 }, [{ x: 500, z: 900 }], {
      share,
      duration: 3,
      everywhere: true,
    });
  expect(stabilityLimit(medium, 8)).toBeLessThan(
    0.8 * stabilityLimit({ ...medium, topography: undefined }, 8),
  );
  expect(() => run(0.99)).not.toThrow();
  expect(() => run(1.1)).toThrow(/non-finite/);
});

test('skipping nodes under hills leaves the traces as they were', () => {
  const ground = Float64Array.from({ length: 250 }, (_, i) => 150 * Math.sin(i / 12));
  const velocity = modelOf(250, 100, 10, 10, (_, z) => 2200 + z);
  const medium = { velocity, top: 'free', topography: { ground, grid: 'mapped' } } as const;
  const station = (ix: number) => ({ x: 10 * ix, z: ground[ix] + 20 });
  const [skipped, whole] = [false, true].map((everywhere) =>
    record(device, medium, station(60), [90, 130, 170].map(station), { everywhere }),
  );
  expect(relativeError(skipped.traces, whole.traces)).toBeLessThan(1e-4);
});
