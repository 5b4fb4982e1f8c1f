import { expect, test } from 'vitest';
import { automaticDamping, dampedSolver, dispersionRatio } from '../../core/traveltime/damped';
import { modelOf } from '../support/waves';
import { bare, exactTime, quarter } from './damped-square';

test.each([
  [10, 8, 115.215],
  [20, 4, 107.604],
])('at s = %dπ on cells of %d m, the time at 200 m is %d ms', (multiple, step, expected) => {
  expect(Math.abs(1000 * quarter(multiple, step).time(200) - expected)).toBeLessThan(0.01);
});

test('lumped mass is early, consistent mass late, and removing the delay leaves the ray time', () => {
  const exact = exactTime(200, 20 * Math.PI);
  expect(quarter(20, 8).time(200)).toBeLessThan(exact);
  expect(quarter(20, 8, { mass: 'consistent' }).time(200)).toBeGreaterThan(exact);
  expect(quarter(20, 4, { removeDelay: true }).time(200)).toBeCloseTo(0.1, 3);
});

test('dispersion at 25 points is that of equation C-3', () => {
  const ratio = (angle: number, domain: 'laplace' | 'frequency') =>
    dispersionRatio({ pointsPerWavelength: 25, angle, mass: 'lumped', domain });
  expect(ratio(0, 'laplace')).toBeCloseTo(1.00263, 5);
  expect(ratio(Math.PI / 4, 'laplace')).toBeCloseTo(1.00396, 4);
  expect(ratio(0, 'frequency')).toBeCloseTo(Math.sin(Math.PI / 25) / (Math.PI / 25), 12);
});

test('a head wave arrives on time, and source and receiver may be swapped', () => {
  const velocity = modelOf(301, 41, 5, 5, (_, z) => (z < 98 ? 4000 : 8000));
  const damping = automaticDamping(velocity);
  const solve = dampedSolver({ velocity }, { ...bare, padding: 15, damping });
  const there = solve({ x: 0, z: 0 }).times[300 * 41 + 2];
  const head = 1500 / 8000 + 185 * Math.sqrt(4000 ** -2 - 8000 ** -2);
  expect(Math.abs(there - head)).toBeLessThan(0.02 * head + 2 / damping);
  expect(solve({ x: 1500, z: 10 }).times[0] / there).toBeCloseTo(1, 9);
});

test('a wave crosses the ground at its speed, and the air at 340 m/s', () => {
  const velocity = modelOf(61, 121, 2, 2, () => 1000);
  const surface = { points: [{ x: 0, z: 60 }] };
  const { times } = dampedSolver(
    { velocity, surface },
    { ...bare, padding: 20, damping: 60, removeDelay: true },
  )({ x: 60, z: 200 });
  const at = (z: number) => times[30 * 121 + z / 2];
  expect(at(100) / 0.1).toBeCloseTo(1, 1);
  expect((at(10) - at(50)) / (40 / 340)).toBeCloseTo(1, 1);
});

test('the wave is followed through 900 e-folds, and beyond underflow it is NaN', () => {
  const velocity = modelOf(2401, 3, 1, 1, () => 1000);
  const { times } = dampedSolver({ velocity }, { ...bare, damping: 500 })({ x: 0, z: 1 });
  // Along a strip the group slowness is 1 / √(1 + (s Δ / 2v)²) of the true one.
  expect(times[3 * 1850]).toBeCloseTo(1.85 / Math.hypot(1, 0.25), 2);
  expect(times[3 * 2400]).toBeNaN();
});
