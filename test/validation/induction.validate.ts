/** The three inversions of the thesis's chapter 5, and one of data that no mesh made. */
import { test } from 'vitest';
import type { Dipole } from '../../core/em/curl-curl';
import { wholeSpaceField } from '../../core/em/induction';
import {
  inductionJob,
  TENSOR_CASE,
  TENSOR_START,
} from '../../core/methods/electromagnetic/induction-examples';
import { inductionCsv } from '../../core/methods/electromagnetic/induction-survey';
import { greatestError, textFolder } from '../em/jobs';
import { rowsOf } from '../reduction/jobs';
import { runExample, runJob } from '../support/jobs';
import { validationTable } from '../support/validation';

const record = validationTable('induction');
const source = 'Zimmerling (2018)';
const tensorOf = (run: Parameters<typeof rowsOf>[0]) => rowsOf(run, 'tensors')[0].slice(3);

test.each([
  ['Tensor body', 'tensor-body', { decades: 4.5, reduced: 7, full: 13 }],
  ['Three beds', 'anisotropic-beds', { decades: 2.5, reduced: 6, full: 27 }],
  ['Map around the well', 'conductive-flank', { decades: undefined, reduced: 5, full: 15 }],
])('%s', async (name, example, { decades, reduced, full }) => {
  const run = await runExample(example, { compare: true });
  const { firstMisfit, misfit, fullSolves, compared } = run.metrics;
  record({
    source,
    quantity: `${name}, decades by which the cost falls`,
    published: decades,
    ours: 2 * Math.log10(firstMisfit / misfit),
    atLeast: decades,
  });
  record({
    source,
    quantity: `${name}, full solves by Gauss-Newton`,
    published: full,
    ours: compared.fullSolves,
  });
  record({
    source,
    quantity: `${name}, full solves with model reduction`,
    published: reduced,
    ours: fullSolves,
    atMost: compared.fullSolves - 1,
  });
  if (example !== 'tensor-body') return;
  record({
    source,
    quantity: 'Tensor body, greatest error of six components',
    ours: greatestError(tensorOf(run), TENSOR_CASE.tensors[0]),
    atMost: 0.01,
  });
});

test('the Lebedev grid', async () => {
  const folder = textFolder();
  const job = inductionJob(folder, {
    ...TENSOR_CASE,
    frequencies: [80e3],
    cellSize: 1,
    padding: 2,
    staggering: 'lebedev',
  });
  const run = await runJob({ ...job, start: TENSOR_START, target: 1e-6 }, folder.path);
  record({
    source,
    quantity: 'The same on a coarse Lebedev grid at 80 kHz',
    ours: greatestError(tensorOf(run), TENSOR_CASE.tensors[0]),
    atMost: 0.01,
  });
});

test('a whole space', async () => {
  const dipoles = [-0.75, 0.75].flatMap((z) =>
    [0, 90].map((dip): Dipole => ({ type: 'magnetic', x: 0, y: 0, z, azimuth: 0, dip })),
  );
  const measurements = [0, 1].map((from) => ({ frequency: 0, source: from, receiver: from + 2 }));
  const values = measurements.map((one) =>
    wholeSpaceField(dipoles[one.source], dipoles[one.receiver], 1e5, 1.5),
  );
  const folder = textFolder();
  const data = folder.text(
    'exact.csv',
    inductionCsv({ survey: { frequencies: [1e5], dipoles, measurements }, values }),
  );
  const span = { from: -2.75, to: 2.75 };
  const job = {
    method: 'induction-inversion',
    data,
    background: 1,
    region: { x: span, y: span, z: span },
    anisotropy: 'isotropic',
    cellSize: 0.5,
  };
  const [ours] = tensorOf(await runJob(job, folder.path));
  record({
    source: 'Closed form',
    quantity: 'Conductivity from the exact induction of a whole space (S/m)',
    published: 1.5,
    ours,
    atLeast: 1.425,
    atMost: 1.575,
  });
});
