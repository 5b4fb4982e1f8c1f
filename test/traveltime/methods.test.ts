import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import type { Point } from '../../core/data/grid';
import { column, coordinates, valueAt } from '../../core/data/grid';
import type { TableOutput } from '../../core/data/outputs';
import { realFft } from '../../core/numerics/fft';
import { refusal, runJob } from '../support/jobs';
import { scratchFolder } from '../support/scratch';
import { analyticTrace } from '../support/waves';
import { arrivalAt, expectReflector, fromPoint, line, migrated, time } from './reflector';

const rowsOf = (output: unknown) => (output as TableOutput).rows;
const uniform = { value: 2000, nx: 41, nz: 21, dx: 10, dz: 10 };
const sources = { x: 104, depth: 3 };

describe('traveltime', () => {
  test('writes times in seconds, and arrivals from a surface that dips', async () => {
    const surface = {
      points: [
        [0, 0],
        [400, -100],
      ],
    };
    const job = { method: 'traveltime', model: uniform, surface, sources, receivers: { x: [333], depth: 0 } };
    const { grid, stored, metrics } = await runJob(job);
    expect(valueAt(grid('traveltime-1'), 300, 200)).toBeCloseTo(Math.hypot(196, 171) / 2000, 4);
    expect(valueAt(grid('traveltime-1'), 300, 20)).toBeNaN();
    expect(rowsOf(stored('arrivals'))[0]).toEqual([
      104,
      -29,
      333,
      -83.25,
      expect.closeTo(Math.hypot(229, 54.25) / 2000, 3),
    ]);
    expect(metrics.failures).toBe(0);
  });

  test('draws the times on a ring of receivers against azimuth', async () => {
    const { stored } = await runJob({
      method: 'traveltime',
      model: { value: 2000, nx: 9, ny: 9, nz: 3, dx: 10, dy: 10, dz: 10 },
      sources: { x: 40, y: 40, depth: 0 },
      receivers: { x: [70, 40, 40], y: [40, 70, 10], depth: 0 },
    });
    expect(stored('arrival-curves')).toMatchObject({ x: { unit: '°' }, series: [{ x: [0, 90, 270] }] });
  });

  test.each([
    [
      { sources: { x: 900, depth: 0 } },
      'sources: Source 1 (x = 900 m, z = 0 m) lies outside the model (x = 0 to 400 m)',
    ],
    [{ sources: { ...sources, y: 1 } }, 'The model is 2D'],
    [{ model: { ...uniform, ny: 5, dy: 10 } }, 'sources.y: The model is 3D'],
    [{ sources: undefined }, 'Give sources, or shots'],
    [{ pictured: [4] }, 'There is no source 4'],
    [{ model: { ...uniform, value: -1 } }, 'The velocity is -1'],
    [
      {
        surface: {
          points: [
            [0, -100],
            [400, -100],
          ],
        },
        sources: { x: 9, depth: -50 },
      },
      'is in the air',
    ],
    [
      { method: 'damped-traveltime', model: { ...uniform, ny: 5, dy: 10 }, sources: { ...sources, y: 0 } },
      'for 2D models',
    ],
    [{ method: 'mesh-traveltime', cellSize: 0.001 }, 'Raise cellSize'],
  ])('refuses %j', async (changes, message) => {
    expect(await refusal({ method: 'traveltime', model: uniform, sources, ...changes })).toContain(message);
  });
});

test('damped-traveltime chooses its damping by equation 12, and is within 1.5% of the ray', async () => {
  const model = { value: 2000, nx: 61, nz: 21, dx: 5, dz: 5 };
  const { grid, metrics } = await runJob({
    method: 'damped-traveltime',
    model,
    sources: { x: 12, depth: 0 },
  });
  expect(metrics.damping).toBeCloseTo((2 * Math.PI * 2000) / (25 * 5));
  expect(Math.abs(valueAt(grid('traveltime-1'), 300, 100) / (Math.hypot(288, 100) / 2000) - 1)).toBeLessThan(
    0.015,
  );
});

