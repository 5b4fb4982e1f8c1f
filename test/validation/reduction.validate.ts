/** The papers' wave sweeps, against direct solves. */
import { beforeAll, test } from 'vitest';
import { depthAxis, distanceAxis, gridFrom } from '../../core/data/grid';
import { VACUUM_PERMEABILITY, VACUUM_PERMITTIVITY } from '../../core/em/constants';
import { complex } from '../../core/numerics/complex';
import type { Band } from '../../core/reduction/band';
import { weighted } from '../../core/reduction/band';
import { rowsOf } from '../../core/reduction/blocks';
import { relativeError } from '../../core/reduction/convergence';
import { waveResponses } from '../../core/reduction/wave-responses';
import type { Stations, Sweep } from '../../core/reduction/wave-sweep';
import { installDenseKernel } from '../../core/stencil/dense-kernel';
import type { Device } from '../../core/stencil/device';
import { validationTable } from '../support/validation';
import { testDevice } from '../support/waves';

const record = validationTable('reduction');
let device: Device;

beforeAll(async () => {
  device = await testDevice('f64');
  await installDenseKernel(device.backend.name);
});

const ricker = (ratio: number): number => ratio ** 2 * Math.exp(-(ratio ** 2));

/** Equidistant angular frequencies, with both ends of their range. */
function bandOf([low, high]: number[], count: number, weight: (omega: number) => number): Band {
  const points = Array.from({ length: count }, (_, i) => complex(0, low + (i * (high - low)) / (count - 1)));
  return { points, weights: points.map(({ im }) => weight(im)) };
}

/** Gives a sweep's error over `measured`, with shifts that are equidistant in `range`. */
function errorsOf(
  given: Pick<Sweep, 'medium' | 'matched' | 'layers'>,
  stations: Stations,
  range: number[],
  measured: Band,
) {
  const sweep: Sweep = {
    ...given,
    layerCells: 8,
    direction: 'y',
    shifts: 'equidistant',
    subspace: 'rational',
    band: { points: range.map((omega) => complex(0, omega)), weights: [1, 1] },
    extra: measured.points,
    order: 1,
    tolerance: 0,
  };
  const responses = (changes: Partial<Sweep>) =>
    weighted(measured, rowsOf(waveResponses({ ...sweep, ...changes }, [stations], { device }).impedances, 2));
  const direct = responses({ subspace: 'direct' });
  return (changes: Partial<Sweep>) => relativeError(responses(changes), direct);
}

test('the resonant box', () => {
  const source = 'Zimmerling (2018)';
  const space = { x: distanceAxis(100, 1), z: depthAxis(100, 1) };
  const permittivity = gridFrom(space, (x, z) =>
    Math.max(Math.abs(x - 49.5), Math.abs(z - 49.5)) < 25 ? 4 : 1,
  ).values;
  const medium = { space, permittivity, permeability: permittivity.map(() => 1), branches: [] };
  const station = { x: 35, z: 40 };
  // The thesis measures the transfer function, which is Z / s, at 500 frequencies in [0, 0.5]. Most of the error lies in
  // one narrow resonance, so fewer will not do. Those above 0.35, where the wavelet is under 1e-10, are left out.
  const errorOf = errorsOf(
    { medium, matched: 0.1, layers: 'graded' },
    { source: station, receivers: [station] },
    [0.001, 0.5],
    bandOf([0.001, 0.35], 350, (omega) => ricker(omega / 0.0667) / omega),
  );
  record({
    source,
    quantity: 'Resonant box, error with 65 shifts',
    published: 'visual match at 60',
    ours: errorOf({ order: 65 }),
    atMost: 1e-4,
  });
  record({
    source,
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
    { medium, matched: peak, layers: 'optimal' },
    { source: { x: 0.195, z: 0 }, receivers: [{ x: 0.425, z: 0 }] },
    [low, high],
    // A little inside the range, so that none falls on a shift.
    bandOf([1.2 * low, 0.99 * high], 28, (omega) => ricker(omega / peak)),
  );
  const rows: [string, Partial<Sweep>, string, number][] = [
    ['55 shifts', { order: 55 }, 'curves overlap', 1e-3],
    ['80 shifts', { order: 80 }, 'later machine precision', 1e-8],
    ['3400 Lanczos steps', { subspace: 'polynomial', order: 3400 }, 'under 0.001', 1e-2],
    [
      '3400 steps and the stability correction',
      { subspace: 'polynomial', order: 3400, correction: true },
      'under 0.001',
      1e-2,
    ],
    ['2300 extended steps', { subspace: 'extended', order: 2300 }, 'under 0.001', 1e-2],
  ];
  for (const [name, changes, published, atMost] of rows)
    record({ source, quantity: `2D radar, error with ${name}`, published, ours: errorOf(changes), atMost });
});
