import { beforeAll, describe, expect, test } from 'vitest';
import type { Range } from '../../core/data/grid';
import type { Dipole } from '../../core/em/curl-curl';
import { InductionModel, wholeSpaceField } from '../../core/em/induction';
import type { Staggering } from '../../core/em/mesh';
import { ReducedInduction } from '../../core/em/reduced-induction';
import { isotropic, rotatedTensor } from '../../core/em/tensor';
import type { InductionCase } from '../../core/methods/electromagnetic/induction-examples';
import {
  inductionJob,
  TENSOR_CASE,
  TENSOR_START,
} from '../../core/methods/electromagnetic/induction-examples';
import { regionFor } from '../../core/methods/electromagnetic/induction-survey';
import type { Complex } from '../../core/numerics/complex';
import { complex, exp, mul, scale, sub } from '../../core/numerics/complex';
import { selectColumns } from '../../core/numerics/dense';
import { matrixOfComplex } from '../../core/reduction/blocks';
import { relativeError } from '../../core/reduction/convergence';
import { installDenseKernel } from '../../core/stencil/dense-kernel';
import { chooseBackend } from '../../core/stencil/device';
import { rowsOf } from '../reduction/jobs';
import { refusal, runJob } from '../support/jobs';
import { textFolder } from './jobs';

beforeAll(async () => installDenseKernel((await chooseBackend()).backend));

const loop = (z: number, azimuth: number, dip: number): Dipole => ({
  type: 'magnetic',
  x: 0,
  y: 0,
  z,
  azimuth,
  dip,
});
const dipoles = [loop(-0.75, 0, 90), loop(0.75, 0, 90), loop(0.75, 30, 45)];
const cube = (half: number): Range[] => Array(3).fill([-half, half]);
const column = (values: Complex[]) => matrixOfComplex(values.map((value) => [value]));

function modelOf(staggering: Staggering): InductionModel {
  const measurements = [1, 2].map((receiver) => ({ frequency: 0, source: 0, receiver }));
  const survey = { frequencies: [1e5], dipoles, measurements };
  const request = { ranges: cube(1.5), cellSize: 1, padding: 1, staggering, background: 1, components: 6 };
  return new InductionModel(regionFor({ ...request, blocks: [1, 1, 1] }, survey), survey);
}

test.each([
  ['yee', 'real'],
  ['lebedev', 'complex'],
] as const)(
  'on the %s grid the Jacobian is the derivative, and a %s basis interpolates it',
  (staggering, basis) => {
    const model = modelOf(staggering);
    const tensor = rotatedTensor([1, 0.5, 0.2], { dip: 30, azimuth: 15 });
    const fields = model.fullFields([tensor]);
    const nudged = model.readings(model.fullFields([tensor.map((value, k) => value + (k === 4 ? 1e-6 : 0))]));
    const slope = model.readings(fields).map((value, i) => scale(sub(nudged[i], value), 1e6));
    expect(relativeError(selectColumns(model.jacobian(fields), [4]), column(slope))).toBeLessThan(1e-5);

    const reduced = new ReducedInduction(model, basis);
    reduced.remember(fields);
    reduced.remember(model.fullFields([isotropic(3)]));
    const again = reduced.fields([tensor]);
    expect(relativeError(column(model.readings(again)), column(model.readings(fields)))).toBeLessThan(1e-8);
    expect(relativeError(model.jacobian(again), model.jacobian(fields))).toBeLessThan(1e-8);
  },
);

test('coaxial and coplanar loops a skin depth apart have the fields of a whole space', () => {
  const frequency = 1 / (4e-7 * Math.PI ** 2);
  const [coaxial, coplanar] = [90, 0].map((dip) =>
    wholeSpaceField(loop(0, 0, dip), loop(1, 0, dip), frequency, 1),
  );
  // With kr = 1 + i these are 2 (1 + kr) and −(1 + kr + k²r²), times exp(−kr) / 4π.
  const decay = scale(exp(complex(-1, -1)), 1 / (4 * Math.PI));
  const exact = [complex(4, 2), complex(-2, -3)].map((pattern) => mul(pattern, decay));
  expect(relativeError(column([coaxial, coplanar]), column(exact))).toBeLessThan(1e-8);
});

describe('induction-inversion', () => {
  const small: InductionCase = {
    ...TENSOR_CASE,
    frequencies: [80e3],
    ranges: cube(1),
    cellSize: 1,
    padding: 1,
  };

  test('recovers six components, in fewer full solves than the baseline', async () => {
    const folder = textFolder();
    const job = inductionJob(folder, small);
    const run = await runJob({ ...job, start: TENSOR_START, target: 1e-6, compare: true }, folder.path);
    rowsOf(run, 'tensors')[0]
      .slice(3)
      .forEach((value, k) => expect(value / small.tensors[0][k]).toBeCloseTo(1, 2));
    expect(run.metrics.compared.misfit).toBeLessThan(1e-6);
    expect(run.metrics.fullSolves).toBeLessThan(run.metrics.compared.fullSolves);

    expect(await refusal({ ...job, start: { xy: 2 } }, folder.path)).toMatch(/not positive definite/);
    expect(await refusal({ ...job, cellSize: 0.05 }, folder.path, { memory: 1e9 })).toMatch(
      /takes? about .*raise cellSize/,
    );
  });

  test('finds the one conductive block of eight, and says where it is', async () => {
    const folder = textFolder();
    const tensors = Array.from({ length: 8 }, (_, block) => isotropic(block === 2 ? 3 : 1));
    const job = inductionJob(folder, { ...small, blocks: [2, 2, 2], tensors });
    const run = await runJob({ ...job, anisotropy: 'isotropic', basis: 'complex' }, folder.path);
    const found = rowsOf(run, 'tensors').filter((row) => row[3] > 2);
    expect(found.map((row) => row.slice(0, 3))).toEqual([[0.5, -0.5, -0.5]]);
    expect(run.stored('conductivity-isotropic').kind).toBe('frames');
  });
});
