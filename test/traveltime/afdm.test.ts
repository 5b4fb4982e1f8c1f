import { expect, test } from 'vitest';
import { largestMagnitude } from '../../core/data/statistics';
import { afdmTimes } from '../../core/traveltime/afdm';
import { modelOf } from '../support/waves';

function errors(
  times: Float64Array,
  nz: number,
  h: number,
  exact: (x: number, z: number) => number,
  relative = false,
) {
  return largestMagnitude(
    times.map((time, i) => {
      const truth = exact(Math.floor(i / nz) * h, (i % nz) * h);
      return (time - truth) / (relative && truth ? truth : 1);
    }),
  );
}

test("the paper's homogeneous case is within its 1.5e-4 %", () => {
  const times = afdmTimes(
    modelOf(60, 60, 10, 10, () => 2500),
    { x: 300, z: 300 },
  );
  expect(errors(times, 60, 10, (x, z) => 4e-4 * Math.hypot(x - 300, z - 300), true)).toBeLessThan(1.5e-6);
});

test.each([1000, 1004.3])('in v = 1500 + z, from x = %d m, times at 10 m are within 1.2 ms', (sx) => {
  const times = afdmTimes(
    modelOf(201, 201, 10, 10, (_, z) => 1500 + z),
    { x: sx, z: 0 },
  );
  const exact = (x: number, z: number) => Math.acosh(1 + ((x - sx) ** 2 + z ** 2) / (2 * 1500 * (1500 + z)));
  expect(errors(times, 201, 10, exact)).toBeLessThan(1.2e-3);
});

test('a head wave overtakes the direct wave', () => {
  const times = afdmTimes(
    modelOf(401, 41, 5, 5, (_, z) => (z < 97 ? 1000 : 3000)),
    { x: 0, z: 0 },
  );
  expect(times[400 * 41]).toBeCloseTo(2000 / 3000 + 2 * 97.5 * Math.sqrt(1e-6 - 1e-6 / 9), 2);
});
