import fc from 'fast-check';
import { expect, test } from 'vitest';
import { depthAxis, distanceAxis } from '../../core/data/grid';
import { fastMarch } from '../../core/traveltime/fast-marching';
import { NodeHeap } from '../../core/traveltime/heap';
import { traceRay } from '../../core/traveltime/rays';
import { separation } from '../../core/traveltime/space';
import { timeAt } from '../../core/traveltime/table';
import { gradientTime, mediumOf, square, worstError } from './media';

const cube = { x: distanceAxis(31, 20), y: distanceAxis(27, 25), z: depthAxis(33, 15) };

test('the heap gives nodes in the order of their last keys', () => {
  const settings = fc.array(fc.tuple(fc.nat(1999), fc.integer()), { maxLength: 3000, size: 'max' });
  const sorts = fc.property(settings, (pairs) => {
    const heap = new NodeHeap(2000);
    for (const [node, key] of pairs) heap.set(node, key);
    const keys = new Map(pairs);
    const popped = Array.from({ length: heap.size }, () => keys.get(heap.pop()));
    expect(popped).toEqual([...keys.values()].sort((a, b) => a - b));
  });
  fc.assert(sorts, { seed: 1, numRuns: 15 });
});

test.each([
  [square(61, 10), { x: 300, z: 300 }],
  [square(61, 10), { x: 304.3, z: 95 }],
  [cube, { x: 207, y: 333, z: 101 }],
])('a uniform medium is exact, case %#', (space, source) => {
  const table = fastMarch(
    mediumOf(space, () => 2500),
    source,
  );
  expect(worstError(table, (point) => separation(point, source) / 2500)).toBeLessThan(1e-10);
});

test.each([
  { x: 1000, z: 0 },
  { x: 1004.3, z: 0 },
  { x: 1004.3, z: 7.1 },
  { x: 995, z: 505 },
])('in v = 1500 + z at 10 m, times from %o are within 0.1 ms', (source) => {
  const table = fastMarch(
    mediumOf(square(201, 10), ({ z }) => 1500 + z),
    source,
  );
  expect(worstError(table, gradientTime(source))).toBeLessThan(1e-4);
  const between = { x: 1503.3, z: 777.7 };
  expect(timeAt(table, between)).toBeCloseTo(gradientTime(source)(between), 4);
});

test('in 3D, second order is within 0.1 ms and better than first', () => {
  const source = { x: 207, y: 333, z: 4 };
  const model = mediumOf(cube, ({ z }) => 1500 + z);
  const [first, second] = ([1, 2] as const).map((order) =>
    worstError(fastMarch(model, source, { order }), gradientTime(source)),
  );
  expect(second).toBeLessThan(Math.min(1e-4, first));
});

test('waves and rays go round a valley, not through its air', () => {
  const model = mediumOf(square(201, 5), ({ x, z }) => (z < 300 - Math.abs(x - 500) ? NaN : 2000));
  const table = fastMarch(model, { x: 100, z: 0 });
  expect(timeAt(table, { x: 900, z: 0 })).toBeCloseTo(0.5, 2);
  expect(timeAt(table, { x: 500, z: 100 })).toBeNaN();
  const { points, arrived } = traceRay(table, { x: 900, z: 0 });
  expect(arrived).toBe(true);
  expect(Math.abs(Math.max(...points.map(({ z }) => z)) - 300)).toBeLessThan(10);
  expect(traceRay(table, { x: 500, z: 100 }).arrived).toBe(false);
  expect(() => fastMarch(model, { x: 500, z: 100 })).toThrow('is in the air');
});

test('rays in a gradient are arcs centred where velocity would vanish', () => {
  const table = fastMarch(
    mediumOf(square(201, 10), ({ z }) => 1500 + z),
    { x: 100, z: 0 },
  );
  const { points, arrived } = traceRay(table, { x: 1900, z: 0 });
  expect(arrived).toBe(true);
  const misses = points.map(({ x, z }) => Math.abs(Math.hypot(x - 1000, z + 1500) - Math.hypot(900, 1500)));
  expect(Math.max(...misses)).toBeLessThan(2);
});
