/** The four ways of Treister and Haber (2017) from a poor start to a model, as lists of batches. */
import type { Range } from '../../data/grid';
import type { Vector } from '../../numerics/optimise/vectors';
import type { Expansion, Iterate, Regulariser } from '../tomography/gauss-newton';
import { balancingAlpha, gaussNewtonStep, sumOfTerms } from '../tomography/gauss-newton';
import type { RegulariserId } from '../tomography/regulariser';

export const STRATEGIES = {
  joint: 'Two-stage joint inversion',
  sequential: 'Tomography, then FWI',
  fwi: 'FWI alone',
  tomography: 'Tomography alone',
};
export type Strategy = keyof typeof STRATEGIES;

export interface Schedule {
  /** How many there are. */
  frequencies: number;
  /** The most frequencies in a batch, of which the picks count as one. */
  batch: number;
  sweeps: number;
  /** Gauss-Newton steps of the smooth first stage, and of each later batch. */
  firstIterations: number;
  iterations: number;
  /** β in the first stage, and later. */
  pickWeights: number[];
  /** α as a share of the balancing α. It falls tenfold each sweep. */
  smoothing: number;
  /** Of the later batches. */
  regulariser: RegulariserId;
}

export interface Batch {
  /** By their places, from the lowest. */
  frequencies: number[];
  pickWeight: number;
  regulariser: RegulariserId;
  smoothing: number;
  iterations: number;
}

/** Sliding batches through the frequencies. Picks stand before the lowest, so only the first batches hold them. */
function continuation(schedule: Schedule, pickWeight: number): Batch[] {
  const { frequencies, batch, sweeps, iterations, regulariser } = schedule;
  return Array.from({ length: sweeps * frequencies }, (_, i) => {
    const last = i % frequencies;
    const first = Math.max(0, last + 1 - batch);
    return {
      frequencies: Array.from({ length: last + 1 - first }, (_, k) => first + k),
      pickWeight: last + 1 < batch ? pickWeight : 0,
      regulariser,
      smoothing: schedule.smoothing / 10 ** Math.floor(i / frequencies),
      iterations,
    };
  });
}

export function batchesOf(strategy: Strategy, schedule: Schedule): Batch[] {
  const { firstIterations: iterations, smoothing, pickWeights } = schedule;
  const smooth = { pickWeight: pickWeights[0], regulariser: 'laplacian', smoothing, iterations } as const;
  if (strategy === 'joint')
    return [{ ...smooth, frequencies: [0] }, ...continuation(schedule, pickWeights[1])];
  return [
    ...(strategy === 'fwi' ? [] : [{ ...smooth, frequencies: [] }]),
    ...(strategy === 'tomography' ? [] : continuation(schedule, 0)),
  ];
}

export interface JointProblem {
  waveforms: ((logSlowness: Vector) => Expansion)[];
  picks?(logSlowness: Vector): Expansion;
  regularisers: Record<RegulariserId, Regulariser>;
  bounds: Range;
  innerIterations: number;
}

/** Minimises equation 3.1 for one batch. The penalty is on the departure from the batch's own start. */
export async function invertBatch(
  problem: JointProblem,
  batch: Batch,
  start: Vector,
  observe?: (logSlowness: Vector, step: number) => void,
): Promise<Vector> {
  const { waveforms, picks, bounds, innerIterations } = problem;
  const misfit = (logSlowness: Vector): Expansion =>
    sumOfTerms([
      ...batch.frequencies.map((k) => ({ weight: 1, term: waveforms[k](logSlowness) })),
      ...(picks && batch.pickWeight ? [{ weight: batch.pickWeight, term: picks(logSlowness) }] : []),
    ]);
  const regulariser = problem.regularisers[batch.regulariser];
  let iterate: Iterate<Expansion> = { logSlowness: start, fit: misfit(start) };
  const alpha = batch.smoothing * balancingAlpha(iterate.fit, regulariser);
  for (let step = 1; step <= batch.iterations; step++) {
    const next = await gaussNewtonStep(
      { misfit, regulariser, reference: start, alpha, bounds },
      iterate,
      innerIterations,
    );
    if (!next) break;
    iterate = next;
    observe?.(iterate.logSlowness, step);
  }
  return iterate.logSlowness;
}
