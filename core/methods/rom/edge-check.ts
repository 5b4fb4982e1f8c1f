/** Tells from the early data whether the shots were recorded between walls, as the job says they were or were not. */
import { formatNumber } from '../../data/quantities';
import { dot } from '../../numerics/optimise/vectors';
import { dataDifference, dataNorm } from '../../rom/assembly';
import type { NoisyData } from '../../rom/inversion/regularisation';
import type { Experiment } from '../../rom/inversion/response';
import type { RunContext } from '../method';
import type { InversionSetup } from './inversion-setup';
import { simulatorOf } from './simulator';

/** The walls' first echoes are those that make up this share of the data. Later ones depend too much on the unknown medium. */
const FIRST_ECHOES = 0.02;
/** The job's edges give 0, and the other kind 1. */
const MOST_DEPARTURE = 0.6;

export async function checkEdges(
  setup: InversionSetup,
  { observed, modelled }: Omit<NoisyData, 'noise'>,
  context: RunContext,
): Promise<void> {
  const { experiment, parameters, space, sampling } = setup;
  const { scheme } = experiment;
  const edges = experiment.edges === 'absorbing' ? 'reflecting' : 'absorbing';
  const absorbing = { ...scheme.absorbing, cells: parameters.absorbingCells };
  const other: Experiment = { ...experiment, edges, scheme: { ...scheme, absorbing } };
  const simulator = simulatorOf({ ...setup, experiment: other }, context, 'f32');
  const alternative = await simulator.data(space.start, observed.values.length);
  const change = dataDifference(alternative.values, modelled.values);
  const least = FIRST_ECHOES * dataNorm(observed.values);
  const echoes = change.slice(0, change.findIndex((_, k) => dataNorm(change.slice(0, k + 1)) > least) + 1);
  const residual = dataDifference(observed.values, modelled.values);
  const departure =
    echoes.reduce((sum, { re }, k) => sum + dot(re, residual[k].re), 0) / dataNorm(echoes) ** 2;
  if (!(departure > MOST_DEPARTURE)) return;
  context.warn(
    `In their first ${formatNumber(echoes.length * sampling.interval, 2)} s the shots ${edges === 'reflecting' ? 'hold' : 'lack'} the echoes of ` +
      `the model's sides and bottom, and the wrong edges give a wrong velocity. Set edges to ${edges}, unless you know better.`,
  );
}
