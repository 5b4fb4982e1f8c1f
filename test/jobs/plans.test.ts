import { join } from 'node:path';
import { expect, test } from 'vitest';
import { gridFrom } from '../../core/data/grid';
import { VELOCITY } from '../../core/data/outputs';
import type { Spread } from '../../core/data/survey';
import { writeGrid } from '../../core/formats/write';
import { planJob } from '../../core/jobs/planning';
import { landRelief } from '../../core/methods/common/surface';
import { traveltimeCurves } from '../../core/methods/processing/process-views';
import { gridIn, refusal } from '../support/jobs';
import { elevationAt, landSurvey } from '../support/land';
import { modellingJob, smallSurvey } from '../support/survey';

const land = await landSurvey(2, 0.1);
const inputs = { model: 'velocity.sgy', shots: 'shots.sgy', wavelet: { frequency: 20 } };
const planOf = (job: object, folder = land) => planJob({ job, folder }, () => undefined);

test.each(['rtm', 'lsrtm', 'fwi'])('%s warns of rugged stations until it has a surface', async (method) => {
  const { warnings, facts } = (await planOf({ method, ...inputs })).summary;
  expect(warnings.join()).toMatch(/60 m of relief and the job has no surface/);
  expect(facts).toMatchObject({ Shots: '2 shots of 61 traces', Record: '0.1 s, every 2 ms' });
  expect(facts).not.toHaveProperty('Survey');
  const { summary } = await planOf({ method, ...inputs, surface: { from: 'stations' } });
  expect(summary.warnings.join()).not.toMatch(/relief/);
});

test('a well and a rugged sea floor are not taken for land', () => {
  const shot = (z: number, place: (i: number) => [number, number]): Spread[] => [
    {
      id: 1,
      source: { x: 0, z },
      receivers: Array.from({ length: 11 }, (_, i) => ({ x: place(i)[0], z: place(i)[1] })),
    },
  ];
  expect(landRelief(shot(510, (i) => [100 * i, 500 + 10 * i]))).toBe(100);
  expect(landRelief(shot(10, (i) => [100 * i, 500 + 10 * i]))).toBe(0);
  expect(landRelief(shot(0, (i) => [300, 100 * i]))).toBe(0);
});

test('a model with air asks for a surface', async () => {
  const air = gridFrom(gridIn(join(land, 'velocity.sgy')), (x, z) => (z < -elevationAt(x) ? NaN : 2000));
  writeGrid(join(land, 'air.sgy'), air, 'Air', VELOCITY);
  expect(await refusal({ method: 'rtm', ...inputs, model: 'air.sgy' }, land)).toMatch(
    /^surface: The model has no values at its top/,
  );
});

test("modelling states its shots and record, and a plan's time counts the start", async () => {
  const { summary, plan } = await planOf(modellingJob(3), (await smallSurvey(1, 0.1)).folder);
  expect(summary.facts).toMatchObject({ Shots: '3 shots of 51 traces', Record: '0.7 s, every 4 ms' });
  expect(summary.seconds - plan.seconds).toBeGreaterThan(1);
});

test('a plot of some first breaks says how many shots it shows', () => {
  const point = { x: 0, z: 0 };
  const picks = Array.from({ length: 16 }, (_, id) => ({
    id,
    source: point,
    receivers: [point],
    times: [0],
  }));
  expect(traveltimeCurves(picks).title).toBe('First breaks of 8 of the 16 shots');
});
