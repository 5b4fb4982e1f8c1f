import { beforeAll, describe, expect, test } from 'vitest';
import { depthAxis, distanceAxis } from '../../core/data/grid';
import { crosslineAxis } from '../../core/data/volume';
import { VACUUM_PERMEABILITY, VACUUM_PERMITTIVITY } from '../../core/em/constants';
import type { DispersionLaw } from '../../core/em/dispersion';
import { branchOf } from '../../core/em/dispersion';
import { yeeLattice } from '../../core/em/yee';
import type { Complex } from '../../core/numerics/complex';
import { add, complex, div, exp, mul, scale, sqrt } from '../../core/numerics/complex';
import { frobeniusNorm, subtract } from '../../core/numerics/dense';
import { isSymmetricSparse, SparseBuilder } from '../../core/numerics/sparse/matrix';
import { besselK } from '../../core/numerics/special';
import { joined, matrixOfComplex, rowsOf } from '../../core/reduction/blocks';
import { relativeError } from '../../core/reduction/convergence';
import { Lanczos } from '../../core/reduction/lanczos';
import { latticeMatrix } from '../../core/reduction/lattice';
import { LatticeOperator } from '../../core/reduction/lattice-kernels';
import type { WaveMedium } from '../../core/reduction/medium';
import { constantTerm, linearTerm, solverOf } from '../../core/reduction/pencil';
import { cylindricalPhase, split } from '../../core/reduction/phase/amplitudes';
import { phaseSolution } from '../../core/reduction/phase/projection';

import { directResponses, RationalSweep } from '../../core/reduction/rational-sweep';
import { scalarWavePencil } from '../../core/reduction/scalar-wave';
import type { Sweep } from '../../core/reduction/wave-responses';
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
  const fixed = {
    layerCells: 8,
    direction: 'y',
    shifts: 'adaptive',
    subspace: 'direct',
    correction: false,
  } as const;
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
      { direction: 'x', matched: OMEGA },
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

describe('subspaces', () => {
  const medium = mediumOf(space, [], 0.3);

  test('a rational model matches the response and its slope at a shift', () => {
    const domain = helmholtzDomain(space, { layerCells: 8 });
    const solver = solverOf(scalarWavePencil(domain, medium));
    const channels = [{ source: samplingMatrix(domain, [left]), receivers: samplingMatrix(domain, [right]) }];
    const sweep = new RationalSweep(solver, channels);
    sweep.add([points[2]]);
    const near = [1, 1 - 1e-5, 1 + 1e-5].map((factor) => scale(points[2], factor));
    const [reduced, direct] = [sweep.evaluate(near).responses, directResponses(solver, channels, near)];
    const slope = (values: typeof direct) => subtract(rowsOf(values, 2, 1), rowsOf(values, 1, 1));
    expect(relativeError(rowsOf(reduced, 0, 1), rowsOf(direct, 0, 1))).toBeLessThan(1e-10);
    expect(relativeError(slope(reduced), slope(direct))).toBeLessThan(1e-8);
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

describe('phase preconditioning', () => {
  test('K₀(sT) is purely outgoing', () => {
    const times = new Float64Array(21 * 21).map((_, node) =>
      Math.max(0.2, Math.hypot((node % 21) - 10, Math.floor(node / 21) - 10)),
    );
    const phase = cylindricalPhase(times, complex(0, 0.9));
    const pair = split(
      [
        { count: 21, stride: 1, step: 1 },
        { count: 21, stride: 21, step: 1 },
      ],
      times,
      phase,
      phase,
    );
    expect(Math.max(...rowsOf(pair, 0, 1).re.map((value) => Math.abs(21 * value - 1)))).toBeLessThan(1e-10);
    expect(frobeniusNorm(rowsOf(pair, 1, 1))).toBeLessThan(1e-10);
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
      phaseSolution(solver.matrixAt(s), s, [{ phase: plane(s), amplitudes }], load),
    );
    expect(relativeError(joined(reduced), joined(band.map(field)))).toBeLessThan(1e-3);
  });
});
