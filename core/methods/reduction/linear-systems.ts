/** The job's `system`: Matrix Market files, or diffusion on a grid. And the examples of `adaptive-krylov`. */
import { z } from 'zod';
import { InputError, inField } from '../../data/errors';
import { field } from '../../data/fields';
import { depthAxis, distanceAxis, gridFrom, valueAt } from '../../data/grid';
import type { GridOutput } from '../../data/outputs';
import { gridSource } from '../../formats/grid-source';
import { arrayText, coordinateText, readMatrixMarket } from '../../formats/matrix-market';
import type { ReadContext } from '../../formats/trace-file';
import type { Matrix } from '../../numerics/dense';
import { scale, zeros } from '../../numerics/dense';
import type { SparseMatrix } from '../../numerics/sparse/matrix';
import { isSymmetricSparse, transposeSparse } from '../../numerics/sparse/matrix';
import { blockOf } from '../../reduction/blocks';
import { convectionDiffusion, penzlSystem } from '../../reduction/operators';
import type { StateSpace } from '../../reduction/state-space';
import type { Position } from '../../traveltime/space';
import { cornersOf } from '../../traveltime/space';
import type { Example } from '../method';
import { FINITE, POSITIVE, readProperty, sectionOf } from './properties';
import { overlaysOf, positionsFields, positionsOf } from './stations';

const MOST_PORTS = 100;
const file = z.string().min(1);
const stations = z.strictObject(positionsFields).omit({ y: true });

const matrices = z.strictObject({
  type: z.literal('matrices'),
  a: field(file, {
    title: 'A',
    description: 'Of E x′ = A x + B u, y = C x. It must be stable.',
    file: 'other',
  }),
  b: field(file, { title: 'B', description: 'A column for each input.', file: 'other' }),
  c: field(file.optional(), {
    title: 'C',
    description: 'A row for each output. By default Bᵀ.',
    file: 'other',
  }),
  e: field(file.optional(), {
    title: 'E',
    description: 'Symmetric positive definite. By default the identity.',
    file: 'other',
  }),
});

const diffusion = z.strictObject({
  type: z.literal('diffusion'),
  diffusivity: field(gridSource, {
    title: 'Diffusivity',
    unit: 'm²/s',
    description: 'The field is zero one cell beyond its grid.',
    file: 'grid',
  }),
  flowX: field(gridSource.optional(), { title: 'Flow along x', unit: 'm/s', file: 'grid' }),
  flowZ: field(gridSource.optional(), { title: 'Flow along z', unit: 'm/s', file: 'grid' }),
  sources: field(stations, { title: 'Sources' }),
  receivers: field(stations, { title: 'Receivers' }),
});

export const systemField = field(z.discriminatedUnion('type', [matrices, diffusion]), {
  title: 'System',
  labels: { matrices: 'Matrix Market files', diffusion: 'Diffusion on a grid' },
});

export interface GivenSystem extends StateSpace {
  /** One vector for each output. */
  c: Matrix;
  picture?: GridOutput;
}

const sizeOf = ({ rows, columns }: SparseMatrix): string => `${rows} by ${columns}`;

function readMatrices(given: z.output<typeof matrices>, context: ReadContext): GivenSystem {
  const read = (key: string, path: string): SparseMatrix =>
    inField(['system', key], () => readMatrixMarket(context.input(path)));
  const refuse = (key: string, message: string): InputError => new InputError(message, ['system', key]);
  const a = read('a', given.a);
  if (a.rows !== a.columns)
    throw refuse('a', `A is ${sizeOf(a)}, and must be square. Check that it is the right file.`);
  /** The long side runs over the states, whichever way the file has it. */
  function ports(key: 'b' | 'c', path: string): Matrix {
    const matrix = read(key, path);
    const turned = matrix.rows === a.rows && (key === 'b' || matrix.columns !== a.rows);
    const vectors = turned ? transposeSparse(matrix) : matrix;
    const name = key.toUpperCase();
    if (vectors.columns !== a.rows || vectors.rows > MOST_PORTS) {
      throw refuse(
        key,
        `${name} is ${sizeOf(matrix)}, and A is ${sizeOf(a)}. Give up to ${MOST_PORTS} vectors of ${a.rows} values.`,
      );
    }
    if (!vectors.re.some(Boolean)) throw refuse(key, `${name} is all zero. Check that it is the right file.`);
    return blockOf(vectors);
  }
  const e = given.e === undefined ? undefined : read('e', given.e);
  if (e && (e.rows !== a.rows || !isSymmetricSparse(e))) {
    throw refuse('e', `E is ${sizeOf(e)}. It must be symmetric, and ${sizeOf(a)} as A is.`);
  }
  for (let i = 0; e && i < e.rows; i++) {
    const diagonal = e.re[e.indices.indexOf(i, e.starts[i])];
    if (!(diagonal > 0) || e.indices.indexOf(i, e.starts[i]) >= e.starts[i + 1]) {
      throw refuse('e', `Entry (${i + 1}, ${i + 1}) of E is not positive. Give a positive definite E.`);
    }
  }
  const b = ports('b', given.b);
  return { a, e, b, c: given.c === undefined ? b : ports('c', given.c) };
}

