import { test } from 'vitest';
import { coordinates, depthAxis, distanceAxis, timeAxis } from '../../core/data/grid';
import { rickerAt } from '../../core/data/wavelet';
import {
  HELMHOLTZ_SOLVERS,
  helmholtzSolver,
  spongedHelmholtz,
} from '../../core/inversion/frequency/helmholtz-solvers';
import { complex } from '../../core/numerics/complex';
import { factorSparse } from '../../core/numerics/sparse/factor';
import { installDenseKernel } from '../../core/stencil/dense-kernel';
import { chooseBackend } from '../../core/stencil/device';
import { firstArrivals } from '../../core/traveltime/solvers';
import { separation } from '../../core/traveltime/space';
import { helmholtzDomain } from '../../core/wave/frequency/domain';
import { pointSources } from '../../core/wave/frequency/stations';
import type { TableOutput } from '../../core/data/outputs';
import { runExample, runJob } from '../support/jobs';
import { scratchFolder } from '../support/scratch';
import { validationTable } from '../support/validation';
import { relativeError } from '../support/waves';
import { exactTime, quarter } from '../traveltime/damped-square';
import { gradientTime, mediumOf, square, worstError, writeShots } from '../traveltime/media';

const record = validationTable('traveltime');

test('v = 1500 + z over 2 km at 10 m', () => {
  const model = mediumOf(square(201, 10), ({ z }) => 1500 + z);
  const errorFrom = (position: { x: number; z: number }, solver: 'fast-marching' | 'afdm') =>
    1000 * worstError(firstArrivals(model, position, solver), gradientTime(position));
  const source = 'v = 1500 + z at 10 m';
  record({
    source,
    quantity: 'Fast marching from a node: largest error, ms',
    ours: errorFrom({ x: 1000, z: 0 }, 'fast-marching'),
    atMost: 0.1,
  });
  record({
    source,
    quantity: 'Fast marching from the middle of a cell: largest error, ms',
    ours: errorFrom({ x: 995, z: 505 }, 'fast-marching'),
    atMost: 0.1,
  });
  record({
    source,
    quantity: 'AFDM from a node: largest error, ms',
    ours: errorFrom({ x: 1000, z: 0 }, 'afdm'),
    atMost: 1,
    missed: 'AFDM is of first order.',
  });
});

test("Gao and others' uniform model", () => {
  const position = { x: 300, z: 300 };
  for (const [solver, published] of [
    ['godunov', 0.21],
    ['hybrid', 4.4e-3],
    ['afdm', 1.5e-4],
  ] as const) {
    const table = firstArrivals(
      mediumOf(square(60, 10), () => 2500),
      position,
      solver,
    );
    const ours = worstError(table, (point) => separation(point, position) / 2500, true);
    record({
      source: 'Gao et al. (2025), Table 1',
      quantity: `Largest relative error of ${solver}`,
      published,
      ours,
      atMost: published,
    });
  }
});

test.each([
  [40, 103.767, 0.3],
  [80, 101.304, 1.2],
])('the damped wave at s = %dπ', (multiple, expected, atMost) => {
  const s = multiple * Math.PI;
  const source = `Shin et al. (2002), s = ${multiple}π on 2 m cells`;
  const { time, amplitude } = quarter(multiple, 2);
  record({
    source,
    quantity: `Time at 200 m less ${expected}, ms`,
    ours: 1000 * time(200) - expected,
    atLeast: -0.01,
    atMost: 0.01,
  });
  const errors = Array.from({ length: 26 }, (_, i) =>
    Math.abs(time(50 + 10 * i) / exactTime(50 + 10 * i, s) - 1),
  );
  record({
    source,
    quantity: 'Largest departure from (r/v) K1/K0, %',
    ours: 100 * Math.max(...errors),
    atMost,
  });
  const ours = amplitude(200) / Math.sqrt((Math.E * 2000) / (8 * Math.PI * s * 200));
  if (multiple === 40)
    record({ source, quantity: 'Amplitude over its asymptote', ours, atLeast: 0.95, atMost: 1.05 });
});

