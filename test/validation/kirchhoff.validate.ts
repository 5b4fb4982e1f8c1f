import { expect, test } from 'vitest';
import type { Point } from '../../core/data/grid';
import { column } from '../../core/data/grid';
import { arrivalAt, expectReflector, fromPoint, line, migrated, model } from '../traveltime/reflector';

test('anisotropic tables keep the far offsets of elliptic rock at depth', async () => {
  const elliptic = ({ x }: Point) => fromPoint(Math.hypot((x - 500) / Math.sqrt(1.5), 800) / 2000);
  const { grid } = await migrated(elliptic, {
    spreading: 'point',
    anisotropy: { epsilon: 0.25, delta: 0.25 },
    tableSpacing: 100,
  });
  const trace = column(grid('kirchhoff'), 68);
  expect(5 * trace.indexOf(Math.max(...trace))).toBe(400);
});

test.each(['damped', 'mesh'])('%s tables put it within a cell', async (traveltimes) => {
  const changes = {
    spreading: 'point',
    traveltimes,
    model: { ...model, nx: 126, nz: 91, dx: 8, dz: 5 },
    tableSpacing: 150,
  };
  expectReflector(
    (await migrated((receiver) => fromPoint(arrivalAt(receiver)), changes)).grid('kirchhoff'),
    500,
    0.3,
  );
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
  expect(noise[1]).toBeLessThan(0.5 * noise[0]);
});
