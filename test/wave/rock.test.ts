import { expect, test } from 'vitest';
import { coordinate } from '../../core/data/grid';
import { firstArrivals } from '../../core/imaging/first-arrivals';
import { modelOf, relativeError, testDevice } from '../support/waves';
import { constantQErrors, ttiArrivalError, ttiTime } from './rock-checks';
import { record } from './shots';

const device = await testDevice();

test.each([0, 35])('waves arrive at the analytic times in rock tilted by %d°', (tilt) => {
  expect(ttiArrivalError(device, tilt)).toBeLessThan(0.003);
});

test('a tilt without anisotropy changes nothing', () => {
  const grid = (value: (x: number, z: number) => number) => modelOf(60, 40, 10, 10, value);
  const anisotropy = { epsilon: grid(() => 0), delta: grid(() => 0), tilt: grid((x, z) => (x * z) / 1000) };
  const [plain, tilted] = [undefined, anisotropy].map((rock) =>
    record(
      device,
      { velocity: grid((_, z) => 2000 + z), anisotropy: rock, top: 'absorbing' },
      { x: 100, z: 50 },
      [{ x: 500, z: 300 }],
      { duration: 0.5 },
    ),
  );
  expect(relativeError(tilted.traces, plain.traces)).toBeLessThan(1e-3);
});

test('the first arrivals of imaging follow tilted rock, under a slope too', () => {
  const filled = (value: number) => modelOf(100, 70, 10, 10, () => value);
  const ground = Float64Array.from({ length: 100 }, (_, i) => 3 * i);
  const anisotropy = { epsilon: filled(0.25), delta: filled(0.05), tilt: filled(35) };
  const velocity = filled(2000);
  const medium = { velocity, anisotropy, top: 'free', topography: { ground, grid: 'mapped' } } as const;
  const times = firstArrivals(medium, { x: 500, z: 170 }, 0);
  for (const [ix, iz] of [
    [5, 5],
    [10, 60],
    [50, 65],
    [90, 60],
    [95, 5],
  ]) {
    const exact = ttiTime(10 * ix - 500, ground[ix] + coordinate(velocity.z, iz) - 170, { tilt: 35 });
    expect(Math.abs(times[ix * 70 + iz] - exact)).toBeLessThan(0.003);
  }
});

test.each([20, 100])('spectra decay and disperse as a constant Q of %d makes them', (quality) => {
  const errors = constantQErrors(device, quality);
  expect(errors.quality).toBeLessThan(0.04);
  expect(errors.velocity).toBeLessThan(0.002);
});
