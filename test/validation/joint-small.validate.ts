import { test } from 'vitest';
import { coordinates, depthAxis, distanceAxis, timeAxis, valueAt } from '../../core/data/grid';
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
import { separation } from '../../core/traveltime/space';
import { helmholtzDomain } from '../../core/wave/frequency/domain';
import { pointSources } from '../../core/wave/frequency/stations';
import { uniformJob } from '../inversion/uniform-records';
import { runJob } from '../support/jobs';
import { scratchFolder } from '../support/scratch';
import { validationTable } from '../support/validation';
import { relativeError } from '../support/waves';
import { mediumOf, writeShots } from '../traveltime/media';

const record = validationTable('joint-small');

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
  // Stations lie at several depths: rays that all run from one depth to another fit any layering between.
  const side = [0, 200, 400];
  const receivers = side.flatMap((x) => side.flatMap((y) => side.map((z) => ({ x, y, z }))));
  const spreads = [
    { x: 0, y: 0, z: 80 },
    { x: 400, y: 400, z: 80 },
    { x: 0, y: 400, z: 320 },
    { x: 400, y: 0, z: 320 },
  ].map((source, i) => ({ id: i + 1, source, receivers }));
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
  });
});

test.each([
  ['direct', 'gradient'],
  ['direct', 'total-variation'],
  ['fgmres-k', 'gradient'],
])('exact records under a free surface, by the %s solver and the %s penalty', async (solver, regulariser) => {
  const { metrics, grid } = await runJob(...uniformJob({ top: 'free', solver, regulariser, iterations: 4 }));
  const source = 'A uniform half-space with a free top, from a start 15% slow';
  const by = `joint-fwi by ${solver}, ${regulariser} penalty, %`;
  record({
    source,
    quantity: `Waveform misfit of ${by}`,
    ours: 100 * metrics.joint.waveformMisfit,
    atMost: 1,
  });
  record({
    source,
    quantity: `Error at the centre of ${by}`,
    ours: Math.abs(valueAt(grid('velocity'), 500, 200) / 20 - 100),
    atMost: 3,
  });
});
