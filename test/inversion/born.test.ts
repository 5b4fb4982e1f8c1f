import { describe, expect, test } from 'vitest';
import { dot, plusScaled, scaled } from '../../core/numerics/optimise/vectors';
import { openDevice } from '../../core/stencil/device';
import type { OperatorSettings } from '../../core/wave/born';
import { shotOperator } from '../../core/wave/born';
import { bornTiming } from '../../core/wave/born-timing';
import type { Medium } from '../../core/wave/medium';
import { modelOf, relativeError, testDevice } from '../support/waves';
import {
  bumpPerturbation,
  noise,
  NX,
  NZ,
  perturbed,
  schemeOfOrder,
  spread,
  time,
  velocity,
  wavelet,
} from './support';

const device = await testDevice('f64');
const timing = bornTiming(wavelet, time, 0.001);
const density = modelOf(NX, NZ, 10, 10, (x, z) => (z > 150 + 0.2 * x ? 2300 : 1400));
const ground = Float64Array.from({ length: NX }, (_, i) => 30 + 25 * Math.sin(i / 6));
const plain: Medium = { velocity, top: 'absorbing' };
const MEDIA: [string, Medium, number][] = [
  ['constant density', plain, 8],
  ['a free surface at order 12', { velocity, top: 'free' }, 12],
  ['a rigid top', { velocity, top: 'rigid' }, 4],
  ['variable density', { ...plain, density }, 8],
  ['variable density under a free surface', { velocity, top: 'free', density }, 4],
  ['a mapped grid', { ...plain, topography: { ground, grid: 'mapped' } }, 8],
  [
    'a mapped grid with density, under a free surface',
    { velocity, top: 'free', density, topography: { ground, grid: 'mapped' } },
    4,
  ],
  ['a staircase', { velocity, top: 'free', topography: { ground, grid: 'staircase' } }, 8],
];
const residual = noise(spread.receivers.length * time.count, 1);

function operatorOf(medium: Medium, order: number, changes: Partial<OperatorSettings> = {}, on = device) {
  return shotOperator(
    on,
    { medium, scheme: schemeOfOrder(order), timing, everywhere: true, ...changes },
    spread,
  );
}

function dotTestError(operator: ReturnType<typeof operatorOf>): number {
  const perturbation = noise(NX * NZ, 2);
  const forward = dot(operator.born(perturbation).scattered, residual);
  return Math.abs(dot(operator.adjoint(() => residual).gradient, perturbation) / forward - 1);
}

describe.each(MEDIA)('with %s', (_, medium, order) => {
  test('Born modelling and its adjoint pass the dot test to 1e-10', () => {
    expect(dotTestError(operatorOf(medium, order))).toBeLessThan(1e-10);
  });

  test('Born modelling is the derivative of modelling', () => {
    const step = 2 ** -8;
    const [more, less] = [step, -step].map((amount) =>
      operatorOf(perturbed(medium, amount), order).forward(),
    );
    const { scattered } = operatorOf(medium, order, { timing: { ...timing, interval: 1 } }).born(
      bumpPerturbation,
    );
    expect(relativeError(scattered, scaled(0.5 / step, plusScaled(more, -1, less)))).toBeLessThan(1e-6);
  });

  test('saved boundaries give the gradient that snapshots give', () => {
    const [stored, rebuilt] = [undefined, 'boundaries' as const].map(
      (history) => operatorOf(medium, order, { history }).adjoint(() => residual).gradient,
    );
    expect(relativeError(rebuilt, stored)).toBeLessThan(1e-10);
  });
});

test('the dot test passes on WebAssembly too', async () => {
  const wasm = await openDevice({ backend: 'wasm', precision: 'f64' });
  expect(dotTestError(operatorOf({ ...plain, density }, 2, {}, wasm))).toBeLessThan(1e-10);
});

test('checkpoints give the gradient that snapshots give', () => {
  const [stored, recomputed] = [Infinity, 0].map(
    (history) => operatorOf(plain, 8, { history }).adjoint(() => residual).gradient,
  );
  expect(recomputed).toEqual(stored);
});

test.each([Infinity, 'boundaries' as const])(
  'single precision, thinning and causal regions change a gradient little (%s)',
  async (history) => {
    const wide = { ...plain, velocity: modelOf(260, 110, 10, 10, (_, z) => 1900 + z / 2) };
    const exact = operatorOf(wide, 8, { timing: { ...timing, interval: 1 } }).adjoint(
      () => residual,
    ).gradient;
    const quick = operatorOf(wide, 8, { everywhere: false, history }, await testDevice()).adjoint(() =>
      scaled(1e-35, residual),
    ).gradient;
    expect(timing.interval).toBeGreaterThan(5);
    expect(relativeError(scaled(1e35, quick), exact)).toBeLessThan(2e-3);
  },
);
