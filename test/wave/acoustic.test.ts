import { describe, expect, test } from 'vitest';
import { largestMagnitude } from '../../core/data/statistics';
import type { Medium } from '../../core/wave/medium';
import { analyticTrace, modelOf, relativeError, testDevice } from '../support/waves';
import { record } from './shots';

const single = await testDevice();

const uniform = (nx: number, nz: number, dx = 10, dz = 10, top: Medium['top'] = 'absorbing'): Medium => ({
  velocity: modelOf(nx, nz, dx, dz, () => 2000),
  top,
});
describe('a homogeneous trace matches the analytic solution, amplitude included', () => {
  const source = { x: 203.7, z: 311.2 };
  const receiver = { x: 951.3, z: 644.9 };
  test.each([
    [8, 10, 10],
    [16, 10, 10],
    [6, 8, 5],
    [4, 5, 5],
    [2, 1.25, 1.25],
  ])('at order %i on cells of %d by %d m', (order, dx, dz) => {
    const { times, traces } = record(single, uniform(1000 / dx, 800 / dz, dx, dz), source, [receiver], {
      order,
    });
    expect(relativeError(traces, analyticTrace(source, receiver, 2000, 15, 0.1, times))).toBeLessThan(
      order > 2 ? 0.01 : 0.02,
    );
  });

  test('under a free surface, as the source minus its mirror image', () => {
    const [shallow, far] = [
      { x: 203.7, z: 13 },
      { x: 700, z: 226 },
    ];
    const { times, traces } = record(single, uniform(100, 60, 10, 10, 'free'), shallow, [far]);
    const [direct, ghost] = [13, -13].map((z) => analyticTrace({ ...shallow, z }, far, 2000, 15, 0.1, times));
    expect(
      relativeError(
        traces,
        direct.map((value, i) => value - ghost[i]),
      ),
    ).toBeLessThan(0.01);
  });
});

test.each([2, 4, 8, 16])('edges reflect under a thousandth at order %i, head-on and at corners', (order) => {
  const around = (x: number) =>
    [-250, 250].flatMap((d) => [
      { x: x + d, z: x },
      { x, z: x + d },
      { x: x + d, z: x + d },
    ]);
  const [small, large] = [300, 1200].map((x) => {
    const medium = uniform(x / 5 + 1, x / 5 + 1);
    return record(single, medium, { x, z: x }, around(x), { order, everywhere: x === 300 }).traces;
  });
  expect(largestMagnitude(small.map((value, i) => value - large[i]))).toBeLessThan(
    1e-3 * largestMagnitude(large),
  );
});

test('skipping the nodes that cannot matter leaves the traces as they were', () => {
  const velocity = modelOf(400, 200, 10, 10, (x, z) => (Math.abs(z - 0.2 * x - 300) < 40 ? 5000 : 1600 + z));
  const receivers = Array.from({ length: 30 }, (_, i) => ({ x: 900 + 55 * i, z: 20 }));
  const [skipped, whole] = [false, true].map(
    (everywhere) =>
      record(single, { velocity, top: 'absorbing' }, { x: 1000, z: 15 }, receivers, {
        everywhere,
        duration: 1.2,
      }).traces,
  );
  expect(relativeError(skipped, whole)).toBeLessThan(1e-4);
});

test('a run stops when the field becomes non-finite', () => {
  expect(() =>
    record(single, uniform(50, 50), { x: 200, z: 200 }, [{ x: 300, z: 200 }], { share: 1.3, duration: 4 }),
  ).toThrow(/non-finite by step \d{3}, .* smaller timeStep/);
});

test.each([undefined, 1800])(
  'a rigid top adds the mirror image, for stations on it too (density %s)',
  (density) => {
    const medium = {
      ...uniform(80, 40, 10, 10, 'rigid'),
      density: density ? modelOf(80, 40, 10, 10, () => density) : undefined,
    };
    for (const [depth, receiver] of [
      [0, { x: 700, z: 17 }],
      [13, { x: 600, z: 0 }],
    ] as const) {
      const { times, traces } = record(single, medium, { x: 203.7, z: depth }, [receiver]);
      const [direct, ghost] = [depth, -depth].map((z) =>
        analyticTrace({ x: 203.7, z }, receiver, 2000, 15, 0.1, times),
      );
      expect(
        relativeError(
          traces,
          direct.map((value, i) => value + ghost[i]),
        ),
      ).toBeLessThan(0.01);
    }
  },
);

test('a density contrast alone reflects as an image source of (ρ₂ − ρ₁) / (ρ₂ + ρ₁), at every angle', () => {
  const medium = {
    ...uniform(160, 80, 5, 5),
    density: modelOf(160, 80, 5, 5, (_, z) => (z < 302.5 ? 1000 : 2500)),
  };
  const source = { x: 100, z: 100 };
  const r = 1500 / 3500;
  for (const receiver of [
    { x: 150, z: 50 },
    { x: 750, z: 150 },
    { x: 400, z: 380 },
  ]) {
    const { times, traces } = record(single, medium, source, [receiver], { duration: 0.6 });
    const [direct, image] = [100, 505].map((z) =>
      analyticTrace({ x: 100, z }, receiver, 2000, 15, 0.1, times),
    );
    const exact = direct.map((value, i) => (receiver.z < 300 ? value + r * image[i] : (1 + r) * value));
    expect(relativeError(traces, exact)).toBeLessThan(0.01);
  }
});
