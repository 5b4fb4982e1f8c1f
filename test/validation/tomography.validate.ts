import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'vitest';
import { depthAxis, distanceAxis, valueAt } from '../../core/data/grid';
import { frameOf, VELOCITY } from '../../core/data/outputs';
import { largestMagnitude } from '../../core/data/statistics';
import { crosslineAxis, volumeFrom } from '../../core/data/volume';
import { readingFrom } from '../../core/formats/dataset';
import { writeGrid, writeVolume } from '../../core/formats/write';
import { readVelocityKey, spaceModelField } from '../../core/methods/traveltime/terrain';
import { picksJob, velocityErrors } from '../inversion/gradient-picks';
import { runJob } from '../support/jobs';
import { scratchFolder } from '../support/scratch';
import { validationTable } from '../support/validation';
import { modelOf } from '../support/waves';
import { gradientTime } from '../traveltime/media';

const record = validationTable('tomography');

test.each(['laplacian', 'gradient', 'total-variation'])(
  'v = 1500 + z by the %s penalty',
  async (regulariser) => {
    const { grid, metrics } = await runJob(...picksJob({ model: 'start.sgy', error: 0.002, regulariser }));
    const source = 'v = 1500 + z from 36 exact picks';
    record({
      source,
      quantity: `RMS residual, ${regulariser} penalty, ms`,
      ours: 1000 * metrics.rms,
      atMost: 2,
    });
    record({
      source,
      quantity: `Largest error 100 and 300 m down, ${regulariser} penalty, %`,
      ours: 100 * largestMagnitude(velocityErrors(grid('velocity'))),
      atMost: 3,
      missed:
        regulariser === 'gradient'
          ? 'Three shots do not determine the model: this one fits them as well. The penalty charges for the true change, which is linear in depth, and so prefers one along the rays.'
          : undefined,
    });
  },
);

test('total variation keeps a block between two boreholes sharper than the gradient penalty does', async () => {
  const folder = scratchFolder();
  const block = (x: number, z: number) => (Math.abs(x - 50) < 21 && Math.abs(z - 100) < 21 ? 2400 : 2000);
  writeGrid(join(folder, 'true.sgy'), modelOf(101, 201, 1, 1, block), 'True', VELOCITY);
  const depth = { first: 10, step: 10, count: 19 };
  const stations = { sources: { x: 0, depth }, receivers: { x: 100, depth } };
  const forward = {
    method: 'traveltime',
    model: 'true.sgy',
    ...stations,
    pictured: [1],
    tables: false,
    rays: 0,
  };
  const picks = join((await runJob(forward, folder)).out, 'arrivals.csv');
  const model = { value: 2000, nx: 26, nz: 51, dx: 4, dz: 4 };
  const truth = modelOf(26, 51, 4, 4, block).values;
  const errors: number[] = [];
  for (const regulariser of ['total-variation', 'gradient']) {
    const job = {
      method: 'tomography',
      picks,
      model,
      regulariser,
      verticalWeight: 1,
      error: 1e-4,
      outliers: 0,
    };
    const { values } = (await runJob(job)).grid('velocity');
    errors.push(values.reduce((sum, value, i) => sum + Math.abs(value - truth[i]), 0));
  }
  record({
    source: 'A fast block between boreholes',
    quantity: 'Mean error of total variation over that of the gradient penalty',
    ours: errors[0] / errors[1],
    atMost: 1,
  });
});

test('a gradient that dips across a 3D patch', async () => {
  const folder = scratchFolder();
  // v = 1500 + 0.6 y + 0.8 z is the model of gradientTime, turned about x.
  const turned = ({ x, y }: { x: number; y: number }) => ({ x, y: 0.8 * y, z: 0.6 * y });
  const patch = (along: number[]) => along.flatMap((x) => along.map((y) => ({ x, y })));
  const rows = patch([50, 750, 1450]).flatMap((from) =>
    patch([0, 250, 500, 750, 1000, 1250, 1500]).map((to) =>
      [from.x, from.y, to.x, to.y, gradientTime(turned(from))(turned(to))].join(),
    ),
  );
  writeFileSync(join(folder, 'picks.csv'), `sx,sy,rx,ry,time\n${rows.join('\n')}\n`);
  const shape = { x: distanceAxis(21, 75), y: crosslineAxis(21, 75), z: depthAxis(11, 50) };
  writeVolume(
    join(folder, 'start.rsf'),
    volumeFrom(shape, (_x, _y, z) => 1800 + 0.5 * z),
    VELOCITY,
  );
  const job = { method: 'tomography', picks: 'picks.csv', model: 'start.rsf', error: 0.001 };
  const { metrics, out, stored } = await runJob(job, folder);
  const written = { file: stored('velocity').file, dx: 75, dy: 75, dz: 50 };
  const found = readVelocityKey(spaceModelField.parse(written), readingFrom(out));
  const errors = patch([300, 750, 1200]).map(
    ({ x, y }) => valueAt(frameOf(found, y / 75), x, 100) / (1580 + 0.6 * y) - 1,
  );
  const source = 'v = 1500 + 0.6 y + 0.8 z from 440 exact picks in 3D';
  record({ source, quantity: 'RMS residual, ms', ours: 1000 * metrics.rms, atMost: 1 });
  record({
    source,
    quantity: 'Largest error 100 m down, %',
    ours: 100 * largestMagnitude(errors),
    atMost: 3,
  });
});
