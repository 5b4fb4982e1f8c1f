import { beforeAll, describe, expect, test } from 'vitest';
import { depthAxis, distanceAxis } from '../../core/data/grid';
import { crosslineAxis } from '../../core/data/volume';
import { VACUUM_PERMEABILITY, VACUUM_PERMITTIVITY } from '../../core/em/constants';
import type { DispersionLaw } from '../../core/em/dispersion';
import { branchOf } from '../../core/em/dispersion';
import { yeeLattice } from '../../core/em/yee';
import type { Complex } from '../../core/numerics/complex';
import { add, complex, div, mul, scale, sqrt } from '../../core/numerics/complex';
import type { Matrix } from '../../core/numerics/dense';
import { subtract } from '../../core/numerics/dense';
import { isSymmetricSparse, SparseBuilder } from '../../core/numerics/sparse/matrix';
import { besselK } from '../../core/numerics/special';
import { matrixOfComplex, rowsOf } from '../../core/reduction/blocks';
import { relativeError } from '../../core/reduction/convergence';
import { Lanczos } from '../../core/reduction/lanczos';
import { latticeMatrix } from '../../core/reduction/lattice';
import { LatticeOperator } from '../../core/reduction/lattice-kernels';
import type { WaveMedium } from '../../core/reduction/medium';
import { solverOf } from '../../core/reduction/pencil';
import { directResponses, RationalSweep } from '../../core/reduction/rational-sweep';
import { scalarWavePencil } from '../../core/reduction/scalar-wave';
import { gridOf } from '../../core/reduction/wave-sweep';
import type { Sweep } from '../../core/reduction/wave-sweep';
import { waveResponses } from '../../core/reduction/wave-responses';
import type { Device } from '../../core/stencil/device';
import { installDenseKernel } from '../../core/stencil/dense-kernel';
import type { Space } from '../../core/traveltime/space';
import { nodeCount } from '../../core/traveltime/space';
import { helmholtzDomain } from '../../core/wave/frequency/domain';
import { samplingMatrix } from '../../core/wave/frequency/stations';
import { testDevice } from '../support/waves';

let device: Device;
beforeAll(async () => {
  device = await testDevice('f64');
  await installDenseKernel(device.backend.name);
});

const space = { x: distanceAxis(25, 0.02), z: depthAxis(17, 0.02) };
const OMEGA = 2 * Math.PI * 3e8;
const points = [0.7, 0.85, 1, 1.2, 1.4].map((share) => complex(0, share * OMEGA));
const [left, right] = [
  { x: 0.1, z: 0.16 },
  { x: 0.37, z: 0.13 },
];

/** Each law with what it adds to the relative permittivity. */
const LAWS: [DispersionLaw, (s: Complex) => Complex][] = [
  [
    { law: 'debye', strength: 2, relaxationTime: 4e-10 },
    (s) => div(complex(2), add(complex(1), scale(s, 4e-10))),
  ],
  [
    { law: 'drude', plasmaFrequency: 2e8, damping: 5e8 },
    (s) => div(complex((4e8 * Math.PI) ** 2), mul(s, add(s, complex(5e8)))),
  ],
  [
    { law: 'lorentz', strength: 1, frequency: 6e8, damping: 1e9 },
    (s) =>
      div(complex((12e8 * Math.PI) ** 2), add(mul(s, add(s, complex(1e9))), complex((12e8 * Math.PI) ** 2))),
  ],
];

function mediumOf(on: Space, laws: DispersionLaw[], varied = 0): WaveMedium {
  const filled = (value: number) =>
    new Float64Array(nodeCount(on)).map((_, i) => value * (1 + varied * Math.sin(i)));
  return {
    space: on,
    permittivity: filled(3 * VACUUM_PERMITTIVITY),
    permeability: filled(VACUUM_PERMEABILITY),
    conductivity: filled(2e-3),
    branches: laws.map((law) => branchOf(law, filled(1))),
  };
}

