/** Everything that `rom-inversion` settles before it runs. */
import { InputError, inField } from '../../data/errors';
import type { Grid, Range } from '../../data/grid';
import { axisEnd } from '../../data/grid';
import { formatNumber } from '../../data/quantities';
import { extent } from '../../data/statistics';
import type { OpenedSurvey } from '../../formats/shots-source';
import { openSurvey } from '../../formats/shots-source';
import { basisSize, latticeBasis } from '../../rom/basis';
import { spreadsUsed } from '../../rom/inversion/array';
import type { SearchSpace } from '../../rom/inversion/layers';
import { clockOf } from '../../rom/inversion/pulse';
import { lowPassedWavelet } from '../../rom/inversion/records';
import type { Experiment } from '../../rom/inversion/response';
import { checkPositive, checkResolution, chooseTimeStep } from '../../wave/checks';
import { layoutOf } from '../../wave/layout';
import { checkStations } from '../../wave/station-checks';
import { allowanceFor, passSeconds, wavefieldBytes } from '../common/budget';
import { readOnModel, readVelocity } from '../common/propagation';
import { waveletOf } from '../common/wavelet';
import type { PlanContext } from '../method';
import type { InversionParameters } from './inversion-parameters';
import type { Sampling } from './sampling';
import { planSampling } from './sampling';
import { latticeCounts } from './search-fields';

export interface Cost {
  optimiser: 'gauss-newton' | 'lbfgs';
  iterations: number;
  workers: number;
  seconds: number;
  memoryBytes: number;
}

export interface InversionSetup extends Cost {
  parameters: InversionParameters;
  survey: OpenedSurvey;
  sampling: Sampling;
  experiment: Experiment;
  space: SearchSpace;
  reference?: Grid;
}

/** Multiply-adds a second on one core, in matrix products and in convolutions. */
const RATES = { native: { products: 12e9, convolutions: 3e9 }, wasm: { products: 3e9, convolutions: 1.5e9 } };
/** The longest Gauss-Newton step, on the native back end, that is preferred to L-BFGS. */
const LONGEST_STEP_SECONDS = 8;

function boundsOf({ minVelocity, maxVelocity }: InversionParameters, start: Grid): Range {
  const [slowest, fastest] = extent(start.values);
  const range = `The start runs from ${formatNumber(slowest)} to ${formatNumber(fastest)} m/s`;
  if (minVelocity && minVelocity > slowest)
    throw new InputError(`${range}, below minVelocity of ${minVelocity}. Lower it.`, ['minVelocity']);
  if (maxVelocity && maxVelocity < fastest)
    throw new InputError(`${range}, above maxVelocity of ${maxVelocity}. Raise it.`, ['maxVelocity']);
  return [minVelocity ?? 0.7 * slowest, maxVelocity ?? 1.6 * fastest];
}

/** The outermost nodes stay as they are, since they continue through the absorbing layer. */
function basisOf(
  { basis, fixedAbove = -Infinity }: InversionParameters,
  start: Grid,
  { interval }: Sampling,
): SearchSpace['basis'] {
  const { x, z, values } = start;
  if (fixedAbove >= axisEnd(z) - z.step) {
    throw new InputError(
      `The model ends at a depth of ${formatNumber(axisEnd(z))} m, so nothing lies below ${fixedAbove} m. Give a smaller depth.`,
      ['fixedAbove'],
    );
  }
  const spacing = (0.8 * interval * values.length) / values.reduce((sum, value) => sum + 1 / value, 0);
  const free = {
    x: (at: number) => at > x.origin && at < axisEnd(x),
    z: (at: number) => at > z.origin && at < axisEnd(z) && at >= fixedAbove,
  };
  return latticeBasis(start, { ...basis, ...latticeCounts(basis, start, spacing), free });
}

