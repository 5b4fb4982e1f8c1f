import { expect, test } from 'vitest';
import { column, valueAt } from '../../core/data/grid';
import { LAYOUTS, layOut } from '../../core/data/survey-layouts';
import { planJob } from '../../core/jobs/planning';
import { refusal, runJob } from '../support/jobs';
import { modelOf } from '../support/waves';

const blank = { nx: 101, nz: 61, dx: 10, dz: 10, velocity: 1500 };
const build = async (recipe: object) =>
  (await runJob({ method: 'build-model', blank, ...recipe })).grid('velocity');

test('a layer follows its top, and its gradient counts from there', async () => {
  const model = await build({
    layers: [
      {
        points: [
          [0, 100],
          [1000, 300],
        ],
        velocity: 2000,
        gradient: 0.5,
      },
    ],
  });
  expect(valueAt(model, 500, 190)).toBe(1500);
  expect(valueAt(model, 500, 200)).toBeCloseTo(2 / (1 / 1500 + 1 / 2000), 2);
  expect(valueAt(model, 500, 600)).toBeCloseTo(2200, 2);
});

test('a body has the area of its polygon', async () => {
  const { values } = await build({
    bodies: [
      {
        points: [
          [105, 105],
          [905, 105],
          [505, 505],
        ],
        velocity: 4000,
      },
    ],
  });
  expect((100 * values.filter((value) => value === 4000).length) / (0.5 * 800 * 400)).toBeCloseTo(1, 1);
});

test.each([40, -40])('a square of salt grows by %d m', async (by) => {
  const points = [
    [305, 205],
    [705, 205],
    [705, 405],
    [305, 405],
  ];
  const model = await build({ bodies: [{ points, velocity: 4500 }], resize: { by } });
  expect(10 * column(model, 50).filter((velocity) => velocity > 4000).length).toBe(200 + 2 * by);
});

test('smoothing keeps the vertical traveltime', async () => {
  const layers = [{ depth: 300, velocity: 3000 }];
  const [sharp, smooth] = [await build({ layers }), await build({ layers, smoothing: 40 })];
  const time = (model: typeof sharp) => column(model, 50).reduce((sum, velocity) => sum + 10 / velocity, 0);
  expect(valueAt(smooth, 500, 260)).toBeGreaterThan(1600);
  expect(time(smooth)).toBeCloseTo(time(sharp), 5);
});

test('cropping and resampling keep positions', async () => {
  const model = await build({
    blank: { ...blank, gradient: 1 },
    crop: { x: [200, 800], z: [100, 500] },
    resample: { dx: 20, dz: 5 },
  });
  expect([model.x, model.z]).toMatchObject([
    { origin: 200, step: 20, count: 31 },
    { origin: 100, step: 5, count: 81 },
  ]);
  expect(valueAt(model, 400, 255)).toBeCloseTo(1755, 2);
  expect(await refusal({ method: 'build-model', blank, crop: { x: [500, 2000] } })).toMatch(
    /^crop.x: 500 to 2000 m is not a part of the model \(0 to 1000 m\)/,
  );
});

test.each(Object.keys(LAYOUTS) as (keyof typeof LAYOUTS)[])(
  'the %s layout fits its model',
  async (layout) => {
    const survey = layOut(
      layout,
      modelOf(301, 101, 10, 10, () => 2000),
    );
    const job = {
      method: 'model',
      model: { value: 2000, nx: 301, nz: 101, dx: 10, dz: 10 },
      wavelet: { frequency: 10 },
      survey,
    };
    const { summary } = await planJob({ job, folder: '.' }, () => undefined);
    expect(summary.facts.Shots).toMatch(/^[1-3]\d shots/);
    expect(summary.warnings).toEqual([]);
  },
);