function sweepOf(medium: WaveMedium, changes: Partial<Sweep>): Sweep {
  const band = { points, weights: points.map(() => 1) };
  const fixed = { layers: 'graded', layerCells: 8, direction: 'y', subspace: 'direct' } as const;
  return { ...fixed, medium, band, extra: [], matched: OMEGA, order: 5000, tolerance: 1e-4, ...changes };
}

const impedances = (sweep: Sweep, source = left, receiver = right) =>
  waveResponses(sweep, [{ source, receivers: [receiver] }], { device }).impedances;

describe('operators', () => {
  test.each(LAWS)('a line source in %o gives s μ K₀(κ r) / 2π in both forms', (law, susceptibility) => {
    const exact = points.map((s) => {
      const admittance = add(
        scale(mul(s, add(complex(3), susceptibility(s))), VACUUM_PERMITTIVITY),
        complex(2e-3),
      );
      const kappa = sqrt(scale(mul(s, admittance), VACUUM_PERMEABILITY));
      return [
        scale(mul(s, besselK(0, scale(kappa, Math.hypot(0.27, 0.03)))), VACUUM_PERMEABILITY / (2 * Math.PI)),
      ];
    });
    for (const subspace of ['direct', 'polynomial'] as const) {
      expect(
        relativeError(impedances(sweepOf(mediumOf(space, [law]), { subspace })), matrixOfComplex(exact)),
      ).toBeLessThan(0.03);
    }
  });

  test('the first-order operator is symmetric in 3D with every law at once', () => {
    const box = { x: distanceAxis(3, 0.02), y: crosslineAxis(2, 0.03), z: depthAxis(3, 0.01) };
    const yee = yeeLattice(
      helmholtzDomain(box, { layerCells: 2 }),
      mediumOf(
        box,
        LAWS.map(([law]) => law),
        0.3,
      ),
      { direction: 'x', matched: OMEGA, layers: { type: 'graded', speed: 2e8 } },
    );
    expect(isSymmetricSparse(latticeMatrix(yee, points[0]))).toBe(true);
  });

  test.each([
    ['direct', 'y'],
    ['polynomial', 'x'],
  ] as const)('%s responses along %s are reciprocal', (subspace, direction) => {
    const sweep = sweepOf(mediumOf(space, [], 0.3), { subspace, direction, tolerance: 1e-11 });
    expect(relativeError(impedances(sweep), impedances(sweep, right, left))).toBeLessThan(1e-10);
  });
});

describe('absorbing layers', () => {
  const small = { x: distanceAxis(21, 0.02), z: depthAxis(10, 0.02) };
  const lossless = { ...mediumOf(small, [], 0.3), conductivity: undefined };
  const band = { points: [1.4, 2.8].map((share) => complex(0, share * OMEGA)), weights: [1, 1] };
  const run = (changes: Partial<Sweep>) =>
    impedances(sweepOf(lossless, { band, matched: 2 * OMEGA, ...changes }));
  let open: Matrix;
  beforeAll(() => void (open = run({ layerCells: 30 })));

  test.each(['direct', 'polynomial'] as const)(
    'optimal ones reflect less than graded ones, in a %s sweep',
    (subspace) => {
      const [graded, optimal] = (['graded', 'optimal'] as const).map((layers) =>
        relativeError(run({ subspace, layers, tolerance: 1e-6 }), open),
      );
      expect(optimal).toBeLessThan(Math.min(1e-3, graded / 5));
    },
  );

  test('eliminated, they keep the model exact at its shifts and bring it closer between them', () => {
    const wide = Array.from({ length: 9 }, (_, k) => complex(0, (1 + k / 2) * OMEGA));
    const common = { band: { points: wide, weights: wide.map(() => 1) }, layerCells: 4, order: 4 };
    const direct = run(common);
    const [kept, eliminated] = [false, true].map((elimination) =>
      run({ ...common, subspace: 'rational', elimination }),
    );
    // The second frequency is a shift.
    expect(relativeError(rowsOf(eliminated, 1, 1), rowsOf(direct, 1, 1))).toBeLessThan(1e-10);
    expect(relativeError(eliminated, direct)).toBeLessThan(0.7 * relativeError(kept, direct));
  });

  test.each(['x', 'y'] as const)(
    'the square-root form along %s is the first-order one in half the steps',
    (direction) => {
      const first = run({ direction, subspace: 'polynomial', order: 120, tolerance: 0 });
      const second = { direction, subspace: 'polynomial', squareRoot: true } as const;
      expect(relativeError(run({ ...second, order: 60, tolerance: 0 }), first)).toBeLessThan(1e-6);
      expect(relativeError(run({ ...second, correction: true }), run(second))).toBeLessThan(0.05);
    },
  );
});

