/** Phase-preconditioned shots in the layered part of Marmousi, smoothed as by a 200 m Hann window. */
import { join } from 'node:path';
import { test } from 'vitest';
import { depthAxis, distanceAxis, gridFrom, timeAxis, valueAt } from '../../core/data/grid';
import { VELOCITY } from '../../core/data/outputs';
import { readGrid } from '../../core/formats/grid-source';
import { writeGrid } from '../../core/formats/write';

import { ricker } from '../../core/data/wavelet';
import { complex } from '../../core/numerics/complex';
import { smoothedVelocity } from '../../core/processing/smoothing';
import { chooseShifts } from '../../core/reduction/phase/pilot';
import type { PhaseScheme } from '../../core/reduction/phase/shots';
import { FineGrid, Snapshots } from '../../core/reduction/phase/shots';
import { synthesisFor } from '../../core/reduction/synthesis';
import { checkBand } from '../../core/reduction/wave-responses';
import { installDenseKernel } from '../../core/stencil/dense-kernel';
import { chooseBackend } from '../../core/stencil/device';
import { relativeError as misfit } from '../support/waves';
import { samplesOf } from '../reduction/jobs';
import { runJob } from '../support/jobs';
import { scratchFolder } from '../support/scratch';
import { dataFile, describeWithData } from '../support/shared';
import { validationTable } from '../support/validation';

const record = validationTable('phase-krylov');
const source = 'Zimmerling (2018)';
const PAIRS = [300, 900, 1500, 2100, 2700];

function section() {
  const file = dataFile('models', 'marmousi_767x251_12m_vp.f32');
  const smooth = smoothedVelocity(
    readGrid(
      { file, nx: 767, nz: 251, dx: 12, dz: 12 },
      { folder: '', input: (path) => path, warn: () => undefined },
    ),
    72,
  );
  return gridFrom({ x: distanceAxis(126, 24), z: depthAxis(76, 24) }, (x, z) => valueAt(smooth, x, z));
}

describeWithData('smoothed Marmousi', () => {
  test('shifts for 1% between five surface pairs', async () => {
    await installDenseKernel((await chooseBackend()).backend);
    const sources = PAIRS.map((x) => ({ x, z: 48 }));
    const { points, weights } = synthesisFor(ricker(6), timeAxis(376, 0.008));
    const band = { points, weights: weights.map((weight) => (weight > 0.01 ? weight : 0)) };
    function stepsOf(basis: PhaseScheme['basis'], coarsening: number, order: number, tolerance: number) {
      const fine = { velocity: section(), top: 'absorbing', order: 4, layerCells: 8, speed: 3000 } as const;
      const scheme = { fine, coarsening, basis, amplitudes: 0, dispersionCorrection: false };
      const snapshots = new Snapshots(scheme, sources);
      const count = points.findLastIndex(({ im }) => im < (2 * Math.PI * 14) / coarsening);
      const resolved = { points: points.slice(0, count), weights: band.weights.slice(0, count) };
      return chooseShifts(new FineGrid(scheme), snapshots, {
        spreads: sources.map((point, id) => ({ id, source: point, receivers: sources })),
        blocks: () => sources.map((_, i) => snapshots.of(i)),
        band: resolved,
        check: checkBand(resolved, 6),
        shifts: 'adaptive',
        order,
        tolerance,
      }).at(-1)!;
    }
    const [phase, plain] = (['own', 'plain'] as const).map((basis) => stepsOf(basis, 1, 60, 0.01).order);
    record({ source, quantity: 'Marmousi pairs, shifts for 1% with phases', published: 10, ours: phase });
    record({
      source,
      quantity: 'The same by plain rational Krylov',
      published: 80,
      ours: plain,
      atLeast: 3 * phase,
    });
    record({
      source,
      quantity: 'The same on a grid twice as coarse, error within the band of 12 shifts',
      published: 0.01,
      ours: stepsOf('own', 2, 12, 0).error!,
      atMost: 0.02,
    });

    const [few, many] = [12, 48].map((count) => {
      const fine = { velocity: section(), top: 'absorbing', order: 4, layerCells: 8, speed: 3000 } as const;
      const line = Array.from({ length: count }, (_, i) => ({ x: (3000 * (i + 0.5)) / count, z: 48 }));
      const snapshots = new Snapshots(
        { fine, coarsening: 2, basis: 'shared', amplitudes: 1, dispersionCorrection: false },
        line,
      );
      for (let hertz = 1; hertz <= 6; hertz++) snapshots.add(complex(points[0].re, 2 * Math.PI * hertz));
      return snapshots.shared().values.filter((value) => value > 0.01).length;
    });
    record({
      source,
      quantity: 'Rank of the amplitudes with 48 sources over that with 12',
      published: 1.06,
      ours: many / few,
      atMost: 1.25,
    });
  });

  test('gathers against time stepping', async () => {
    const folder = scratchFolder();
    writeGrid(join(folder, 'v.sgy'), section(), 'Marmousi', VELOCITY);
    const survey = {
      sources: { x: [900, 2100], depth: 48 },
      receivers: { x: { first: 30, step: 60, count: 50 }, depth: 48 },
      duration: 2,
      sampleInterval: 0.008,
    };
    const job = { model: 'v.sgy', wavelet: { frequency: 4 }, survey };
    const reference = await runJob({ ...job, method: 'model' }, folder);
    const run = await runJob({ ...job, method: 'phase-krylov', order: 4 }, folder);
    record({
      source,
      quantity: `Marmousi gathers of 50 receivers with ${run.metrics.order} shifts, error against \`model\``,
      ours: misfit(samplesOf(run, 'shots'), samplesOf(reference, 'shots')),
      atMost: 0.02,
    });
  });
});
