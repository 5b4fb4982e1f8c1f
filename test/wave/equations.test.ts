/** What every medium must satisfy, on models that are far rougher than real ones. */
import { describe, expect, test } from 'vitest';
import { timeAxis } from '../../core/data/grid';
import { dot } from '../../core/data/statistics';
import { ricker } from '../../core/data/wavelet';
import { seededRandom } from '../../core/numerics/random';
import { openDevice } from '../../core/stencil/device';
import type { Medium } from '../../core/wave/medium';
import { buoyancyAt } from '../../core/wave/medium';
import { modellingTiming, modelShot, openShot } from '../../core/wave/shot';
import { downloadSignals } from '../../core/wave/signals';
import { transposedMatrix } from '../../core/wave/time-transfer';
import { modelOf, relativeError, testDevice } from '../support/waves';
import { peaksOverTime, record, schemeFor } from './shots';

const single = await testDevice();
const double = await openDevice({ backend: 'wasm', precision: 'f64' });
const random = seededRandom(2);
const grid = (value: (x: number, z: number) => number) => modelOf(40, 30, 10, 8, value);

const velocity = grid((x, z) => 2000 + z + 500 * Math.sin(x / 70) * Math.cos(z / 45) + (z > 150 ? 600 : 0));
const density = grid(() => (random.uniform() < 0.5 ? 1000 : 3000));
const ground = Float64Array.from({ length: 40 }, (_, i) => 8 * Math.round(2 * random.uniform()) + i);
const topography = { ground, grid: 'mapped' } as const;
const anisotropy = {
  epsilon: grid((x) => (x > 100 ? 0.3 : 0)),
  delta: grid((x, z) => (x > 100 && z > 100 ? -0.1 : 0)),
  tilt: grid((x, z) => (x + z > 350 ? 60 : x > 200 ? -45 : 180 * random.uniform())),
};
const attenuation: Medium['attenuation'] = {
  quality: grid((x) => (x < 200 ? 8 : 1e4)),
  frequency: 15,
  band: [4, 41],
};

const MEDIA: Record<string, Medium> = {
  'an absorbing top': { velocity, top: 'absorbing' },
  'a free top': { velocity, top: 'free' },
  'density and a rigid top': { velocity, density, top: 'rigid' },
  'a mapped, absorbing top': { velocity, topography, top: 'absorbing' },
  'density under a mapped, free top': { velocity, density, topography, top: 'free' },
  'a staircase': { velocity, topography: { ground, grid: 'staircase' }, top: 'free' },
  'tilt, Q and a mapped, free top': { velocity, anisotropy, attenuation, topography, top: 'free' },
};
const [a, b] = [
  { x: 0, z: 21.5 },
  { x: 333.3, z: 208 },
];

describe.each(Object.entries(MEDIA))('with %s', (_, medium) => {
  test('running backwards is the exact adjoint', () => {
    const time = timeAxis(60, 0.004);
    const scheme = schemeFor(medium);
    const { clock, sampling } = modellingTiming(ricker(15, 0.1), time, scheme.timeStep);
    const spread = { id: 1, source: a, receivers: [b, { x: 212, z: 43 }, { x: 390, z: 100 }] };
    const options = { medium, scheme, spread, everywhere: true };
    const signal = Float64Array.from({ length: clock.count }, random.normal);
    const traces = Float64Array.from({ length: 3 * time.count }, random.normal);
    const forward = modelShot(double, options, { clock, sampling, source: signal });
    const adjoint = double.scoped(() => {
      const shot = openShot(double, { ...options, clock });
      const field = shot.receiverField(shot.signalsOf(traces, transposedMatrix(sampling)));
      const atSource = double.field(clock.count, 1);
      field.run([shot.propagator.receivers([a]).record(atSource, field.pressure)]);
      return downloadSignals(double, atSource, 1);
    });
    const ratio = dot(forward, traces) / (buoyancyAt(medium, a) * dot(signal, adjoint));
    expect(Math.abs(ratio - 1)).toBeLessThan(1e-10);
  });

  test('nothing grows at the largest time step allowed', () => {
    const [early, late] = peaksOverTime(single, medium, b, { steps: 3000 });
    expect(late).toBeLessThan(Math.max(1.5 * early, 1e-6));
    expect(late).toBeLessThan(0.01);
  });

  test('both back ends agree', () => {
    const [one, other] = [single, double].map((device) => record(device, medium, a, [b], { duration: 0.35 }));
    expect(relativeError(one.traces, other.traces)).toBeLessThan(1e-4);
  });
});

test.each(['an absorbing top', 'a free top'])('with %s, source and receiver can swap places', (name) => {
  const [there, back] = [
    [a, b],
    [b, a],
  ].map(([from, to]) => record(double, MEDIA[name], from, [to], { everywhere: true, duration: 0.4 }));
  expect(relativeError(there.traces, back.traces)).toBeLessThan(1e-10);
});

test('the absorbing layer stays quiet for 50,000 steps', () => {
  expect(peaksOverTime(single, MEDIA['an absorbing top'], b, { steps: 50_000, parts: 1 })[0]).toBeLessThan(
    1e-6,
  );
});
