import { afterAll, expect, it } from 'vitest';
import type { Matrix } from '../../core/numerics/dense';
import { hermitianPart, matrixFunction, symmetricEigen } from '../../core/numerics/dense';
import { PLAIN_KERNEL, setDenseKernel } from '../../core/numerics/dense/kernel';
import type { View } from '../../core/numerics/dense/view';
import { addProduct, part, transposed, viewOf } from '../../core/numerics/dense/view';
import { chooseBackend } from '../../core/stencil/device';
import { installDenseKernel } from '../../core/stencil/dense-kernel';
import { supportedInstructionSets } from '../../core/stencil/native-backend';
import { matrixError, randomMatrix } from '../support/matrices';

const SHAPES = [
  [1, 70, 33],
  [70, 1, 33],
  [45, 37, 1],
  [2, 50, 19],
  [101, 29, 261],
  [5, 1541, 4],
  [259, 9, 7],
];

/** Products into the middle of a larger matrix, for each shape and each layout of the three matrices. */
function products(): Matrix[] {
  return SHAPES.flatMap(([rows, columns, depth]) =>
    Array.from({ length: 8 }, (_, layout) => {
      const inset = (m: number, n: number, turn: number): [View, Matrix] => {
        const whole = turn ? randomMatrix(n + 2, m + 2) : randomMatrix(m + 2, n + 2);
        return [part(turn ? transposed(viewOf(whole)) : viewOf(whole), 1, 1, m, n), whole];
      };
      const [target, whole] = inset(rows, columns, layout & 1);
      addProduct(target, inset(rows, depth, layout & 2)[0], inset(depth, columns, layout & 4)[0], -0.5);
      return whole;
    }),
  );
}

setDenseKernel(() => PLAIN_KERNEL);
const expected = products();
const { backend } = await chooseBackend();
afterAll(() => installDenseKernel(backend));
const sets = backend === 'native' ? await supportedInstructionSets() : [];

it.each(['wasm' as const, ...sets])('multiplies and rotates on %s as the plain kernel does', async (set) => {
  await (set === 'wasm' ? installDenseKernel('wasm') : installDenseKernel('native', set));
  products().forEach((product, k) => expect(matrixError(product, expected[k])).toBeLessThan(2e-15));
  const a = hermitianPart(randomMatrix(83, 83, true));
  expect(
    matrixError(
      matrixFunction(symmetricEigen(a), (value) => value),
      a,
    ),
  ).toBeLessThan(2e-14);
});