test('two blocks', async () => {
  const { stored } = await runExample('ore-blocks');
  const row = (stored('arrivals') as unknown as TableOutput).rows.find(
    ([, , , x, y]) => x === 160 && y === 50,
  )!;
  const quantity = 'Time at the far face of the fast block (11.68 exact), ms';
  record({
    source: 'Lelièvre et al. (2011), two blocks',
    quantity,
    ours: 1000 * Number(row[6]),
    atLeast: 11.33,
    atMost: 12.03,
  });
});

test('multigrid on a salt volume', async () => {
  await installDenseKernel((await chooseBackend()).backend);
  const space = { x: distanceAxis(21, 60), y: distanceAxis(21, 60), z: depthAxis(13, 60) };
  const { slowness } = mediumOf(space, ({ x, y = 0, z }) =>
    Math.hypot(x - 600, y - 600, 2 * (z - 400)) < 400 ? 4480 : 1500 + z,
  );
  const medium = {
    squaredSlowness: slowness.map((s) => s * s),
    attenuation: slowness.map(() => 0.02 * Math.PI),
  };
  const domain = helmholtzDomain(space, { layerCells: 5 });
  const s = complex(0, 2 * Math.PI * 2.5);
  const sources = pointSources(
    domain,
    [300, 900].map((x) => ({ x, y: x, z: 60 })),
  );
  const exact = factorSparse(spongedHelmholtz(domain, medium, s).matrix).solve(sources);
  const source = 'Treister and Haber (2017), Table 5.1, on 31 × 31 × 23 nodes';
  HELMHOLTZ_SOLVERS.slice(1).forEach((solver, k) => {
    const onCycles = (ours: number) =>
      record({ source, quantity: `Cycles of ${solver}`, published: [25.7, 23.4, 22.7][k], ours, atMost: 50 });
    const found = helmholtzSolver(domain, { solver, tolerance: 1e-6, onCycles })(medium, s).solve(sources);
    record({
      source,
      quantity: `${solver} against the direct solver`,
      ours: relativeError(found.re, exact.re),
      atMost: 1e-4,
    });
  });
});

test.each(['direct', 'fgmres-k'])('a miniature joint inversion in 3D, by %s', async (solver) => {
  const folder = scratchFolder();
  const time = timeAxis(100, 0.01);
  const side = [40, 200, 360];
  const receivers = side.flatMap((x) => side.flatMap((y) => [0, 400].map((z) => ({ x, y, z }))));
  const spreads = [0, 400].flatMap((x) =>
    [0, 400].map((y) => ({ id: 1 + x / 200 + y / 400, source: { x, y, z: 200 }, receivers })),
  );
  const shots = writeShots(folder, time, spreads, (from, to) =>
    coordinates(time).map((t) => rickerAt(6, t - 0.2 - separation(from, to) / 2000) / separation(from, to)),
  );
  const shape = { nx: 11, ny: 11, nz: 11, dx: 40, dy: 40, dz: 40 };
  const models = { model: { value: 1700, ...shape }, truth: 2000 };
  const schedule = { frequencies: [4], firstIterations: 2, sweeps: 0, innerIterations: 2 };
  const job = {
    method: 'joint-fwi',
    ...models,
    ...schedule,
    shots,
    wavelet: { frequency: 6, delay: 0.2 },
    solver,
    absorbingCells: 5,
    tolerance: 1e-3,
  };
  const { metrics } = await runJob(job, folder);
  record({
    source: 'A uniform cube, from a start 15% slow',
    quantity: `Model error of joint-fwi by ${solver}, %`,
    ours: 100 * metrics.joint.modelError,
    atMost: 5,
    missed: 'Two iterations of two conjugate-gradient steps are all that this miniature takes.',
  });
});