describe('mesh-traveltime', () => {
  const nodes = '# a square\n5 2 0 0\n1 0 0\n2 100 0\n3 100 -100\n4 0 -100\n5 50 -50\n';
  const cells = '4 3 1\n1 1 2 5 7\n2 2 3 5 7\n3 3 4 5 7\n4 4 1 5 7\n';
  function meshJob(ele: string, mesh: object = { regions: [[7, 2000]] }) {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'm.node'), nodes);
    writeFileSync(join(folder, 'm.ele'), ele);
    const stations = { sources: { x: 0, depth: 0 }, receivers: { x: [100, 130], depth: 100 } };
    return [
      { method: 'mesh-traveltime', mesh: { file: 'm.ele', ...mesh }, radius: 0, ...stations },
      folder,
    ] as const;
  }

  test("reads Triangle's files, and lists a receiver outside the mesh", async () => {
    const { stored } = await runJob(...meshJob(cells));
    expect(rowsOf(stored('arrivals'))).toEqual([
      [0, expect.closeTo(0), 100, expect.closeTo(-100), expect.closeTo(Math.hypot(100, 100) / 2000, 5)],
    ]);
    expect(rowsOf(stored('failures')).map((row) => [row[2], row[4]])).toEqual([[130, 'No wave arrives']]);
  });

  test('names a degenerate cell', async () => {
    await expect(runJob(...meshJob(cells.replace('3 3 4 5', '3 1 3 5')))).rejects.toThrow(
      '1 cell with no area: 3',
    );
  });

  test.each([
    [cells.replace('2 3 5', '2 3 6'), undefined, 'Line 3 of m.ele names node 6'],
    [cells.replace('4 3 1', '5 3 1'), undefined, 'announces 5 cells, and has 4'],
    [cells.replace('4 3 1', '3 3 1'), undefined, 'lies beyond the 3 cells'],
    [cells.replace('4 3 1', '4 4 0'), undefined, 'in 2D they need 3'],
    [cells, {}, 'attribute 7, which is no velocity'],
    [cells, { regions: [[1, 2000]] }, 'not among the regions'],
  ])('refuses bad files, case %#', async (ele, mesh, message) => {
    expect(await refusal(...meshJob(ele, mesh))).toContain(message);
  });
});

describe('kirchhoff on a flat reflector of coefficient 0.2 at 400 m', () => {
  test('a line source images it at zero phase and true amplitude', async () => {
    const traceAt = (receiver: Point) =>
      analyticTrace({ x: 500, z: 800 }, receiver, 2000, 20, 0.06, coordinates(time)).map((u) => 0.2 * u);
    const image = (await migrated(traceAt, {})).grid('kirchhoff');
    for (const x of [450, 500, 560]) expectReflector(image, x);
    expect(Math.abs(valueAt(image, 500, 390) - valueAt(image, 500, 410))).toBeLessThan(0.03);
  });

  test('so does a point source under topography, and its offset classes sum to the image', async () => {
    const receivers = line.map(({ x }) => ({ x, z: 60 * Math.sin((x - 500) / 300) ** 2 }));
    const changes = {
      spreading: 'point',
      surface: { from: 'stations' },
      gathers: { offsets: 4, spacing: 1000 },
    };
    const { grid } = await migrated((receiver) => fromPoint(arrivalAt(receiver)), changes, receivers);
    expectReflector(grid('kirchhoff'), 500);
    expect(valueAt(grid('kirchhoff'), 100, 20)).toBeNaN();
    const classes = [0, 1, 2, 3].map((k) => column(grid('gather-panel'), k)[80]);
    expect(classes.reduce((sum, value) => sum + value)).toBeCloseTo(valueAt(grid('kirchhoff'), 500, 400), 2);
    expect(classes[0]).toBeGreaterThan(Math.abs(classes[3]));
  });

  test('Q compensation restores what Q = 30 took', async () => {
    const fft = realFft(512);
    const absorbed = (receiver: Point) => {
      const spectrum = fft.forward(fromPoint(arrivalAt(receiver)));
      for (let k = 1; k <= 256; k++) {
        const frequency = k / (512 * 0.004);
        const loss = (Math.PI * frequency * arrivalAt(receiver)) / 30;
        const advance = (2 / Math.PI) * loss * Math.log(frequency / 20);
        const [re, im] = [spectrum[2 * k], spectrum[2 * k + 1]].map((part) => part * Math.exp(-loss));
        spectrum.set(
          [re * Math.cos(advance) - im * Math.sin(advance), re * Math.sin(advance) + im * Math.cos(advance)],
          2 * k,
        );
      }
      return fft.inverse(spectrum).subarray(0, time.count);
    };
    expectReflector(
      (await migrated(absorbed, { spreading: 'point', attenuation: { q: 30 } })).grid('kirchhoff'),
      500,
    );
  });
});
