/** The papers' cases for the wave and linear reductions. */
import { beforeAll, test } from 'vitest';
import { depthAxis, distanceAxis, gridFrom } from '../../core/data/grid';
import { VACUUM_PERMEABILITY, VACUUM_PERMITTIVITY } from '../../core/em/constants';
import { complex } from '../../core/numerics/complex';
import { RationalSpace, shiftSource } from '../../core/reduction/arnoldi';
import { solveLyapunov } from '../../core/reduction/lyapunov';
import type { WaveMedium } from '../../core/reduction/medium';
import type { Band } from '../../core/reduction/rational-sweep';
import { linearSystem, spectralBounds } from '../../core/reduction/state-space';
import type { Stations, Sweep } from '../../core/reduction/wave-responses';
import { checkBand, waveResponses } from '../../core/reduction/wave-responses';
import { installDenseKernel } from '../../core/stencil/dense-kernel';
import type { Device } from '../../core/stencil/device';
import { paperOperator } from '../reduction/cases';
import { seriesOf } from '../reduction/jobs';
import { runExample, runJob } from '../support/jobs';
import { validationTable } from '../support/validation';
import { testDevice } from '../support/waves';

const record = validationTable('reduction');
const THESIS = 'Zimmerling (2018)';
let device: Device;

beforeAll(async () => {
  device = await testDevice('f64');
  await installDenseKernel(device.backend.name);
});

/** 100 angular frequencies, weighted by a Ricker wavelet's spectrum. */
function bandOf(low: number, high: number, peak: number): Band {
  const points = Array.from({ length: 100 }, (_, i) => complex(0, low + (i * (high - low)) / 99));
  return { points, weights: points.map(({ im }) => (im / peak) ** 2 * Math.exp(-((im / peak) ** 2))) };
}

/** A sweep's final error against direct solves. */
function errorsOf(medium: WaveMedium, stations: Stations, band: Band, matched: number, checks: number) {
  const fixed = {
    layerCells: 8,
    direction: 'y',
    shifts: 'equidistant',
    subspace: 'rational',
    correction: false,
  } as const;
  const sweep: Sweep = { ...fixed, medium, band, extra: [], matched, order: 1, tolerance: 0 };
  const between = checkBand(band, checks);
  const check = {
    ...between,
    impedances: waveResponses({ ...sweep, subspace: 'direct', band: between }, [stations], { device })
      .impedances,
  };
  const ends = { points: [band.points[0], band.points[99]], weights: [1, 1] };
  return (changes: Partial<Sweep>) =>
    waveResponses({ ...sweep, band: ends, ...changes }, [stations], { device, check }).steps.at(-1)!.error!;
}

test('the resonant box', () => {
  const space = { x: distanceAxis(100, 1), z: depthAxis(100, 1) };
  const permittivity = gridFrom(space, (x, z) =>
    Math.max(Math.abs(x - 49.5), Math.abs(z - 49.5)) < 25 ? 4 : 1,
  ).values;
  const source = { x: 35, z: 40 };
  const errorOf = errorsOf(
    { space, permittivity, permeability: permittivity.map(() => 1), branches: [] },
    { source, receivers: [source] },
    bandOf(0.001, 0.5, 0.0667),
    0.1,
    24,
  );
  record({
    source: THESIS,
    quantity: 'Resonant box, error with 65 shifts',
    published: 'visual match at 60',
    ours: errorOf({ order: 65 }),
    atMost: 1e-4,
    missed: 'Equidistant shifts at the midpoints of the band fall just short; the cause is not established.',
  });
  record({
    source: THESIS,
    quantity: 'Resonant box, error with 130 shifts',
    published: 'machine precision',
    ours: errorOf({ order: 130 }),
    atMost: 1e-10,
  });
});

