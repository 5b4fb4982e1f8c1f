/** The thesis's tests of phase preconditioning in smoothed Marmousi, and shots in a volume. */
import { join } from 'node:path';
import { beforeAll, test } from 'vitest';
import { depthAxis, distanceAxis, timeAxis } from '../../core/data/grid';
import { crosslineAxis, volumeFrom } from '../../core/data/volume';
import { ricker } from '../../core/data/wavelet';
import { writeVolume } from '../../core/formats/write';
import { complex } from '../../core/numerics/complex';
import { checkBand } from '../../core/reduction/band';
import { chooseShifts } from '../../core/reduction/phase/pilot';
import { FineGrid } from '../../core/reduction/phase/shots';
import type { PhaseScheme } from '../../core/reduction/phase/snapshots';
import { Snapshots } from '../../core/reduction/phase/snapshots';
import { errorGrowth, synthesisFor } from '../../core/reduction/synthesis';
import { installDenseKernel } from '../../core/stencil/dense-kernel';
import { chooseBackend } from '../../core/stencil/device';
import { samplesOf } from '../reduction/jobs';
import { smoothLayers } from '../reduction/marmousi';
import { runJob } from '../support/jobs';
import { scratchFolder } from '../support/scratch';
import { describeWithData } from '../support/shared';
import { validationTable } from '../support/validation';
import { relativeError } from '../support/waves';

const record = validationTable('phase-krylov');
const source = 'Zimmerling (2018)';

beforeAll(async () => installDenseKernel((await chooseBackend()).backend));

describeWithData('smoothed Marmousi', () => {
  const wavelet = ricker(6);
  const synthesis = synthesisFor(wavelet, timeAxis(376, 0.008));
  const schemeOf = (changes: Partial<PhaseScheme>): PhaseScheme => ({
    fine: { velocity: smoothLayers(24), top: 'absorbing', order: 4, layerCells: 8, speed: 3000 },
    coarsening: 1,
    basis: 'own',
    projection: 'galerkin',
    amplitudes: 1,
    ...changes,
  });

  test('five surface pairs', () => {
    const sources = [300, 900, 1500, 2100, 2700].map((x) => ({ x, z: 48 }));
    function lastStep(changes: Partial<PhaseScheme>, order: number, tolerance: number, growth: number) {
      const scheme = schemeOf(changes);
      const count = synthesis.points.findLastIndex(({ im }) => im < (2 * Math.PI * 14) / scheme.coarsening);
      const weights = synthesis.weights.slice(0, count).map((weight) => (weight > 0.01 ? weight : 0));
      const band = { points: synthesis.points.slice(0, count), weights };
      return chooseShifts(new FineGrid(scheme), new Snapshots(scheme, sources), {
        spreads: sources.map((point, id) => ({ id, source: point, receivers: sources })),
        band,
        watched: checkBand(band, 10),
        checked: true,
        growth,
        shifts: 'adaptive',
        order,
        tolerance,
      }).at(-1)!;
    }
    const [phase, plain] = (['own', 'plain'] as const).map(
      (basis) => lastStep({ basis }, 60, 0.01, errorGrowth(synthesis, wavelet.delay)).order,
    );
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
      quantity:
        'Split amplitudes on a grid twice as coarse, error of the spectra within the band of 12 shifts',
      published: 0.01,
      ours: lastStep({ coarsening: 2, split: true }, 12, 0, 1).error!,
      atMost: 0.02,
    });
  });

  test('the rank of the amplitudes', () => {
    const [few, many] = [12, 48].map((count) => {
      const line = Array.from({ length: count }, (_, i) => ({ x: (3000 * (i + 0.5)) / count, z: 48 }));
      const snapshots = new Snapshots(schemeOf({ coarsening: 2, basis: 'shared', split: true }), line);
      for (let hertz = 1; hertz <= 6; hertz++)
        snapshots.add(complex(synthesis.points[0].re, 2 * Math.PI * hertz));
      return snapshots.compressions()[0].values.filter((value) => value > 0.01).length;
    });
    record({
      source,
      quantity: 'Rank of the amplitudes with 48 sources over that with 12',
      published: 1.06,
      ours: many / few,
      atMost: 1.25,
    });
  });
});

test('a shot in a volume', async () => {
  const folder = scratchFolder();
  const shape = { x: distanceAxis(25, 20), y: crosslineAxis(9, 20), z: depthAxis(11, 20) };
  writeVolume(
    join(folder, 'v.rsf'),
    volumeFrom(shape, (x, y, z) => 1900 + 0.3 * x + 0.5 * y + z),
  );
  const survey = {
    sources: { x: 80, y: 80, depth: 80 },
    receivers: { x: [210, 300, 420], y: [50, 110], depth: 100 },
    duration: 0.6,
    sampleInterval: 0.01,
  };
  const job = { model: 'v.rsf', wavelet: { frequency: 5 }, survey, order: 4 };
  const reference = await runJob({ ...job, method: 'model' }, folder);
  const run = await runJob(
    { ...job, method: 'phase-krylov', coarsening: 2, absorbingCells: 6, shiftCount: 8, checks: 0 },
    folder,
  );
  record({
    source,
    quantity: 'A shot in a 3D gradient from solves on a grid twice as coarse, error against `model`',
    ours: relativeError(samplesOf(run, 'shots'), samplesOf(reference, 'shots')),
    atMost: 0.02,
  });
});
