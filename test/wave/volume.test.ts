import { describe, expect, test } from 'vitest';
import { coordinates, depthAxis, distanceAxis, timeAxis } from '../../core/data/grid';
import type { Station } from '../../core/data/survey';
import { crosslineAxis, volumeFrom } from '../../core/data/volume';
import { ricker, rickerAt } from '../../core/data/wavelet';
import { dot, plusScaled, scaled } from '../../core/numerics/optimise/vectors';
import { openDevice } from '../../core/stencil/device';
import { separation } from '../../core/traveltime/space';
import type { OperatorSettings } from '../../core/wave/born';
import { shotOperator } from '../../core/wave/born';
import { bornTiming } from '../../core/wave/born-timing';
import type { Medium } from '../../core/wave/medium';
import { modellingTiming, modelShot } from '../../core/wave/shot';
import { stabilityLimit } from '../../core/wave/stability';
import { addWindow, windowOf, withinWindow } from '../../core/wave/volume/window';
import { noise } from '../inversion/support';
import { relativeError, testDevice } from '../support/waves';

const wavelet = ricker(12);

describe('in a uniform volume of unequal spacings, between nodes', () => {
  const velocity = volumeFrom(
    { x: distanceAxis(21, 18), y: crosslineAxis(25, 15, -100), z: depthAxis(24, 12) },
    () => 2000,
  );
  const source = { x: 101, y: -23, z: 65 };
  const receivers = [
    { x: 330, y: 0, z: 31 },
    { x: 110, y: 243, z: 60 },
    { x: 289, y: 222, z: 251 },
  ];
  const time = timeAxis(110, 0.004);
  const scheme = { order: 8, timeStep: 0.003, absorbing: { cells: 12, velocity: 2000, frequency: 12 } };
  const green = (from: Station, to: Station, t: number) =>
    rickerAt(12, t - 1 / 12 - separation(from, to) / 2000) / (4 * Math.PI * separation(from, to));

  test.each([
    ['absorbing', 0],
    ['free', -1],
    ['rigid', 1],
  ] as const)('traces under a top that is %s are w(t − r / v) / 4πr and its image', async (top, image) => {
    const traces = modelShot(
      await testDevice(),
      { medium: { velocity, top }, scheme, spread: { id: 1, source, receivers } },
      modellingTiming(wavelet, time, 0.003),
    );
    receivers.forEach((receiver, r) => {
      const exact = coordinates(time).map(
        (t) => green(source, receiver, t) + image * green({ ...source, z: -source.z }, receiver, t),
      );
      expect(relativeError(traces.subarray(r * time.count, (r + 1) * time.count), exact)).toBeLessThan(0.01);
    });
  });
});

describe('in a small varied volume', async () => {
  const shape = { x: distanceAxis(9, 20), y: crosslineAxis(11, 25), z: depthAxis(8, 20) };
  const velocity = volumeFrom(shape, (x, y, z) => 1900 + x - y + 2 * z);
  const medium: Medium = { velocity, top: 'absorbing' };
  const spread = {
    id: 1,
    source: { x: 33, y: 60, z: 45 },
    receivers: [
      { x: 140, y: 213, z: 20 },
      { x: 20, y: 180, z: 111 },
    ],
  };
  const time = timeAxis(30, 0.008);
  const scheme = { order: 4, timeStep: 0.003, absorbing: { cells: 4, velocity: 2400, frequency: 12 } };
  const timing = bornTiming(wavelet, time, 0.003);
  const device = await testDevice('f64');
  const operator = (changes: Partial<OperatorSettings> = {}, on = device) =>
    shotOperator(on, { medium, scheme, timing, everywhere: true, ...changes }, spread);
  const residual = noise(2 * time.count, 1);

  test('Born modelling and its adjoint pass the dot test to 1e-10, through checkpoints', () => {
    const perturbation = noise(velocity.values.length, 2);
    const forward = dot(operator().born(perturbation).scattered, residual);
    expect(
      dot(operator({ history: 0 }).adjoint(() => residual).gradient, perturbation) / forward,
    ).toBeCloseTo(1, 10);
  });

  test('Born modelling is the derivative of modelling', () => {
    const node = (5 * 9 + 4) * 8 + 3;
    const [more, less] = [0.25, -0.25].map((change) =>
      operator({
        medium: {
          ...medium,
          velocity: { ...velocity, values: velocity.values.with(node, velocity.values[node] + change) },
        },
      }).forward(),
    );
    const perturbation = new Float64Array(velocity.values.length).with(node, -2 / velocity.values[node]);
    const { scattered } = operator({ timing: { ...timing, interval: 1 } }).born(perturbation);
    expect(relativeError(scattered, scaled(2, plusScaled(more, -1, less)))).toBeLessThan(1e-6);
  });

  test('WebAssembly gives the same traces', async () => {
    const coarse = { scheme: { ...scheme, order: 2 } };
    const wasm = await openDevice({ backend: 'wasm', precision: 'f64' });
    expect(relativeError(operator(coarse, wasm).forward(), operator(coarse).forward())).toBeLessThan(1e-10);
  });

  test('the stability limit counts all three axes', () => {
    expect(stabilityLimit(medium, 2, 2000)).toBeCloseTo(1 / (2000 * Math.hypot(1 / 20, 1 / 25, 1 / 20)), 9);
  });

  test("a shot's window holds its stations, and goes back where it came from", () => {
    const window = windowOf(velocity, spread, 0);
    expect(window).toEqual({ first: 1, count: 7, sections: { first: 2, count: 8 } });
    const total = new Float32Array(velocity.values.length);
    addWindow(velocity, window, total, withinWindow(velocity, window, velocity.values));
    expect(total).toEqual(
      volumeFrom(shape, (x, y, z) => (x >= 20 && x <= 140 && y >= 50 && y <= 225 ? 1900 + x - y + 2 * z : 0))
        .values,
    );
  });
});
