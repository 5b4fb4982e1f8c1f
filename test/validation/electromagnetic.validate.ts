/** The papers' cases for transients and for the induction inversion. */
import { test } from 'vitest';
import {
  BEDS_CASE,
  inductionJob,
  TENSOR_CASE,
  TENSOR_START,
} from '../../core/methods/electromagnetic/induction-examples';
import { textFolder, wholeSpaceError } from '../em/jobs';
import { rowsOf } from '../reduction/jobs';
import { runExample, runJob } from '../support/jobs';
import { validationTable } from '../support/validation';

const record = validationTable('electromagnetic');

test('transients', async () => {
  for (const type of ['electric', 'magnetic'] as const) {
    const ours = await wholeSpaceError(type, 8, { padding: 6 });
    record({
      source: 'Ward and Hohmann (1988)',
      quantity: `Whole-space ${type} dipole on 20³ cells, greatest error`,
      ours,
      atMost: 0.05,
    });
  }
  const source = 'Zaslavsky and Druskin (2010)';
  const polarised = await runExample('polarised-body');
  const plain = await runJob({ ...polarised.job, polarisation: [] }, polarised.folder);
  record({
    source,
    quantity: 'Changes of sign over a chargeable body',
    published: 'reverses',
    ours: polarised.metrics.reversals[0].length,
    atLeast: 1,
  });
  record({
    source,
    quantity: 'The same without chargeability',
    published: 0,
    ours: plain.metrics.reversals[0].length,
    atMost: 0,
  });
  record({
    source,
    quantity: 'Ratio of the two at 0.02 τ',
    published: 'they agree',
    ours: rowsOf(polarised, 'responses')[0][3] / rowsOf(plain, 'responses')[0][3],
    atLeast: 0.95,
    atMost: 1.05,
  });
});

test('induction', async () => {
  const source = 'Zimmerling (2018)';
  const folder = textFolder();
  const body = await runJob(
    { ...inductionJob(folder, TENSOR_CASE), start: TENSOR_START, compare: true },
    folder.path,
  );
  const errors = rowsOf(body, 'tensors')[0]
    .slice(3)
    .map((value, k) => Math.abs(value / TENSOR_CASE.tensors[0][k] - 1));
  record({
    source,
    quantity: 'Tensor body, greatest error of six components',
    ours: Math.max(...errors),
    atMost: 0.01,
  });
  const beds = await runJob(
    { ...inductionJob(folder, BEDS_CASE), anisotropy: 'diagonal', target: 1e-3, compare: true },
    folder.path,
  );
  for (const [name, { metrics }, published] of [
    ['Tensor body', body, [7, 13]],
    ['Three beds', beds, [6, 27]],
  ] as const) {
    record({
      source,
      quantity: `${name}, full solves by Gauss-Newton`,
      published: published[1],
      ours: metrics.compared.fullSolves,
    });
    record({
      source,
      quantity: `${name}, full solves with model reduction`,
      published: published[0],
      ours: metrics.fullSolves,
      atMost: metrics.compared.fullSolves - 1,
    });
  }
});
