import { describe, expect, test } from 'vitest';
import {
  inductionJob,
  TENSOR_CASE,
  TENSOR_START,
} from '../../core/methods/electromagnetic/induction-examples';
import { NINE_BEDS, sigmaJob, THREE_BEDS } from '../../core/methods/electromagnetic/sigma-examples';
import { rowsOf, seriesOf } from '../reduction/jobs';
import { refusal, runExample, runJob } from '../support/jobs';
import { relativeError as misfit } from '../support/waves';
import { radarMisfits, textFolder, wholeSpaceError } from './jobs';

test('radar: a 2D trace over a box matches time stepping', async () => {
  const medium = (x: number, _: number, z: number): [number, number] =>
    z < 0.07 ? [1, 0] : Math.abs(x - 0.3) < 0.09 && z > 0.3 && z < 0.45 ? [4, 1e-2] : [2, 5e-4];
  const given = {
    counts: [31, 1, 28],
    step: 0.02,
    medium,
    source: [9, 0, 4],
    receiver: [21, 0, 4],
    frequency: 3e8,
    sampleInterval: 1e-10,
    samples: 121,
  };
  for (const error of await radarMisfits(given, [{}, { subspace: 'rational' }]))
    expect(error).toBeLessThan(0.01);
});

describe('transient-em', () => {
  test.each(['electric', 'magnetic'] as const)(
    'a coarse mesh is near the %s dipole in a whole space',
    async (type) => {
      expect(await wholeSpaceError(type, 4, { padding: 4, subspace: 'polynomial' })).toBeLessThan(0.25);
    },
  );

  test('a chargeability in mV/V is refused', async () => {
    const conductivity = { value: 1, nx: 2, ny: 2, nz: 2, dx: 1, dy: 1, dz: 1 };
    const job = {
      method: 'transient-em',
      conductivity,
      sources: { type: 'electric', x: 0, z: 0 },
      times: { from: 1, to: 2 },
    };
    expect(await refusal({ ...job, polarisation: [{ chargeability: 120, timeConstant: 1 }] })).toMatch(
      /reaches 120.*as a fraction/,
    );
  });
});

test('resistivity-inversion: recovers three layers', async () => {
  const { metrics, job, folder } = await runExample('layered-decay', { order: 3 });
  expect(misfit(metrics.resistivities, [50, 5, 30])).toBeLessThan(1e-5);
  expect(await refusal({ ...job, order: 1 }, folder)).toMatch(/order: 3 unknown layers/);
});

test('induction-inversion: recovers six components', async () => {
  const folder = textFolder();
  const job = inductionJob(folder, {
    ...TENSOR_CASE,
    frequencies: [80e3],
    ranges: [
      [-1, 1],
      [-1, 1],
      [-1, 1],
    ],
    cellSize: 1,
  });
  const run = await runJob({ ...job, start: TENSOR_START, target: 1e-6 }, folder.path);
  rowsOf(run, 'tensors')[0]
    .slice(3)
    .forEach((value, k) => expect(value / TENSOR_CASE.tensors[0][k]).toBeCloseTo(1, 2));
  expect(await refusal({ ...job, start: { xy: 2 } }, folder.path)).toMatch(/not positive definite/);
});

describe('sigma-log', () => {
  test.each([
    [THREE_BEDS, 5],
    [NINE_BEDS, 2],
  ])('recovers noise-free beds within 1%%, case %#', async (given, window) => {
    const folder = textFolder();
    const job = sigmaJob(folder, { ...given, noisy: false, sectors: [0] });
    const run = await runJob({ ...job, window }, folder.path);
    given.beds.forEach(({ virginSigma, invasion }, i) => {
      const found = run.metrics.beds[i];
      expect(found.virginSigma / virginSigma).toBeCloseTo(1, 2);
      if (!invasion) return;
      expect(found.invasion / invasion).toBeCloseTo(1, 2);
      expect(found.deviations.correlation).toBeLessThan(-0.5);
    });
    const [{ y: misfits }] = seriesOf(run, 'convergence');
    expect(misfits[0] / misfits[Math.min(5, misfits.length - 1)]).toBeGreaterThan(10 ** 2.5);
    expect(await refusal({ ...job, beds: [{ top: 0 }, { top: 90 }] }, folder.path)).toMatch(
      /No station senses bed 2/,
    );
  });
});
