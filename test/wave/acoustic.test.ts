import { describe, expect, test } from 'vitest';
import type { Point } from '../../core/data/grid';
import { coordinates, timeAxis } from '../../core/data/grid';
import { dot, largestMagnitude } from '../../core/data/statistics';
import { ricker } from '../../core/data/wavelet';
import { seededRandom } from '../../core/numerics/random';
import type { Device } from '../../core/stencil/device';
import { openDevice } from '../../core/stencil/device';
import type { Medium } from '../../core/wave/medium';
import { stabilityLimit } from '../../core/wave/stability';
import { modellingTiming, modelShot, openShot } from '../../core/wave/shot';
import { downloadSignals } from '../../core/wave/signals';
import { solverWavelet, transposedMatrix } from '../../core/wave/time-transfer';
import { analyticTrace, modelOf, relativeError, schemeOf, testDevice } from '../support/waves';

const single = await testDevice();
const double = await testDevice('f64');
const wavelet = ricker(15, 0.1);

function record(device: Device, medium: Medium, source: Point, receivers: Point[], options = {}) {
  const { order, duration, everywhere, share } = {
    order: 8,
    duration: 0.8,
    everywhere: false,
    share: 0.9,
    ...options,
  };
  const time = timeAxis(duration / 0.002 + 1, 0.002);
  const scheme = schemeOf(
    order,
    share * stabilityLimit(medium, order),
    largestMagnitude(medium.velocity.values),
    15,
  );
  const spread = { id: 1, source, receivers };
  const timing = modellingTiming(wavelet, time, scheme.timeStep);
  return {
    times: coordinates(time),
    traces: modelShot(device, { medium, scheme, spread, everywhere }, timing),
  };
}

const uniform = (nx: number, nz: number, dx = 10, dz = 10, top: Medium['top'] = 'absorbing'): Medium => ({
  velocity: modelOf(nx, nz, dx, dz, () => 2000),
  top,
});
const rough = (top: Medium['top']): Medium => ({
  velocity: modelOf(
    90,
    70,
    10,
    8,
    (x, z) => 2000 + z + 500 * Math.sin(x / 70) * Math.cos(z / 45) + (z > 300 ? 600 : 0),
  ),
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

describe.each(['absorbing', 'free'] as const)('with an %s top', (top) => {
  const medium = rough(top);
  const [a, b] = [
    { x: 0, z: 11.5 },
    { x: 733.3, z: 548 },
  ];

  test('source and receiver can swap places', () => {
    const [there, back] = [
      [a, b],
      [b, a],
    ].map(([from, to]) => record(double, medium, from, [to], { everywhere: true }));
    expect(relativeError(there.traces, back.traces)).toBeLessThan(1e-10);
  });

  test('running backwards is the exact adjoint', () => {
    const time = timeAxis(200, 0.004);
    const scheme = schemeOf(8, 0.001, 3600, 15);
    const { clock, sampling } = modellingTiming(wavelet, time, scheme.timeStep);
    const spread = { id: 1, source: a, receivers: [b, { x: 412, z: 3 }, { x: 890, z: 100 }] };
    const random = seededRandom(2);
    const signal = Float64Array.from({ length: clock.count }, random.normal);
    const traces = Float64Array.from({ length: 3 * time.count }, random.normal);
    const forward = modelShot(
      double,
      { medium, scheme, spread, everywhere: true },
      { clock, sampling, source: signal },
    );
    const adjoint = double.scoped(() => {
      const shot = openShot(double, { medium, scheme, clock, spread, everywhere: true });
      const field = shot.receiverField(shot.signalsOf(traces, transposedMatrix(sampling)));
      const atSource = double.field(clock.count, 1);
      field.run([shot.propagator.receivers([a]).record(atSource, field.pressure)]);
      return downloadSignals(double, atSource, 1);
    });
    expect(Math.abs(dot(forward, traces) / dot(signal, adjoint) - 1)).toBeLessThan(1e-10);
  });

  test('nothing grows in 50,000 steps at the largest time step allowed', () => {
    const scheme = schemeOf(8, 0.98 * stabilityLimit(medium, 8), 3600, 15);
    const clock = { ...timeAxis(50_000, scheme.timeStep), anchor: 0.1 };
    const signal = single.scoped(() => {
      const shot = openShot(single, {
        medium,
        scheme,
        clock,
        spread: { id: 1, source: a, receivers: [b] },
        everywhere: true,
      });
      const field = shot.sourceField(solverWavelet(wavelet, clock));
      const recorded = single.field(clock.count, 1);
      field.run([shot.propagator.receivers([b]).record(recorded, field.pressure)]);
      return downloadSignals(single, recorded, 1);
    });
    expect(largestMagnitude(signal.subarray(-5000))).toBeLessThan(1e-5 * largestMagnitude(signal));
  });

  test('both back ends agree', async () => {
    const wasm = await openDevice({ backend: 'wasm' });
    expect(
      relativeError(record(wasm, medium, a, [b]).traces, record(single, medium, a, [b]).traces),
    ).toBeLessThan(1e-4);
  });
});

test('edges reflect under 0.1% at normal incidence', () => {
  const around = (x: number) =>
    [-250, 250].flatMap((d) => [
      { x: x + d, z: x },
      { x, z: x + d },
    ]);
  const small = record(single, uniform(61, 61), { x: 300, z: 300 }, around(300), { everywhere: true }).traces;
  const large = record(single, uniform(241, 241), { x: 1200, z: 1200 }, around(1200)).traces;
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
