import { beforeAll, describe, expect, test } from 'vitest';
import { distanceAxis } from '../../core/data/grid';
import { directSolvers, iterativeSolvers } from '../../core/em/curl-solvers';
import type { Staggering } from '../../core/em/mesh';
import { paddedMesh } from '../../core/em/mesh';
import { rotatedTensor } from '../../core/em/tensor';
import type { Reduction } from '../../core/em/transient';
import { directDecays, reducedDecays, transientOf } from '../../core/em/transient';
import { relativeError } from '../../core/reduction/convergence';
import { logSpaced } from '../../core/reduction/shifts';
import { installDenseKernel } from '../../core/stencil/dense-kernel';
import { chooseBackend } from '../../core/stencil/device';
import { refusal } from '../support/jobs';
import { debyeLaw, dispersiveDecay, wholeSpaceDecay } from './closed-forms';
import { decayOfJob, greatestError, TWO_RELAXATIONS, uniformCore, wholeSpaceJob } from './jobs';

beforeAll(async () => installDenseKernel((await chooseBackend()).backend));

describe('reduced decays in a tilted tensor match direct quadrature', () => {
  function errorsOf(eta: number, staggering: Staggering, reductions: Partial<Reduction>[]): number[] {
    const axis = distanceAxis(2, 50, -25);
    const mesh = paddedMesh(
      { x: axis, y: axis, z: axis },
      { padding: staggering === 'yee' ? 2 : 1, reach: 400, staggering },
    );
    const ground = {
      mesh,
      conductivity: () => rotatedTensor([1, 0.5, 0.2], { dip: 30, azimuth: 15 }),
      polarisations: eta
        ? [{ chargeability: [eta, 0, eta, 0, 0, 0, eta, 0], timeConstant: 0.003, exponent: 0.6 }]
        : [],
    };
    const source = { type: 'electric', x: 0, y: 0, z: -20, azimuth: 0, dip: 0 } as const;
    const soundings = [{ source, receivers: [{ ...source, z: 20, azimuth: 40, dip: 20 }] }];
    const transient = transientOf(ground, soundings, {
      times: logSpaced(2e-3, 1e-2, 4),
      solvers: directSolvers(mesh),
    });
    const reference = directDecays(transient);
    const usual: Reduction = { subspace: 'rational', shifts: 'adaptive', tolerance: 1e-5, order: 30 };
    const results = reductions.map((changes) => reducedDecays(transient, { ...usual, ...changes }));
    results.push(reducedDecays({ ...transient, solvers: iterativeSolvers(mesh) }, usual));
    return results.map(({ decays }) => relativeError(decays, reference));
  }

  test.each<[number, Staggering, Partial<Reduction>[]]>([
    [0, 'yee', [{}, { subspace: 'polynomial', order: 2000 }]],
    [0.2, 'lebedev', [{ shifts: 'zolotarev' }, { shifts: 'imaginary' }]],
  ])('with η = %f on the %s grid, also by conjugate gradients', (eta, staggering, reductions) => {
    for (const error of errorsOf(eta, staggering, reductions)) expect(error).toBeLessThan(1e-5);
  });
});

describe('transient-em', () => {
  const coarse = { padding: 4, tolerance: 0.01 };

  test('a coarse mesh is near a loop along the axis of tilted beds, which senses only their plane', async () => {
    const anisotropy = { normal: 0.5, dip: -40 };
    const { times, values } = await decayOfJob({
      ...wholeSpaceJob('magnetic', 4, 50),
      anisotropy,
      ...coarse,
    });
    expect(
      greatestError(
        values,
        times.map((time) => wholeSpaceDecay('magnetic', 40, 1, time)),
      ),
    ).toBeLessThan(0.2);
  });

  test('a coarse mesh is near a wire in a whole space', async () => {
    const { times, values } = await decayOfJob({ ...wholeSpaceJob('electric', 4), ...coarse });
    expect(
      greatestError(
        values,
        times.map((time) => wholeSpaceDecay('electric', 40, 1, time)),
      ),
    ).toBeLessThan(0.25);
  });

  test('a coarse mesh is near a loop in a whole space with two relaxations, and far from one without', async () => {
    const { times, values } = await decayOfJob({
      ...wholeSpaceJob('magnetic', 4),
      polarisation: TWO_RELAXATIONS,
      ...coarse,
    });
    const [near, far] = [TWO_RELAXATIONS, []].map((terms) =>
      greatestError(values, dispersiveDecay('magnetic', 40, debyeLaw(1, terms), times)),
    );
    expect(near).toBeLessThan(0.06);
    expect(far).toBeGreaterThan(0.25);
  });

  test('says what to change', async () => {
    const job = wholeSpaceJob('electric', 2);
    const refused = (changes: object, memory?: number) =>
      refusal({ ...job, ...changes }, undefined, { memory });
    expect(await refused({ polarisation: [{ chargeability: 120, timeConstant: 1 }] })).toMatch(
      /reaches 120.*as a fraction/,
    );
    expect(await refused({ permittivity: 1e7 })).toMatch(
      /times: With this permittivity waves last until 0.0053 s/,
    );
    expect(await refused({ conductivity: uniformCore(1, 30), solver: 'direct' }, 1e9)).toMatch(
      /takes? about .*set solver to iterative/,
    );
  });
});
