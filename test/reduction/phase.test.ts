import { beforeAll, describe, expect, test } from 'vitest';
import type { Grid, Point } from '../../core/data/grid';
import { depthAxis, distanceAxis, gridFrom } from '../../core/data/grid';
import type { Complex } from '../../core/numerics/complex';
import { add, complex, div, exp, mul, scale } from '../../core/numerics/complex';
import { SparseBuilder } from '../../core/numerics/sparse/matrix';
import { besselK } from '../../core/numerics/special';
import { entryOf, joined, matrixOfComplex } from '../../core/reduction/blocks';
import { relativeError } from '../../core/reduction/convergence';
import { constantTerm, linearTerm, solverOf } from '../../core/reduction/pencil';
import { modulated, split } from '../../core/reduction/phase/amplitudes';
import { rangeCorrections } from '../../core/reduction/phase/near-source';
import { PHASE_SOLUTIONS } from '../../core/reduction/phase/projection';
import { FineGrid, ShotGroup } from '../../core/reduction/phase/shots';
import type { PhaseScheme } from '../../core/reduction/phase/snapshots';
import { Snapshots } from '../../core/reduction/phase/snapshots';
import { phaseOf } from '../../core/reduction/phase/waves';
import { installDenseKernel } from '../../core/stencil/dense-kernel';
import { chooseBackend } from '../../core/stencil/device';
import { helmholtzDomain } from '../../core/wave/frequency/domain';
import { refusal, runJob } from '../support/jobs';
import { relativeError as misfit } from '../support/waves';
import { samplesOf } from './jobs';

beforeAll(async () => installDenseKernel((await chooseBackend()).backend));

describe('splitting', () => {
  test.each([
    [2, (z: Complex) => besselK(0, z)],
    [3, (z: Complex) => div(exp(scale(z, -1)), z)],
  ])('in %iD it recovers a and b from a g(sT) + b g(−sT)', (dimensions, g) => {
    const axes = Array.from({ length: dimensions }, (_, a) => ({ count: 6, stride: 6 ** a, step: 1 }));
    const times = new Float64Array(6 ** dimensions).map((_, node) =>
      Math.hypot(...axes.map(({ stride }) => (Math.floor(node / stride) % 6) + 0.7)),
    );
    const s = complex(0, 0.9);
    const field = Array.from(times, (time) => {
      const { re, im } = g(scale(s, time));
      return add(complex(re, im), mul(complex(0.2, 0.5), complex(re, -im)));
    });
    const pair = split(axes, times, phaseOf({ times, dimensions }, s), matrixOfComplex([field]));
    const ratios = Array.from(times, (_, node) => div(entryOf(pair, 1, node), entryOf(pair, 0, 0)));
    expect(
      relativeError(matrixOfComplex([ratios]), matrixOfComplex([ratios.map(() => complex(0.2, -0.5))])),
    ).toBeLessThan(1e-5);
  });

  test('three shifts give three layers at every frequency', () => {
    const cells = 1000;
    const [stiffness, mass, outlet] = [0, 1, 2].map(() => new SparseBuilder(cells + 1));
    const times = new Float64Array(cells + 1);
    for (let i = 0; i < cells; i++) {
      const slowness = i >= 300 && i < 600 ? 2 : 1;
      times[i + 1] = times[i] + slowness / cells;
      for (const row of [i, i + 1]) {
        mass.add(row, row, slowness ** 2 / (2 * cells));
        for (const column of [i, i + 1]) stiffness.add(row, column, row === column ? cells : -cells);
      }
    }
    outlet.add(cells, cells, 1);
    const solver = solverOf({
      terms: [
        constantTerm(stiffness.build()),
        linearTerm(outlet.build()),
        { matrix: mass.build(), weight: (s) => mul(s, s) },
      ],
    });
    const load = { rows: 1, columns: cells + 1, re: times.map((_, i) => Number(i === 0)) };
    const plane = (s: Complex) => matrixOfComplex([Array.from(times, (time) => exp(scale(s, -time)))]);
    const field = (s: Complex) => solver.inverseAt(s)(load) as ReturnType<typeof plane>;
    const axes = [{ count: cells + 1, stride: 1, step: 1 / cells }];
    const amplitudes = joined(
      [3, 7, 11].map((omega) => split(axes, times, plane(complex(0, omega)), field(complex(0, omega)))),
    ) as ReturnType<typeof plane>;
    const band = [2, 14, 25, 37, 48, 60].map((omega) => complex(0, omega));
    const reduced = band.map((s) =>
      PHASE_SOLUTIONS.galerkin(solver.matrixAt(s), s, [modulated(plane(s), amplitudes)], load),
    );
    expect(relativeError(joined(reduced), joined(band.map(field)))).toBeLessThan(1e-3);
  });
});

