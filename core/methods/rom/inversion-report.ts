/** What `rom-inversion` says in words and figures: its choices, and how far to trust its result. */
import type { Warn } from '../../data/errors';
import type { Grid } from '../../data/grid';
import type { TableOutput } from '../../data/outputs';
import { formatDuration, formatNumber } from '../../data/quantities';
import { norm } from '../../numerics/optimise/vectors';
import type { Misfit } from '../../rom/inversion/misfits';
import { romMisfit, waveformMisfit } from '../../rom/inversion/misfits';
import type { Inversion, Progress, Step } from './inversion-run';
import { velocityAfter } from './inversion-run';
import type { InversionSetup } from './inversion-setup';
import { modelError } from './inversion-views';
import { samplingFacts } from './sampling';

/** A ROM misfit that stays above this share of the start's has not been explained by the result. */
const UNEXPLAINED = 0.8;
/** The share of the nodes that may end at a bound. */
const MOST_BOUNDED = 0.05;

export function factsOf(setup: InversionSetup): Record<string, string> {
  const { sampling, survey, space, optimiser, optimiserReason, iterations, parameters } = setup;
  const { x, z } = space.basis;
  const name = `${optimiser === 'lbfgs' ? 'L-BFGS' : 'Gauss-Newton'} ${optimiserReason}`.trim();
  return {
    ...survey.facts,
    ...samplingFacts(sampling, survey.spreads.length),
    ...(parameters.edges === 'reflecting' && {
      Walls: 'The shots hold their echoes, which fwi and rtm do not model',
    }),
    Basis: `${x.columns} × ${z.columns} ${parameters.basis.shape === 'hat' ? 'hats' : 'Gaussians'}`,
    Optimiser: `${name}, ${parameters.layers} × ${iterations} iterations`,
    'Time step': formatDuration(sampling.pulse.timeStep),
  };
}

/** What the traces showed. */
export function findingsOf({ observation, conditioning }: Inversion): Record<string, string> {
  const { gain, correlation, noiseLevel } = observation;
  return {
    'Direct wave': `It correlates by ${formatNumber(correlation, 3)} with the start's, at a gain of ${formatNumber(gain, 3)}`,
    Noise: noiseLevel
      ? `${formatNumber(100 * noiseLevel, 2)}% of the data, in the pulse's band`
      : 'None is seen',
    Regularisation: conditioning.reason,
  };
}

export function choicesTable(inversion: Inversion, { ranks }: Progress): TableOutput {
  const { setup } = inversion;
  const kept = setup.turns
    .filter(({ method }) => method === 'rom')
    .map(({ layer, blocks }) => `${ranks[layer]} of ${blocks}`);
  return {
    kind: 'table',
    name: 'choices',
    title: 'What was chosen, and why',
    columns: ['Item', 'Choice'].map((label) => ({ label, unit: '' })),
    rows: Object.entries({
      ...factsOf(setup),
      ...findingsOf(inversion),
      'Blocks in each layer': kept.join(', '),
    }),
  };
}

interface Summary {
  iterations: number;
  /** Over the whole record, as shares of the start's. */
  romResidual?: number;
  dataResidual?: number;
  modelError?: number;
}

export async function summaryOf(
  { setup, simulator, observation, conditioning }: Inversion,
  steps: Step[],
): Promise<Summary> {
  const { observed, modelled: initial } = observation;
  const { snapshots } = setup.sampling;
  const velocity = velocityAfter(setup, steps);
  const final = await simulator.data(velocity, 2 * snapshots);
  function shareLeft(misfit?: Misfit): number | undefined {
    const [after, before] = [final, initial].map((data) => misfit?.linearise(data)?.residual);
    return after && before && norm(after) / (norm(before) || 1);
  }
  return {
    iterations: steps.length,
    romResidual: shareLeft(romMisfit(observed, { blocks: snapshots }, conditioning)),
    dataResidual: shareLeft(waveformMisfit(observed, snapshots)),
    modelError: setup.reference && modelError(setup, setup.reference, velocity),
  };
}

export function warnOfResult(
  { space: { start, bounds } }: InversionSetup,
  { values }: Grid,
  { romResidual = 1 }: Summary,
  warn: Warn,
): void {
  if (romResidual >= UNEXPLAINED) {
    warn(
      `The ROM's residual is still ${formatNumber(romResidual, 2)} of the start's. Unless the start was already right, do not trust ` +
        'the result: check top, edges and the wavelet, or give more layers or iterations.',
    );
  }
  ['minVelocity', 'maxVelocity'].forEach((key, side) => {
    const bound = Math.fround(bounds[side]);
    const share =
      values.filter((value, i) => value === bound && start.values[i] !== bound).length / values.length;
    if (share <= MOST_BOUNDED) return;
    warn(
      `${formatNumber(100 * share, 2)}% of the model ended at ${key}, ${formatNumber(bound)} m/s. Move that bound if the ground may lie beyond it. ` +
        'Otherwise the inversion has gone astray there: lower maxFrequency, or give more layers.',
    );
  });
}