function readDiffusion(given: z.output<typeof diffusion>, context: ReadContext): GivenSystem {
  const grid = readProperty(given.diffusivity, context, {
    on: '2d',
    allowed: POSITIVE,
    path: ['system', 'diffusivity'],
  });
  const [flowX, flowZ] = (['flowX', 'flowZ'] as const).map((key) =>
    readProperty(given[key] ?? { value: 0 }, context, { on: grid, allowed: FINITE, path: ['system', key] }),
  );
  const [sources, receivers] = (['sources', 'receivers'] as const).map((key) => {
    const positions = inField(['system'], () => positionsOf({ ...given[key], y: 0 }, grid, key));
    if (positions.length <= MOST_PORTS) return positions;
    throw new InputError(`There are ${positions.length}, and there may be ${MOST_PORTS}. Use fewer.`, [
      'system',
      key,
    ]);
  });
  function readings(positions: Position[]): Matrix {
    const block = zeros(positions.length, grid.values.length);
    positions.forEach((position, i) => {
      const { nodes, weights } = cornersOf(grid, position, () => true);
      nodes.forEach((node, k) => (block.re[i * block.columns + node] = weights[k]));
    });
    return block;
  }
  const diffusivity = valueAt.bind(undefined, grid);
  return {
    a: convectionDiffusion(
      grid,
      { x: diffusivity, z: diffusivity },
      { x: valueAt.bind(undefined, flowX), z: valueAt.bind(undefined, flowZ) },
    ),
    b: scale(readings(sources), 1 / (grid.x.step * grid.z.step)),
    c: readings(receivers),
    picture: sectionOf(grid, 0, { label: 'Diffusivity', unit: 'm²/s' }, overlaysOf(sources, receivers)),
  };
}

export function readSystem(given: z.output<typeof systemField>, context: ReadContext): GivenSystem {
  return given.type === 'matrices' ? readMatrices(given, context) : readDiffusion(given, context);
}

export const penzlExample: Example = {
  name: 'penzl-transfer',
  title: 'Penzl’s benchmark from Matrix Market files',
  summary: 'A system of order 1006 with three sharp peaks, by complex shifts and by three other spaces.',
  prepare(folder) {
    const { a, b } = penzlSystem();
    return {
      method: 'adaptive-krylov',
      system: {
        type: 'matrices',
        a: folder.text('a.mtx', coordinateText(a)),
        b: folder.text('b.mtx', arrayText(a.rows, b.re)),
      },
      shifts: 'complex',
      compare: ['real', 'extended', 'inverted'],
      order: 40,
    };
  },
};

export const flowGramianExample: Example = {
  name: 'flow-gramian',
  title: 'The Gramian of heat in flowing groundwater',
  summary: 'A low-rank solution of the Lyapunov equation with 4800 states, beside extended Krylov.',
  prepare(folder) {
    const shape = { x: distanceAxis(80, 1), z: depthAxis(60, 1) };
    const diffusivity = gridFrom(
      shape,
      (x, z) => 1e-6 * (1 + 30 * Math.exp(-(((z - 20 - 0.25 * x) / 6) ** 2))),
    );
    return {
      method: 'adaptive-krylov',
      system: {
        type: 'diffusion',
        diffusivity: folder.grid('diffusivity.rsf', diffusivity),
        flowX: 2e-7,
        sources: { x: 20, z: 25 },
        receivers: { x: 60, z: 35 },
      },
      task: 'lyapunov',
      compare: ['extended'],
    };
  },
};
