import { join } from 'node:path';
import { test } from 'vitest';
import { column } from '../../core/data/grid';
import { counted } from '../../core/data/quantities';
import { airBoundary, airRows, groundAt, groundOf, withoutAir } from '../../core/data/surface';
import { extent } from '../../core/data/statistics';
import { CONDITION_IDS } from '../../core/imaging/conditions';
import { smoothedVelocity } from '../../core/processing/smoothing';
import { depthsBelowGround, flattened } from '../../core/wave/mapping';
import { depthErrorsUnderHills, moveouts } from '../imaging/reflectors';
import { gridFile } from '../inversion/in-memory';
import { gridOf } from '../inversion/model-error';
import { runJob } from '../support/jobs';
import { columnsOf, dataFile, describeWithData, scorer } from '../support/shared';
import { validationTable } from '../support/validation';
import { testDevice } from '../support/waves';
import { constantQErrors, ttiArrivalError } from '../wave/rock-checks';
import { peaksOverTime, tiltedPlaneError } from '../wave/shots';

const record = validationTable('waves');
const device = await testDevice();

test('under a tilted plane', () => {
  const source = 'Source minus image, free plane at 20°, 20 points per peak wavelength';
  for (const order of [2, 4, 6, 8]) {
    record({
      source,
      quantity: `\`model\`, mapped grid of order ${order}: worst trace error (%)`,
      ours: 100 * tiltedPlaneError(device, { order }),
      atMost: 3,
      ...(order === 2 && {
        missed: 'Second-order differences disperse by more than this on flat ground too.',
      }),
    });
  }
  record({
    source,
    quantity: 'The same at order 2 on flat ground (%)',
    ours: 100 * tiltedPlaneError(device, { order: 2, degrees: 0 }),
  });
  record({
    source,
    quantity: 'The same on a staircase of order 8 (%)',
    ours: 100 * tiltedPlaneError(device, { grid: 'staircase' }),
  });
});

test('flat reflectors', async () => {
  record({
    source: 'Flat reflector under 160 m of relief',
    quantity: '`rtm`: largest depth error of the nine conditions (cells)',
    ours: Math.max(...Object.values(await depthErrorsUnderHills({ conditions: CONDITION_IDS }))),
    atMost: 1,
  });
  for (const { scale, measured, theory } of await moveouts()) {
    record({
      source: 'Flat reflector at 595 m',
      quantity: `\`rtm\` angle gather at ${Math.round(100 * scale)}% of the velocity: depth at 36° less that at 0° (m)`,
      published: `${theory.toFixed(1)} by ray theory`,
      ours: measured,
      atLeast: Math.round(theory - 5),
      atMost: Math.round(theory + 5),
    });
  }
});

test('anisotropy and attenuation', () => {
  for (const tilt of [0, 35]) {
    record({
      source: 'Exact acoustic wavefront, ε = 0.25, δ = 0.05',
      quantity: `\`model\`, tilt ${tilt}°: worst error of arrival time in 12 directions (%)`,
      ours: 100 * ttiArrivalError(device, tilt),
      atMost: 0.3,
    });
  }
  for (const quality of [20, 100]) {
    const errors = constantQErrors(device, quality);
    const source = `Constant-Q law, Q = ${quality}, 6 to 34 Hz`;
    record({
      source,
      quantity: '`model`: worst error of spectral decay (%)',
      ours: 100 * errors.quality,
      atMost: 4,
    });
    record({
      source,
      quantity: '`model`: worst error of phase velocity (%)',
      ours: 100 * errors.velocity,
      atMost: 0.2,
    });
  }
});

describeWithData('the Foothills', () => {
  const file = () => ({ file: dataFile('models', 'foothills_801x331_25m_vp.npy'), dx: 25, dz: 25 });
  // The file blends air into the cells on the surface.
  const AIR = 3400;
  function foothills() {
    const truth = gridOf(file());
    airRows(truth, AIR).forEach((rows, ix) => column(truth, ix).fill(NaN, 0, rows));
    const surface = airBoundary(truth);
    return { truth, surface, rock: withoutAir(truth, surface), ground: groundOf(surface, truth) };
  }

  test('nothing grows under the raw surface', () => {
    const { rock, surface, ground } = foothills();
    const velocity = flattened(rock, ground, { ...depthsBelowGround(rock.z, ground), count: 56 });
    const medium = { velocity, top: 'free', topography: { ground, grid: 'mapped' } } as const;
    const source = { x: 10_000, z: groundAt(surface, 10_000) + 50 };
    const peaks = peaksOverTime(device, medium, source, { steps: 1000, parts: 100, frequency: 10 });
    record({
      source: 'Foothills, unsmoothed free surface, top 1.4 km',
      quantity: 'Largest pressure in steps 90,000 to 100,000 over that in steps 1,000 to 10,000',
      ours: Math.max(...peaks.slice(90)) / Math.max(...peaks.slice(0, 10)),
      atMost: 1,
    });
  });

  test('smoothing lengthens the time step', async () => {
    for (const [passes, published] of [
      [1, '0.54'],
      [5, '0.69'],
      [20, '0.92'],
    ] as const) {
      const surface = { from: 'model', air: AIR, smoothing: 25 * Math.sqrt((2 * passes) / 3) };
      const { metrics } = await runJob({ method: 'topography', model: file(), surface, order: 2 });
      const { ours, vonNeumann, heuristic, flat } = metrics.timeStepLimits;
      const source = `Arias (2017), Foothills in another sampling, ${counted(passes, 'three-point mean')}`;
      record({
        source,
        quantity: "`topography`: the thesis's von Neumann limit over the flat one",
        published,
        ours: vonNeumann / flat,
      });
      record({ source, quantity: '`topography`: our limit over the flat one', ours: ours / flat });
      if (passes === 1)
        record({
          source,
          quantity: '`topography`: the heuristic over the flat one',
          published: '0.03',
          ours: heuristic / flat,
        });
    }
  });

  test('the whole model migrates', async () => {
    const { truth, rock, ground } = foothills();
    const { points } = airBoundary(truth);
    const common = {
      wavelet: { frequency: 12 },
      surface: { points: points.map(({ x, z }) => [x, -z]), smoothing: 50 },
    };
    const survey = {
      sources: { x: { first: 900, step: 1400, count: 14 }, depth: 25 },
      receivers: { x: { first: -3600, step: 50, count: 145 }, depth: 25, moving: true },
      duration: 4,
      sampleInterval: 0.008,
    };
    const { out } = await runJob({ method: 'model', model: gridFile(truth), survey, ...common });
    const job = { method: 'rtm', model: gridFile(smoothedVelocity(rock, 75)), shots: join(out, 'shots.sgy') };
    const before = process.cpuUsage();
    const { grid } = await runJob({
      ...job,
      ...common,
      directWave: 'subtract',
      filter: 'none',
      aperture: 2000,
    });
    const { user, system } = process.cpuUsage(before);
    const source = 'Foothills, 14 shots at 12 Hz';
    record({
      source,
      quantity: '`rtm` of the whole model: processor time, one worker (s)',
      ours: (user + system) / 1e6,
      atMost: 180,
    });
    const image = columnsOf(grid('snccic'));
    const window = [1, 800, Math.ceil(extent(ground)[1] / 25) + 2, 330];
    const { reflectivity } = (await scorer()).score(image, image, columnsOf(rock), window);
    record({
      source,
      quantity: '`rtm`: correlation with reflectivity below the lowest ground',
      ours: reflectivity,
      atLeast: 0.5,
    });
  });
});
