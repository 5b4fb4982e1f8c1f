import { beforeAll, describe, expect, test } from 'vitest';
import { depthAxis, distanceAxis } from '../../core/data/grid';
import {
  HELMHOLTZ_SOLVERS,
  helmholtzSolver,
  spongedHelmholtz,
} from '../../core/inversion/frequency/helmholtz-solvers';
import { batchesOf } from '../../core/inversion/frequency/strategies';
import { waveformMisfit } from '../../core/inversion/frequency/waveform-misfit';
import { gaussNewtonStep } from '../../core/inversion/tomography/gauss-newton';
import { REGULARISERS, regularisersOn } from '../../core/inversion/tomography/regulariser';
import { complex } from '../../core/numerics/complex';
import { conjugateGradients } from '../../core/numerics/optimise/linear';
import { dot, plusScaled } from '../../core/numerics/optimise/vectors';
import { seededRandom } from '../../core/numerics/random';
import { factorSparse } from '../../core/numerics/sparse/factor';
import { installDenseKernel } from '../../core/stencil/dense-kernel';
import { chooseBackend } from '../../core/stencil/device';
import { helmholtzDomain } from '../../core/wave/frequency/domain';
import { pointSources } from '../../core/wave/frequency/stations';
import { relativeError } from '../support/waves';
import { mediumOf, square } from '../traveltime/media';

beforeAll(async () => installDenseKernel((await chooseBackend()).backend));

const random = seededRandom(4);
const model = mediumOf(square(25, 50), ({ x, z }) => (Math.hypot(x - 600, z - 600) < 250 ? 4000 : 1500 + z));
const domain = helmholtzDomain(model, { layerCells: 6 });
const s = complex(0, 2 * Math.PI * 3);
const logSlowness = model.slowness.map(Math.log);
const noise = () => logSlowness.map(() => random.normal());

describe.each(['scale', 'estimate'] as const)('the waveform misfit with source: %s', (source) => {
  const receivers = [100, 475, 810, 1200].map((x) => ({ x, z: 60 }));
  const shots = [130, 600, 1010].map((x, id) => ({ id, source: { x, z: 1100 }, receivers }));
  const data = shots.map(() => receivers.map(() => complex(random.normal(), random.normal())));
  const weights = shots.map(() => [1, 2, 0, 3]);
  const solver = helmholtzSolver(domain, { solver: 'direct', tolerance: 0 });
  const misfitWith = (bits: 16 | 64) =>
    waveformMisfit({ domain, solver, shots, weights, layerVelocity: 4000, source, bits, block: 2 })(s, data);

  test('has a second-order Taylor remainder, a symmetric Hessian, and loses little at 16 bits', () => {
    const misfit = misfitWith(64);
    const here = misfit(logSlowness);
    const [a, b] = [noise(), noise()];
    const [coarse, fine] = [1e-3, 1e-4].map(
      (step) => misfit(plusScaled(logSlowness, step, a)).value - here.value - step * dot(here.gradient(), a),
    );
    expect(Math.log10(coarse / fine)).toBeCloseTo(2, 1);
    expect(dot(a, here.hessian(b)) / dot(b, here.hessian(a))).toBeCloseTo(1, 10);
    expect(relativeError(misfitWith(16)(logSlowness).gradient(), here.gradient())).toBeLessThan(0.01);
  });
});

test.each(HELMHOLTZ_SOLVERS.slice(1))(
  '%s agrees with the direct solver, on dependent sources too',
  (solver) => {
    const medium = { squaredSlowness: model.slowness.map((value) => value ** 2) };
    const sources = pointSources(
      domain,
      [100, 700, 100, 1000].map((x) => ({ x, z: 100 })),
    );
    let cycles = 0;
    const onCycles = (count: number) => (cycles = count);
    const exact = factorSparse(spongedHelmholtz(domain, medium, s).matrix).solve(sources);
    const found = helmholtzSolver(domain, { solver, tolerance: 1e-6, onCycles })(medium, s).solve(sources);
    expect(relativeError([...found.re, ...found.im!], [...exact.re, ...exact.im!])).toBeLessThan(1e-4);
    expect(cycles).toBeLessThanOrEqual(50);
  },
);

test.each(REGULARISERS)('the gradient of the %s penalty is that of its value', (id) => {
  const regulariser = regularisersOn(model, 0.5)[id];
  const [departure, change] = [noise().map((value) => value / 100), noise()];
  const [before, after] = [-1e-6, 1e-6].map(
    (step) => regulariser.at(plusScaled(departure, step, change)).value,
  );
  expect((after - before) / 2e-6 / dot(regulariser.at(departure).gradient(), change)).toBeCloseTo(1, 5);
});

test('smoothed aggregation inverts the penalty of a volume under air in a few steps', async () => {
  const space = { x: distanceAxis(24, 1), y: distanceAxis(22, 1), z: depthAxis(20, 1) };
  const volume = mediumOf(space, ({ x, z }) => (z < x / 6 ? NaN : 1));
  const { at, precondition } = regularisersOn(volume, 1).gradient;
  const { hessian } = at(volume.slowness.map(() => 0));
  const b = hessian(volume.slowness.map(() => random.normal()));
  const { iterations } = await conjugateGradients({ apply: hessian, precondition }, b, {
    iterations: 100,
    tolerance: 1e-6,
  });
  expect(iterations).toBeLessThan(16);
});

test('a Gauss-Newton step stops at a bound, and leaves one that it is drawn away from', async () => {
  const target = Float64Array.of(1200, 2000, 2900).map((velocity) => -Math.log(velocity));
  const misfit = (x: Float64Array) => {
    const residual = plusScaled(x, -1, target);
    return {
      value: dot(residual, residual) / 2,
      gradient: () => residual,
      hessian: (change: Float64Array) => change,
    };
  };
  const regulariser = { order: 1 as const, at: misfit, precondition: (residual: Float64Array) => residual };
  const start = Float64Array.of(1500, 1500, 2000).map((velocity) => -Math.log(velocity));
  const next = await gaussNewtonStep(
    { misfit, regulariser, reference: start, alpha: 0, bounds: [1500, 2500] },
    { logSlowness: start, fit: misfit(start) },
    3,
  );
  expect([...next!.logSlowness].map((value) => Math.round(Math.exp(-value)))).toEqual([1500, 2000, 2500]);
});

test("the joint strategy has the paper's batches", () => {
  const schedule = {
    frequencies: 4,
    batch: 3,
    sweeps: 1,
    firstIterations: 15,
    iterations: 5,
    pickWeights: [50, 1],
    smoothing: 1,
    regulariser: 'gradient' as const,
  };
  const brief = (strategy: 'joint' | 'sequential') =>
    batchesOf(strategy, schedule).map(
      ({ pickWeight, frequencies, regulariser }) => `${regulariser[0]} ${pickWeight} ${frequencies.join('')}`,
    );
  expect(brief('joint')).toEqual(['l 50 0', 'g 1 0', 'g 1 01', 'g 0 012', 'g 0 123']);
  expect(brief('sequential')).toEqual(['l 50 ', 'g 0 0', 'g 0 01', 'g 0 012', 'g 0 123']);
});
