/** Everything that `rom-inversion` settles before it runs. */
import { InputError, inField } from '../../data/errors';
import type { Grid, Range } from '../../data/grid';
import { axisEnd } from '../../data/grid';
import { formatNumber } from '../../data/quantities';
import { extent } from '../../data/statistics';
import type { OpenedSurvey } from '../../formats/shots-source';
import { openSurvey } from '../../formats/shots-source';
import { latticeBasis } from '../../rom/basis';
import { spreadsUsed } from '../../rom/inversion/array';
import type { SearchSpace } from '../../rom/inversion/layers';
import { lowPassedWavelet } from '../../rom/inversion/records';
import type { Experiment } from '../../rom/inversion/response';
import { checkPositive, checkResolution, chooseTimeStep } from '../../wave/checks';
import { checkStations } from '../../wave/station-checks';
import { readOnModel, readVelocity } from '../common/propagation';
import { waveletOf } from '../common/wavelet';
import type { PlanContext } from '../method';
import { checkRank } from './conditioning';
import type { Cost } from './inversion-cost';
import { costOf } from './inversion-cost';
import type { InversionParameters } from './inversion-parameters';
import type { Sampling } from './sampling';
import { planSampling } from './sampling';
import { latticeCounts } from './search-fields';

export interface InversionSetup extends Cost {
  parameters: InversionParameters;
  survey: OpenedSurvey;
  sampling: Sampling;
  experiment: Experiment;
  space: SearchSpace;
  reference?: Grid;
}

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
  checkRank(parameters, sampling.snapshots);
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
  const cost = costOf({ parameters, experiment, space, snapshots: sampling.snapshots }, planning);
  return { parameters, survey, sampling, experiment, space, reference, ...cost };
}
