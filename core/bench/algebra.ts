/** Dense algebra at the order of a large ROM. */
import { add, cholesky, gram, identity, matrixOf, multiply, symmetricEigen } from '../numerics/dense';
import { PLAIN_KERNEL, setDenseKernel } from '../numerics/dense/kernel';
import { seededRandom } from '../numerics/random';
import { installDenseKernel } from '../stencil/dense-kernel';
import type { Benchmark } from './benchmark';
import { bestOf } from './benchmark';

const ORDER = 1200;

export const algebraBenchmark: Benchmark = {
  id: 'algebra',
  title: 'Dense algebra',
  async run({ backend, report }) {
    const square = matrixOf(ORDER, ORDER, seededRandom(1).normal);
    setDenseKernel(() => PLAIN_KERNEL);
    const plain = await bestOf(1, () => multiply(square, square));
    await installDenseKernel(backend);
    const product = await bestOf(3, () => multiply(square, square));
    report({
      title: `Product of order ${ORDER}`,
      value: plain / product,
      unit: 'times as fast as plain JavaScript',
      seconds: product,
    });
    const definite = add(gram(square), identity(ORDER));
    const factorisations = [
      { name: 'Cholesky', limit: 0.2, seconds: await bestOf(3, () => cholesky(definite)) },
      {
        name: 'Symmetric eigendecomposition',
        limit: 3,
        seconds: await bestOf(2, () => symmetricEigen(definite)),
      },
    ];
    for (const { name, limit, seconds } of factorisations) {
      report({ title: `${name} of order ${ORDER}`, value: seconds, unit: 's', target: { atMost: limit } });
    }
  },
};