function costOf(
  { parameters, sampling, experiment, space }: Omit<InversionSetup, keyof Cost>,
  planning: PlanContext,
): Cost {
  const { snapshots, pulse } = sampling;
  const sensors = experiment.sensors.length;
  const order = sensors * snapshots;
  const unknowns = basisSize(space.basis);
  const nodes = space.start.values.length;
  const layout = layoutOf({ velocity: space.start, top: experiment.top }, experiment.scheme);
  const steps = clockOf(pulse, 2 * snapshots).count;
  const frames = steps / pulse.stepsPerFrame;
  const historyBytes = 8 * 1.2 * nodes * frames;
  const algebraBytes = 8 * 30 * order ** 2 + 8 * nodes * 3 * snapshots;
  const jacobianBytes =
    (sensors + 1) * historyBytes + 8 * unknowns * (1.2 * order ** 2 + 6 * sensors * order + 6 * unknowns);
  const jacobianSeconds = ({ products, convolutions }: (typeof RATES)['native']): number =>
    (sensors * order * nodes * frames) / convolutions +
    (unknowns * order ** 2 * (5 * order + unknowns / 4) + 2 * unknowns ** 3) / products;
  const small = jacobianSeconds(RATES.native) < LONGEST_STEP_SECONDS && jacobianBytes < 1e9;
  const optimiser =
    parameters.optimiser === 'auto' ? (small ? 'gauss-newton' : 'lbfgs') : parameters.optimiser;
  const explicit = optimiser === 'gauss-newton';
  if (explicit && jacobianBytes > 0.7 * planning.memoryBudget) {
    throw new InputError(
      `Gauss-Newton needs ${formatNumber(jacobianBytes / 1e9, 2)} GB for ${unknowns} basis functions and a ROM of order ${order}, and the job may use ` +
        `${formatNumber(planning.memoryBudget / 1e9, 2)} GB. Set optimiser to lbfgs.`,
      ['optimiser'],
    );
  }
  const shotBytes = 4 * wavefieldBytes(layout, steps, sensors) + historyBytes;
  const allowance = allowanceFor(
    { shots: sensors, shotBytes, sharedBytes: algebraBytes + (explicit ? jacobianBytes : 0) },
    planning,
  );
  const survey = 2 * sensors * passSeconds(layout, steps, planning);
  const rates = RATES[planning.backend];
  const iteration = explicit
    ? jacobianSeconds(rates) + survey * (3 + 2 / allowance.workers)
    : 1.3 * ((3 * survey) / allowance.workers + (8 * order ** 3) / rates.products);
  const iterations = parameters.iterations ?? (explicit ? 3 : 8);
  return {
    optimiser,
    iterations,
    workers: allowance.workers,
    // Early layers use short windows.
    seconds: 0.6 * parameters.layers * iterations * iteration * (parameters.baseline ? 1.6 : 1),
    memoryBytes: allowance.total(shotBytes),
  };
}

function checkRank({ rank, regularisation }: InversionParameters, { snapshots }: Sampling): void {
  if (rank === undefined) return;
  if (rank > snapshots)
    throw new InputError(
      `A rank of ${rank} is more than the ${snapshots} snapshots. Lower it, or leave it out.`,
      ['rank'],
    );
  if (regularisation !== 'auto' && regularisation !== 'truncation') {
    throw new InputError(
      `A rank belongs to truncation, and regularisation is ${regularisation}. Remove one of the two.`,
      ['rank'],
    );
  }
}

export function setUpInversion(parameters: InversionParameters, planning: PlanContext): InversionSetup {
  const { top, edges, order } = parameters;
  const start = readVelocity(parameters.model, planning);
  const reference = parameters.reference && readOnModel(parameters.reference, start, planning, ['reference']);
  if (reference) checkPositive(reference, 'reference velocity', 'reference');
  const bounds = boundsOf(parameters, start);
  const wavelet = lowPassedWavelet(waveletOf(parameters.wavelet, planning), parameters.maxFrequency);
  const medium = { velocity: start, top };
  checkResolution(start, order, wavelet, planning.warn);
  const survey = inField(['shots'], () => openSurvey(parameters.shots, planning, start));
  const timeStep = chooseTimeStep(medium, order, wavelet, undefined, bounds[1]);
  const sampling = planSampling(parameters, { survey, wavelet, model: start, timeStep }, planning.warn);
  const { array, pulse } = sampling;
  checkStations(
    medium,
    spreadsUsed(survey, array).map(({ spread }) => spread),
    'shots',
  );
  checkRank(parameters, sampling);
  const cells = top === 'free' && edges === 'reflecting' ? 1 : parameters.absorbingCells;
  const absorbing = { cells, velocity: bounds[1], frequency: wavelet.peakFrequency };
  const experiment = {
    sensors: array.sensors,
    pulse,
    top,
    edges,
    scheme: { order, timeStep: pulse.timeStep, absorbing },
  };
  const space = { start, bounds, basis: basisOf(parameters, start, sampling) };
  const setup = { parameters, survey, sampling, experiment, space, reference };
  return { ...setup, ...costOf(setup, planning) };
}