test('2D radar', () => {
  const source = 'Zimmerling et al. (2018)';
  const space = { x: distanceAxis(100, 0.00625), z: depthAxis(200, 0.00625, -0.25) };
  const property = (air: number, ground: number, box: number) =>
    gridFrom(space, (x, z) =>
      z < 0 ? air : Math.abs(x - 0.31) < 0.1 && Math.abs(z - 0.5) < 0.1 ? box : ground,
    ).values;
  const medium = {
    space,
    permittivity: property(1, 2, 4).map((value) => value * VACUUM_PERMITTIVITY),
    permeability: property(1, 1, 1).map(() => VACUUM_PERMEABILITY),
    conductivity: property(0, 5e-4, 1e-2),
    branches: [],
  };
  const [low, high, peak] = [50e6, 3e9, 1.15e9].map((hertz) => 2 * Math.PI * hertz);
  const errorOf = errorsOf(
    medium,
    { source: { x: 0.195, z: 0 }, receivers: [{ x: 0.425, z: 0 }] },
    bandOf(low, high, peak),
    peak,
    12,
  );
  record({
    source,
    quantity: '2D radar, error with 80 shifts',
    published: 'overlap at 55',
    ours: errorOf({ order: 80 }),
    atMost: 1e-3,
  });
  record({
    source,
    quantity: '2D radar, error with 5000 Lanczos steps',
    published: '0.001 at 3400',
    ours: errorOf({ subspace: 'polynomial', order: 5000 }),
    atMost: 1e-2,
  });
});

test('the gold rod', async () => {
  const { metrics, job } = await runExample('gold-rod');
  [926, 517].forEach((published, i) =>
    record({
      source: THESIS,
      quantity: `Gold rod on 5 nm cells, wavelength of mode ${i + 1} (nm)`,
      published,
      ours: 1e9 * metrics.modes[i].wavelength,
      atLeast: 0.92 * published,
      atMost: 1.08 * published,
    }),
  );
  const permittivity = { value: 2.25, nx: 13, ny: 13, nz: 13, dx: 5e-9, dy: 5e-9, dz: 5e-9 };
  const empty = await runJob({
    ...job,
    medium: { type: '3d', permittivity },
    dipole: { x: 30e-9, y: 30e-9, z: 30e-9 },
    modes: 0,
    absorbingCells: 8,
    tolerance: 1e-6,
    order: 3000,
  });
  const ours = Math.max(...seriesOf(empty, 'decay-rate')[0].y.map((rate) => Math.abs(rate - 1)));
  record({
    source: THESIS,
    quantity: 'Decay rate without metal, greatest departure from 1',
    ours,
    atMost: 0.03,
  });
});

test('Lyapunov', () => {
  const source = 'Druskin, Simoncini and Zaslavsky (2010)';
  const small = linearSystem(paperOperator(40, 1));
  const space = new RationalSpace(small);
  const next = shiftSource('extended', small, [1, 1], 0);
  while (space.order < 120) space.grow(next(space)!);
  const rates = space.poles().map(({ re }) => -re);
  for (const [published, ours] of [
    [0.02395, Math.min(...rates)],
    [10.583, Math.max(...rates)],
  ]) {
    record({
      source,
      quantity: 'Flow operator of order 1600, an end of the spectrum',
      published,
      ours,
      atLeast: published * 0.9999,
      atMost: published * 1.0001,
    });
  }
  const system = linearSystem(paperOperator(100, 10));
  const bounds = spectralBounds(system);
  const [adaptive, extended] = (['real', 'extended'] as const).map(
    (rule) =>
      solveLyapunov(new RationalSpace(system), {
        shifts: shiftSource(rule, system, bounds, 0),
        mostOrder: 250,
        tolerance: 1e-10,
        criterion: 'backwardError',
      }).steps.at(-1)!.order,
  );
  record({
    source,
    quantity: 'Gramian of order 10000, dimension of the adaptive space',
    published: 29,
    ours: adaptive,
    atMost: 45,
  });
  record({
    source,
    quantity: 'The same by extended Krylov',
    published: 162,
    ours: extended,
    atLeast: 2 * adaptive,
  });
});
