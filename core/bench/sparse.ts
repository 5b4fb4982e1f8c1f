/** The sparse direct solver on Helmholtz matrices, against a dense product of as many operations. */
import { depthAxis, distanceAxis } from '../data/grid';
import { matrixOf, multiply } from '../numerics/dense';
import { analyseSparse, sparseCost } from '../numerics/sparse/analysis';
import { factorSparse } from '../numerics/sparse/factor';
import { installDenseKernel } from '../stencil/dense-kernel';
import type { Space } from '../traveltime/space';
import { nodeCount } from '../traveltime/space';
import { helmholtzDomain } from '../wave/frequency/domain';
import { helmholtz } from '../wave/frequency/helmholtz';
import { pointSources } from '../wave/frequency/stations';
import type { Benchmark } from './benchmark';
import { bestOf } from './benchmark';

const DENSE_ORDER = 600;
const SOURCES = 32;
const SPACES: Record<string, Space> = {
  '500 × 250': { x: distanceAxis(490, 10), z: depthAxis(240, 10) },
  '34³': { x: distanceAxis(24, 10), y: distanceAxis(24, 10), z: depthAxis(24, 10) },
};

export const sparseBenchmark: Benchmark = {
  id: 'sparse',
  title: 'Sparse factorisation of complex Helmholtz matrices',
  async run({ backend, report }) {
    await installDenseKernel(backend);
    const dense = matrixOf(DENSE_ORDER, DENSE_ORDER, (i, j) => Math.sin(i + 2 * j));
    const denseRate = (2 * DENSE_ORDER ** 3) / (await bestOf(5, () => multiply(dense, dense)));
    for (const [name, space] of Object.entries(SPACES)) {
      const domain = helmholtzDomain(space, { layerCells: 5 });
      const squaredSlowness = new Float64Array(nodeCount(space)).fill(2000 ** -2);
      const { matrix } = helmholtz(domain, { squaredSlowness }, { re: 0, im: 120 });
      const analysis = analyseSparse(matrix, domain.positions);
      const { factorFlops } = sparseCost(analysis, { complex: true, symmetric: true });
      let factor = factorSparse(matrix, analysis);
      const seconds = await bestOf(2, () => (factor = factorSparse(matrix, analysis)));
      const sources = pointSources(
        domain,
        Array.from({ length: SOURCES }, (_, i) => ({ x: 5 * i, y: 100, z: 20 })),
      );
      const solving = (await bestOf(2, () => factor.solve(sources))) / SOURCES;
      const bandBytes = (16 * domain.size ** 2) / Math.max(...domain.axes.map(({ count }) => count));
      report({
        title: `Factorising ${name} nodes`,
        value: factorFlops / seconds / denseRate,
        unit: 'of the dense product rate',
        seconds,
      });
      report({ title: `Its factors`, value: factor.bytes / bandBytes, unit: 'of a band factor' });
      report({
        title: `Each of ${SOURCES} sources`,
        value: solving / seconds,
        unit: 'factorisations',
        seconds: solving,
      });
    }
  },
};
