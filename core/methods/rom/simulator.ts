/** The simulations of `rom-inversion`, shared out by sensor. */
import type { Axis, Grid } from '../../data/grid';
import type { Samples, Spread } from '../../data/survey';
import type { Wavelet } from '../../data/wavelet';
import type { Matrix } from '../../numerics/dense';
import { block, multiply } from '../../numerics/dense';
import { addScaled } from '../../numerics/optimise/vectors';
import { dataOf, tracesOf } from '../../rom/inversion/data';
import { dataJacobian } from '../../rom/inversion/jacobian';
import type { Simulator } from '../../rom/inversion/layers';
import type { Trial } from '../../rom/inversion/response';
import { mediumOf, gradientModeller, sensorSnapshots, traceModeller } from '../../rom/inversion/response';
import type { Precision } from '../../stencil/lowering';
import { modellingTiming, modelShot } from '../../wave/shot';
import type { RunContext, Task } from '../method';
import type { InversionSetup } from './inversion-setup';

type Setup = Trial & { precision: Precision };

const respond: Task<Setup, null, Samples> = {
  id: 'rom-response',
  async start(trial, tools) {
    const model = traceModeller(await tools.device(trial.precision), trial);
    return (_, sensor) => model(sensor);
  },
};

const backPropagate: Task<Setup, Float64Array, Float64Array> = {
  id: 'rom-gradient',
  start: async (trial, tools) => gradientModeller(await tools.device(trial.precision), trial),
};

/** An item weights its sensor's snapshots, with a column for each combination. */
const combineSnapshots: Task<Setup, Matrix, Float64Array> = {
  id: 'rom-snapshots',
  async start(trial, tools) {
    const device = await tools.device(trial.precision);
    return (weights, sensor) => multiply(weights, sensorSnapshots(device, trial, sensor), 'TN').re;
  },
};

export const modelRecords: Task<Omit<Trial, 'samples'> & { wavelet: Wavelet; time: Axis }, Spread, Samples> =
  {
    id: 'rom-records',
    async start({ experiment, velocity, wavelet, time }, tools) {
      const device = await tools.device('f64');
      const { scheme } = experiment;
      const medium = mediumOf(experiment, velocity);
      const timing = modellingTiming(wavelet, time, scheme.timeStep);
      return (spread) => modelShot(device, { medium, scheme, spread, everywhere: true }, timing);
    },
  };

export const SIMULATION_TASKS = [respond, backPropagate, combineSnapshots, modelRecords];

export interface ArraySimulator extends Simulator {
  /** Fields that are sums of snapshots, one after another. `weights` has a row for each snapshot, in the mass matrix's order. */
  fields(velocity: Grid, weights: Matrix): Promise<Float64Array>;
}

/** A ROM magnifies errors by its mass matrix's condition, so only a regularised one can take single precision. */
export function simulatorOf(
  { experiment, space, workers }: InversionSetup,
  context: RunContext,
  precision: Precision,
): ArraySimulator {
  const count = experiment.sensors.length;
  const shared = { count, workers, progress: () => undefined };
  const summed = <Item>(
    task: Task<Setup, Item, Float64Array>,
    trial: Trial,
    grids: number,
    item: (sensor: number) => Item,
  ): Promise<Float64Array> =>
    context.fold({
      ...shared,
      task,
      setup: { ...trial, precision },
      item,
      initial: new Float64Array(grids * trial.velocity.values.length),
      absorb: (sum, term) => void addScaled(sum, 1, term),
    });
  return {
    data: async (velocity, samples) =>
      dataOf(
        await context.fold({
          ...shared,
          task: respond,
          setup: { experiment, velocity, samples, precision },
          item: () => null,
          initial: [] as Samples[],
          absorb: (all, traces) => void all.push(traces),
        }),
      ),
    gradient: (velocity, weights) =>
      summed(backPropagate, { experiment, velocity, samples: weights.values.length }, 1, (sensor) =>
        tracesOf(weights, sensor),
      ),
    jacobian: async (velocity, { samples, readsCurvatures }) =>
      dataJacobian(
        await context.device(precision),
        { experiment, velocity, samples },
        space.basis,
        readsCurvatures,
      ),
    fields(velocity, weights) {
      const { columns } = weights;
      const samples = weights.rows / count;
      const byTime = { rows: samples, columns: count * columns, re: weights.re };
      return summed(combineSnapshots, { experiment, velocity, samples }, columns, (sensor) =>
        block(byTime, 0, sensor * columns, samples, columns),
      );
    },
  };
}
