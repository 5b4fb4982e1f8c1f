/** The optimiser that suits a ROM inversion, and its time and memory. */
import { InputError } from '../../data/errors';
import { formatBytes } from '../../data/quantities';
import { basisSize } from '../../rom/basis';
import type { SearchSpace } from '../../rom/inversion/layers';
import { layerBlocks } from '../../rom/inversion/layers';
import { clockOf } from '../../rom/inversion/pulse';
import type { Experiment } from '../../rom/inversion/response';
import type { Layout } from '../../wave/layout';
import { layoutOf } from '../../wave/layout';
import { allowanceFor, passSeconds, wavefieldBytes } from '../common/budget';
import type { Resources } from '../method';
import type { InversionParameters } from './inversion-parameters';

/** One method's iterations in one layer. */
export interface Turn {
  method: 'rom' | 'fwi';
  layer: number;
  /** The snapshots that the layer reads. */
  blocks: number;
  seconds: number;
}

export interface Cost {
  optimiser: 'gauss-newton' | 'lbfgs';
  /** Why that one, or nothing if the job names it. */
  optimiserReason: string;
  iterations: number;
  workers: number;
  turns: Turn[];
  seconds: number;
  memoryBytes: number;
}

interface Problem {
  parameters: InversionParameters;
  experiment: Experiment;
  space: SearchSpace;
  snapshots: number;
}

/** Multiply-adds a second on one core, in matrix products and in convolutions, with the copying around them. */
const RATES = {
  native: { products: 6e9, convolutions: 1.2e9 },
  wasm: { products: 2e9, convolutions: 0.7e9 },
};
/** What a time step costs on any grid. It rules on the small ones of a ROM. */
const STEP_SECONDS = 8e-6;
/** The longest Gauss-Newton step, on the native back end, that is preferred to L-BFGS. */
const LONGEST_STEP_SECONDS = 20;
/** The models tried in an iteration. */
const TRIALS = { 'gauss-newton': 2.5, lbfgs: 1.3 };
const OUTPUT_SECONDS = 3;

/** The sizes of a ROM of some snapshots. */
interface Sizes {
  sensors: number;
  order: number;
  unknowns: number;
  layout: Layout;
  steps: number;
  /** The values of one stored wavefield. */
  history: number;
}

function sizesOf({ experiment, space }: Problem, blocks: number): Sizes {
  const { sensors, pulse, top, scheme } = experiment;
  const steps = clockOf(pulse, 2 * blocks).count;
  return {
    sensors: sensors.length,
    order: sensors.length * blocks,
    unknowns: basisSize(space.basis),
    layout: layoutOf({ velocity: space.start, top }, scheme),
    steps,
    history: (space.start.values.length * steps) / pulse.stepsPerFrame,
  };
}

/** Of every sensor's shot, on one core. */
function surveySeconds({ sensors, layout, steps }: Sizes, backend: Resources['backend']): number {
  return sensors * (passSeconds(layout, steps, { backend }) + steps * STEP_SECONDS);
}

/** Of one ROM of that order and its gradient, on one core. */
export function romAlgebra(order: number, backend: Resources['backend']): { seconds: number; bytes: number } {
  return { seconds: (8 * order ** 3) / RATES[backend].products, bytes: 8 * 30 * order ** 2 };
}

/** With its simulations and the step's own algebra, all on one core. */
function jacobianSeconds(sizes: Sizes, method: Turn['method'], backend: Resources['backend']): number {
  const { sensors, order, unknowns, history } = sizes;
  const { products, convolutions } = RATES[backend];
  const kinds = method === 'rom' ? 2 : 1;
  const algebra = method === 'rom' ? order ** 2 * (5 * order + unknowns / 2) : sensors * order * unknowns;
  return (
    (1 + kinds) * surveySeconds(sizes, backend) +
    (kinds * sensors * order * history) / 2 / convolutions +
    (unknowns * algebra + 4 * unknowns ** 3) / products
  );
}

function jacobianBytes({ sensors, order, unknowns, history }: Sizes): number {
  return (
    8 * (1.2 * (sensors + 1) * history + unknowns * (1.2 * order ** 2 + 6 * (sensors * order + unknowns)))
  );
}

/**
 * The paper damps Gauss-Newton by a fixed share of the singular values. Without walls to return the waves the data see
 * fewer unknowns than that, and its steps go astray.
 */
function chooseOptimiser(
  { optimiser, edges }: InversionParameters,
  whole: Sizes,
): Pick<Cost, 'optimiser' | 'optimiserReason'> {
  if (optimiser !== 'auto') return { optimiser, optimiserReason: '' };
  if (edges === 'absorbing') return { optimiser: 'lbfgs', optimiserReason: 'since the edges absorb' };
  return jacobianSeconds(whole, 'rom', 'native') < LONGEST_STEP_SECONDS && jacobianBytes(whole) < 1e9
    ? { optimiser: 'gauss-newton', optimiserReason: 'since the Jacobian is small' }
    : { optimiser: 'lbfgs', optimiserReason: 'since the Jacobian is large' };
}

export function costOf(problem: Problem, resources: Resources): Cost {
  const { parameters, snapshots, space } = problem;
  const { backend, memoryBudget } = resources;
  const whole = sizesOf(problem, snapshots);
  const { sensors, order, unknowns, layout, steps, history } = whole;
  const { optimiser, optimiserReason } = chooseOptimiser(parameters, whole);
  const explicit = optimiser === 'gauss-newton';
  const explicitBytes = explicit ? jacobianBytes(whole) : 0;
  if (explicitBytes > 0.7 * memoryBudget) {
    throw new InputError(
      `Gauss-Newton needs ${formatBytes(explicitBytes)} for ${unknowns} basis functions and a ROM of order ${order}, and the job may use ` +
        `${formatBytes(memoryBudget)}. Set optimiser to lbfgs.`,
      ['optimiser'],
    );
  }
  const shotBytes = 4 * wavefieldBytes(layout, steps, sensors) + 8 * 1.2 * history;
  const sharedBytes =
    romAlgebra(order, backend).bytes + 8 * 3 * snapshots * space.start.values.length + explicitBytes;
  const { workers, total } = allowanceFor({ shots: sensors, shotBytes, sharedBytes }, resources);
  const iterations = parameters.iterations ?? (explicit ? 3 : 8);

  function iterationSeconds(method: Turn['method'], sizes: Sizes): number {
    const algebra = method === 'rom' ? romAlgebra(sizes.order, backend).seconds : 0;
    const trial = ((explicit ? 1 : 3) * surveySeconds(sizes, backend)) / workers + algebra;
    return TRIALS[optimiser] * trial + (explicit ? jacobianSeconds(sizes, method, backend) : 0);
  }
  const methods: Turn['method'][] = parameters.baseline ? ['rom', 'fwi'] : ['rom'];
  const turns = layerBlocks(snapshots, parameters.layers).flatMap((blocks, layer) =>
    methods.map((method) => {
      const seconds = iterations * iterationSeconds(method, sizesOf(problem, blocks));
      return { method, layer, blocks, seconds };
    }),
  );
  const around = OUTPUT_SECONDS + (6 * surveySeconds(whole, backend)) / workers;
  return {
    optimiser,
    optimiserReason,
    iterations,
    workers,
    turns,
    seconds: turns.reduce((sum, turn) => sum + turn.seconds, around),
    memoryBytes: total(shotBytes),
  };
}
