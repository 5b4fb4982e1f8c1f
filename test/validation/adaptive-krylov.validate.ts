/** The flow operators of Druskin, Simoncini and Zaslavsky (2010). */
import { beforeAll, test } from 'vitest';
import { RationalSpace, shiftSource, spaceByRule } from '../../core/reduction/arnoldi';
import { solveLyapunov } from '../../core/reduction/lyapunov';
import { linearSystem, spectralBounds } from '../../core/reduction/state-space';
import { installDenseKernel } from '../../core/stencil/dense-kernel';
import { chooseBackend } from '../../core/stencil/device';
import { paperOperator } from '../reduction/cases';
import { validationTable } from '../support/validation';

const record = validationTable('adaptive-krylov');
const source = 'Druskin, Simoncini and Zaslavsky (2010)';

beforeAll(async () => installDenseKernel((await chooseBackend()).backend));

test('the spectrum', () => {
  const space = spaceByRule('extended', linearSystem(paperOperator(40, 1)), [1, 1], 160);
  const rates = space.poles().map(({ re }) => -re);
  for (const [published, ours] of [
    [0.02395, Math.min(...rates)],
    [10.583, Math.max(...rates)],
  ]) {
    record({
      source,
      quantity: 'Flow operator of order 1600, an end of the spectrum',
      published,
      ours,
      atLeast: published * 0.9999,
      atMost: published * 1.0001,
    });
  }
});

test('the Gramian', () => {
  const system = linearSystem(paperOperator(100, 10));
  const bounds = spectralBounds(system);
  const [adaptive, extended] = (['real', 'extended'] as const).map((rule) =>
    solveLyapunov(new RationalSpace(system), {
      shifts: shiftSource(rule, system, bounds, 0),
      mostOrder: 250,
      tolerance: 1e-10,
      criterion: 'backwardError',
    }),
  );
  const [dimension, extendedDimension] = [adaptive, extended].map(({ steps }) => steps.at(-1)!.order);
  record({
    source,
    quantity: 'Gramian of order 10000, dimension of the adaptive space',
    published: 29,
    ours: dimension,
    atMost: 45,
  });
  record({
    source,
    quantity: 'The same by extended Krylov',
    published: 162,
    ours: extendedDimension,
    atLeast: 2 * dimension,
  });
  record({ source, quantity: 'Rank of the adaptive Gramian', published: 27, ours: adaptive.factor.rows });
});