test('near a source the phase has the range of the lattice’s Green’s function', () => {
  const axis = distanceAxis(3, 10);
  const domain = helmholtzDomain({ x: axis, y: axis, z: axis }, { layerCells: 1 });
  const corrections = rangeCorrections(domain, { x: 10, y: 10, z: 10 });
  const middle = domain.size >> 1;
  // Watson's integral at the source, and by the equation there a sixth less beside it.
  const cells = (green: number) => 1 / (4 * Math.PI * green);
  expect(corrections.get(middle)! / 10).toBeCloseTo(cells(0.252731), 2);
  expect(corrections.get(middle + 1)! / 10 + 1).toBeCloseTo(cells(0.252731 - 1 / 6), 1.7);
  const plane = helmholtzDomain({ x: axis, z: axis }, { layerCells: 1 });
  expect(rangeCorrections(plane, { x: 10, z: 10 }).get(plane.size >> 1)! / 10).toBeCloseTo(
    Math.exp(-0.5772) / Math.sqrt(8),
    2,
  );
});

describe('bases', () => {
  const pointsAt = (omegas: number[]) => omegas.map((omega) => complex(1, omega));

  /** The error of a scheme with a few shifts, at two other frequencies. */
  function errorsIn(velocity: Grid, shifts: number[], sources: Point[], receivers: Point[]) {
    const fine = { velocity, order: 4, layerCells: 4, top: 'absorbing', speed: 3000 } as const;
    const spreads = sources.map((source, id) => ({ id, source, receivers }));
    function responses(changes: Partial<PhaseScheme>) {
      const scheme: PhaseScheme = {
        fine,
        coarsening: 1,
        basis: 'own',
        projection: 'galerkin',
        amplitudes: 12,
        ...changes,
      };
      const group = new ShotGroup(new FineGrid(scheme), spreads);
      if (scheme.basis !== 'direct') {
        const snapshots = new Snapshots(scheme, sources);
        for (const s of pointsAt(shifts)) snapshots.add(s);
        group.use(snapshots.amplitudesFor(sources));
      }
      return joined(pointsAt([60, 80]).map((s) => group.responses(s)));
    }
    const direct = responses({ basis: 'direct' });
    return (changes: Partial<PhaseScheme>) => relativeError(responses(changes), direct);
  }

  test('in a gradient phases beat the plain basis, and whole amplitudes beat split ones', () => {
    const errorOf = errorsIn(
      gridFrom({ x: distanceAxis(31, 20), z: depthAxis(13, 20) }, (_, z) => 1800 + 2 * z),
      [15, 40, 65],
      [100, 300].map((x) => ({ x, z: 40 })),
      [450, 580].map((x) => ({ x, z: 60 })),
    );
    const plain = errorOf({ basis: 'plain' });
    const separate = errorOf({ basis: 'separate', split: true });
    expect(separate).toBeLessThan(plain / 5);
    expect(errorOf({ projection: 'residual' })).toBeLessThan(separate / 2);
    expect(errorOf({ basis: 'crossed' })).toBeLessThan(separate / 2);
  });

  test('in a slow channel a cavity’s phase does better along it than across it', () => {
    const channel = gridFrom({ x: distanceAxis(81, 10), z: depthAxis(17, 10) }, (x, z) =>
      Math.abs(z - 80) < 55 && Math.abs(x - 400) < 375 ? 1500 : 3000,
    );
    const on = (x: number, z = 80) => ({ x, z });
    const errorOf = errorsIn(channel, [50, 70, 90, 110], [on(60)], [on(300), on(500), on(700)]);
    expect(errorOf({ cavity: [on(30), on(770)] })).toBeLessThan(
      0.75 * errorOf({ cavity: [on(400, 50), on(400, 110)] }),
    );
  });
});

describe('phase-krylov', () => {
  const survey = {
    sources: { x: [100, 400], depth: 60 },
    receivers: { x: [230, 570], depth: 100 },
    duration: 0.6,
    sampleInterval: 0.01,
  };
  const model = { value: 2000, nx: 31, nz: 13, dx: 20, dz: 20 };
  const job = { method: 'phase-krylov', model, wavelet: { frequency: 5 }, survey, order: 4 };

  test.each([
    { top: 'free', basis: 'own' },
    {
      top: 'absorbing',
      basis: 'shared',
      coarsening: 2,
      amplitudes: 12,
      absorbingCells: 6,
      dispersionCorrection: true,
    },
  ])('agrees with `model` under %o', async (changes) => {
    const reference = await runJob({ ...job, method: 'model', top: changes.top });
    const run = await runJob({ ...job, shiftCount: 6, checks: 2, ...changes });
    expect(misfit(samplesOf(run, 'shots'), samplesOf(reference, 'shots'))).toBeLessThan(0.03);
  });

  test('says what to change', async () => {
    const at = { x: 100, z: 100 };
    expect(await refusal({ ...job, cavity: { from: at, to: at } })).toMatch(/cavity: The cavity is 0 m long/);
    expect(await refusal({ ...job, basis: 'plain', split: true })).toMatch(
      /split: The plain basis has no phases/,
    );
    expect(await refusal({ ...job, basis: 'separate' })).toMatch(/Set split to true/);
    const large = { ...model, nx: 900, nz: 900 };
    expect(await refusal({ ...job, model: large }, undefined, { memory: 1e9 })).toMatch(
      /take about .*raise coarsening/,
    );
  });
});
