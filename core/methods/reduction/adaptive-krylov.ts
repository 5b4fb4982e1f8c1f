/** Method `adaptive-krylov`: the transfer function or the Gramian of a large stable system, with automatic shifts. */
import { InputError } from '../../data/errors';
import type { Range } from '../../data/grid';
import { counted } from '../../data/quantities';
import { isSymmetricSparse } from '../../numerics/sparse/matrix';
import { RationalSpace, shiftSource } from '../../reduction/arnoldi';
import { CYCLES } from '../../reduction/iterative/cycles';
import { iterativeInverter } from '../../reduction/iterative/inverter';
import { directInverter } from '../../reduction/pencil';
import { linearSystem, spectralBounds } from '../../reduction/state-space';
import { PROCESS_BYTES } from '../common/budget';
import { defineMethod } from '../method';
import type { AdaptiveParameters } from './adaptive-parameters';
import { adaptiveParameters } from './adaptive-parameters';
import type { Start } from './adaptive-run';
import { runLyapunov, runTransfer, writeModel } from './adaptive-run';
import { memoryLimit, planarFactorCost } from './costs';
import type { GivenSystem } from './linear-systems';
import { flowGramianExample, penzlExample, readSystem } from './linear-systems';

function checkOptions(parameters: AdaptiveParameters, { a, b }: GivenSystem): void {
  for (const key of ['band', 'bounds'] as const) {
    const { from = 0, to = 1 } = parameters[key] ?? {};
    if (!(to > from)) throw new InputError(`It runs from ${from} to ${to}. Give the lower first.`, [key]);
  }
  if (b.rows > 1 && [parameters.shifts, ...parameters.compare].includes('irka')) {
    throw new InputError(`IRKA takes one input, and there are ${b.rows}. Choose other shifts.`, ['shifts']);
  }
  if (parameters.solver === 'cg' && !isSymmetricSparse(a)) {
    throw new InputError('A is not symmetric, which conjugate gradients need. Choose idr or gmres.', [
      'solver',
    ]);
  }
}

export const adaptiveKrylov = defineMethod({
  id: 'adaptive-krylov',
  title: 'Adaptive rational Krylov',
  summary:
    'Reduces a large stable linear system with automatic shifts, for its transfer function or a low-rank Gramian.',
  family: 'Model reduction',
  parameters: adaptiveParameters,
  examples: [penzlExample, flowGramianExample],

  plan(parameters, planning) {
    const given = readSystem(parameters.system, planning);
    checkOptions(parameters, given);
    const { order, solver } = parameters;
    const [size, inputs] = [given.a.rows, given.b.rows];
    const iterative = solver !== 'direct';
    const vectors = 5 * (order + 2 * inputs) + (iterative ? 4 * CYCLES[solver].vectors : 0);
    const held = 8 * size * vectors + 150 * given.a.indices.length;
    const limit = memoryLimit(planning, {
      factor: 0,
      held,
      remedy: iterative ? 'lower order' : 'lower order, or set solver to idr',
    });
    const factor = planarFactorCost(size);

    return {
      seconds: (order * (1 + parameters.compare.length) + parameters.checks) * factor.seconds,
      memoryBytes: PROCESS_BYTES + held + (iterative ? 0 : Math.min(limit.bytes, factor.bytes)),
      facts: { System: `${size} states, ${counted(inputs, 'input')}, ${counted(given.c.rows, 'output')}` },
      sketch: () => (given.picture ? [given.picture] : []),
      async run(context) {
        const system = linearSystem(given, () =>
          iterative ? iterativeInverter(solver) : directInverter(limit),
        );
        const bounds: Range = parameters.bounds
          ? [parameters.bounds.from, parameters.bounds.to]
          : spectralBounds(system);
        const start: Start = (shifts) => [
          new RationalSpace(system),
          shiftSource(shifts, system, bounds, Math.ceil(order / inputs)),
        ];
        const [space, metrics] = await (parameters.task === 'transfer'
          ? runTransfer(parameters, given, start, bounds, context)
          : runLyapunov(parameters, start, context));
        const stable = await writeModel(space, given, context);
        if (given.picture) await context.output(given.picture);
        return { states: size, ...metrics, factorisations: space.factorisations, bounds, stable };
      },
    };
  },
});
