import { expect, test } from 'vitest';
import { depthAxis, distanceAxis } from '../../core/data/grid';
import { SOLVER_IDS } from '../../core/traveltime/solvers';
import { separation } from '../../core/traveltime/space';
import { timeAt } from '../../core/traveltime/table';
import { firstArrivals, gradientTime, mediumOf, square, worstError } from './media';

const cube = { x: distanceAxis(21, 20), y: distanceAxis(19, 25), z: depthAxis(23, 15) };

test("on the paper's uniform model, AFDM beats the hybrid, which beats Godunov", () => {
  const source = { x: 300, z: 300 };
  const [afdm, hybrid, godunov] = (['afdm', 'hybrid', 'godunov'] as const).map((solver) => {
    const table = firstArrivals(
      mediumOf(square(60, 10), () => 2500),
      source,
      solver,
    );
    return worstError(table, (point) => separation(point, source) / 2500, true);
  });
  expect(afdm).toBeLessThan(1.5e-6);
  expect(hybrid).toBeGreaterThan(1e-5);
  expect(hybrid).toBeLessThan(4.4e-3);
  // At the first diagonal node, (1 + 1/√2) / √2 − 1.
  expect(godunov).toBeCloseTo(Math.SQRT1_2 - 0.5, 10);
});

test('AFDM is exact in a uniform volume', () => {
  const source = { x: 200, y: 225, z: 90 };
  const table = firstArrivals(
    mediumOf(cube, () => 2500),
    source,
    'afdm',
  );
  expect(worstError(table, (point) => separation(point, source) / 2500)).toBeLessThan(1e-8);
});

test.each([
  ['afdm', 1.5e-3],
  ['hybrid', 2e-3],
  ['godunov', 25e-3],
] as const)('%s follows v = 1500 + z in 3D from an off-grid source', (solver, limit) => {
  const source = { x: 207, y: 233, z: 4 };
  const table = firstArrivals(
    mediumOf(cube, ({ z }) => 1500 + z),
    source,
    solver,
  );
  expect(worstError(table, gradientTime(source))).toBeLessThan(limit);
});

test.each(SOLVER_IDS)('%s goes round a valley, and carries a head wave in 3D', (solver) => {
  const valley = mediumOf(square(201, 5), ({ x, z }) => (z < 300 - Math.abs(x - 500) ? NaN : 2000));
  expect(timeAt(firstArrivals(valley, { x: 100, z: 0 }, solver), { x: 900, z: 0 }) / 0.5).toBeCloseTo(1, 1);
  const slab = { x: distanceAxis(121, 5), y: distanceAxis(5, 5), z: depthAxis(16, 5) };
  const layers = mediumOf(slab, ({ z }) => (z < 48 ? 1000 : 3000));
  const time = timeAt(firstArrivals(layers, { x: 0, y: 10, z: 0 }, solver), { x: 600, y: 10, z: 0 });
  expect(Math.abs(time / (0.2 + 95 * Math.sqrt(1e-6 - 1e-6 / 9)) - 1)).toBeLessThan(0.02);
});
