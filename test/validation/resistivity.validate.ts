/** The tables of the paper on layer resistivities. Its source and walls are not known, so only their pattern carries over. */
import { test } from 'vitest';
import { invertLayers } from '../../core/em/layered-inversion';
import { seededRandom } from '../../core/numerics/random';
import { installDenseKernel } from '../../core/stencil/dense-kernel';
import { chooseBackend } from '../../core/stencil/device';
import { exactCurve, paperColumn, secondLayer, TIMES, weighted } from '../em/layered-case';
import { validationTable } from '../support/validation';
import { relativeError } from '../support/waves';

const record = validationTable('resistivity');
const source = 'Druskin, Simoncini and Zaslavsky (2011)';

await installDenseKernel((await chooseBackend()).backend);
const data = exactCurve();

test.each([
  ['irka', [1.1e-11, 4.2e-10, 1.8e-11]],
  ['zolotarev', [2.1e-2, 2.1e-3, 1.8e-8]],
  ['adaptive', [2.1e-2, 3e-3, 1.2e-6]],
] as const)('Table 6.2, %s', (shifts, errors) => {
  [2, 4, 8].forEach((order, i) =>
    record({
      source,
      quantity: `Error of one layer with ${order} shifts, ${shifts}`,
      published: errors[i],
      ours: secondLayer({ order, shifts, data }).error,
      atMost: shifts === 'irka' ? 1e-9 : undefined,
    }),
  );
});

test.each([
  [6e-3, 2.8e-4],
  [6e-5, 2.8e-6],
])('Table 6.3, noise of %d', (level, published) => {
  const { normal } = seededRandom(1);
  const noise = TIMES.map((time) => (time < 0.1 ? normal() : 0));
  const factor = (level * Math.hypot(...weighted(data))) / Math.hypot(...weighted(noise));
  const noisy = data.map((value, k) => value + factor * noise[k]);
  const { error, misfit } = secondLayer({ order: 8, shifts: 'irka', data: noisy });
  record({
    source,
    quantity: `Error of one layer under noise of ${level}`,
    published,
    ours: error,
    atMost: 10 * level,
  });
  record({
    source,
    quantity: 'Its misfit over the noise',
    published: 1,
    ours: misfit / level,
    atLeast: 0.8,
    atMost: 1.05,
  });
});

test.each([
  [4, 2.1e-6],
  [6, 7.1e-8],
  [8, 5.6e-9],
])('Table 6.4, order %i', (order, published) => {
  const column = paperColumn(200, [0, 0.1, 0.2, 0.3, 0.4]);
  const layers = [6, 4, 7, 9, 5.5];
  const search = {
    times: TIMES,
    data: exactCurve(column, layers),
    start: [5, 5, 5, 5, 5],
    free: [0, 1, 2, 3, 4],
  };
  const { history } = invertLayers(column, { ...search, order, shifts: 'irka', iterations: 50 });
  const ours = relativeError(history.at(-1)!.diffusivities, layers);
  record({
    source,
    quantity: `Error of five layers with ${order} H₂-optimal shifts`,
    published,
    ours,
    atMost: 1e-5,
  });
});

test('Table 6.5', () => {
  const ours = secondLayer({ order: 2, shifts: 'irka', data: exactCurve(paperColumn(1600)) }).error;
  record({
    source,
    quantity: 'Error of one layer from data of 1600 nodes, 2 shifts',
    published: 0.03,
    ours,
    atMost: 0.05,
  });
});