describe('subspaces', () => {
  const medium = mediumOf(space, [], 0.3);

  test('a rational model matches the response and its slope at a shift', () => {
    const { domain, layers } = gridOf(sweepOf(medium, {}), []);
    const solver = solverOf(scalarWavePencil(domain, medium, layers));
    const channels = [{ source: samplingMatrix(domain, [left]), receivers: samplingMatrix(domain, [right]) }];
    const sweep = new RationalSweep(solver, channels);
    sweep.add([points[2]]);
    const near = [1, 1 - 1e-5, 1 + 1e-5].map((factor) => scale(points[2], factor));
    const [reduced, direct] = [sweep.evaluate(near).responses, directResponses(solver, channels, near)];
    const slope = (values: typeof direct) => subtract(rowsOf(values, 2, 1), rowsOf(values, 1, 1));
    expect(relativeError(rowsOf(reduced, 0, 1), rowsOf(direct, 0, 1))).toBeLessThan(1e-10);
    expect(relativeError(slope(reduced), slope(direct))).toBeLessThan(1e-8);
  });

  test('more loss makes a rational model converge sooner', () => {
    const wide = Array.from({ length: 12 }, (_, k) => complex(0, (0.5 + k / 3) * OMEGA));
    const band = { points: wide, weights: wide.map(() => 1) };
    const [slight, heavy] = [2e-3, 5e-2].map((sigma) => {
      const lossy = { ...medium, conductivity: Array(nodeCount(space)).fill(sigma) };
      const [reduced, direct] = (['rational', 'direct'] as const).map((subspace) =>
        impedances(sweepOf(lossy, { subspace, band, order: 4, layerCells: 4 }), left, left),
      );
      return relativeError(reduced, direct);
    });
    expect(heavy).toBeLessThan(slight / 3);
  });

  test('at equal order an extended space beats a polynomial one at the low end, and the correction stays close', () => {
    const direct = impedances(sweepOf(medium, {}));
    const [polynomial, extended] = (['polynomial', 'extended'] as const).map((subspace) =>
      relativeError(
        rowsOf(impedances(sweepOf(medium, { subspace, order: 200 })), 0, 2),
        rowsOf(direct, 0, 2),
      ),
    );
    expect(extended).toBeLessThan(Math.min(0.02, polynomial / 3));
    expect(
      relativeError(impedances(sweepOf(medium, { subspace: 'polynomial', correction: true })), direct),
    ).toBeLessThan(0.1);
  });

  test('a vector of no length is reported as a breakdown', () => {
    const mass = (value: number) => ({ re: Float64Array.of(value), im: Float64Array.of(0) });
    const link = (from: number) => ({ from, offset: 0, weight: 1 });
    const components = [
      { mass: mass(1), links: [link(1), link(2)] },
      { mass: mass(1), links: [link(0)] },
      { mass: mass(-1), links: [link(0)] },
    ];
    const source = new SparseBuilder(1, 3);
    source.add(0, 0, 1);
    const channel = { source: source.build(), receivers: source.build() };
    expect(() =>
      device.scoped(() =>
        new Lanczos(new LatticeOperator(device, { nodes: 1, components }), channel).growTo(2),
      ),
    ).toThrow(/broke down at step 1.*Move the source/);
  });
});
