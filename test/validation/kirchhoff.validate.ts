import { test } from 'vitest';
import type { Grid, Point } from '../../core/data/grid';
import { column, nearestIndex } from '../../core/data/grid';
import { validationTable } from '../support/validation';
import { arrivalAt, fromPoint, line, migrated, model } from '../traveltime/reflector';

const record = validationTable('kirchhoff');
const source = 'One shot over a flat reflector of 0.2 at 400 m';

function peakAt(image: Grid, x: number) {
  const trace = column(image, nearestIndex(image.x, x)).map((value) => value || 0);
  const amplitude = Math.max(...trace);
  return { amplitude, miss: Math.abs(image.z.step * trace.indexOf(amplitude) - 400) };
}

test('anisotropic tables keep the far offsets of elliptic rock at depth', async () => {
  const elliptic = ({ x }: Point) => fromPoint(Math.hypot((x - 500) / Math.sqrt(1.5), 800) / 2000);
  const { grid } = await migrated(elliptic, {
    spreading: 'point',
    anisotropy: { epsilon: 0.25, delta: 0.25 },
    tableSpacing: 100,
  });
  const ours = peakAt(grid('kirchhoff'), 680).miss;
  record({ source, quantity: 'Depth error in elliptic rock, by TTI tables, m', ours, atMost: 0 });
});

test.each(['damped', 'mesh'])('%s tables put it within a cell', async (traveltimes) => {
  const { grid } = await migrated((receiver) => fromPoint(arrivalAt(receiver)), {
    spreading: 'point',
    traveltimes,
    model: { ...model, nx: 126, nz: 91, dx: 8, dz: 5 },
    tableSpacing: 150,
  });
  const { miss, amplitude } = peakAt(grid('kirchhoff'), 500);
  record({ source, quantity: `Depth error by ${traveltimes} tables, m`, ours: miss, atMost: 5 });
  record({
    source,
    quantity: `Amplitude by ${traveltimes} tables`,
    ours: amplitude,
    atLeast: 0.14,
    atMost: 0.26,
  });
});

test('anti-aliasing quietens the image above the reflector of a sparse line', async () => {
  const noise: number[] = [];
  for (const antiAlias of [0, 1]) {
    const sparse = line.filter((_, i) => i % 5 === 0);
    const { grid } = await migrated(
      (receiver) => fromPoint(arrivalAt(receiver)),
      { spreading: 'point', antiAlias },
      sparse,
    );
    noise.push(
      Math.hypot(...[40, 50, 60].flatMap((ix) => [...column(grid('kirchhoff'), ix).subarray(20, 60)])),
    );
  }
  record({
    source,
    quantity: 'Noise from receivers 75 m apart, with anti-aliasing over without',
    ours: noise[1] / noise[0],
    atMost: 0.5,
  });
});
