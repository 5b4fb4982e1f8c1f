/** Traveltime tomography that lowers α step by step, and so ends with the smoothest model that fits the picks. */
import type { Vector } from '../../numerics/optimise/vectors';
import type { Iterate, Objective } from './gauss-newton';
import { balancingAlpha, gaussNewtonStep } from './gauss-newton';
import type { PickFit } from './pick-misfit';

export interface CoolingOptions {
  iterations: number;
  innerIterations: number;
  /** Holds α at this share of the balancing α, and does not stop at χ² = 1. */
  smoothing?: number;
}

/** Plain data, from which a run can go on. */
export interface CoolingState {
  logSlowness: Vector;
  /** The balancing α of the starting model. */
  unit: number;
  history: { rms: number; chiSquared: number; smoothing: number }[];
}

export type Ending = 'fitted' | 'stalled' | 'iterations';

/** Each is squared for a penalty of second order, which then sharpens the model at the same pace. */
const FIRST_SMOOTHING = 0.02;
const COOLING = 0.5;
/** The share of χ² that two iterations must gain. While α falls, less than this only roughens the model. */
const LEAST_GAIN = { cooling: 0.2, fixed: 0.02 };

export async function coolTomography(
  problem: Omit<Objective<PickFit>, 'alpha'>,
  options: CoolingOptions,
  { resumed, observe }: { resumed?: CoolingState; observe?(state: CoolingState): void } = {},
): Promise<CoolingState & { fit: PickFit; ending: Ending }> {
  const { order } = problem.regulariser;
  const logSlowness = resumed?.logSlowness ?? problem.reference;
  let iterate: Iterate<PickFit> = { logSlowness, fit: problem.misfit(logSlowness) };
  const unit = resumed?.unit ?? balancingAlpha(iterate.fit, problem.regulariser);
  const history = resumed?.history ?? [];
  const record = (smoothing: number): void => {
    history.push({ rms: iterate.fit.rms, chiSquared: 2 * iterate.fit.value, smoothing });
    observe?.({ logSlowness: iterate.logSlowness, unit, history });
  };
  const ending = (): Ending | undefined => {
    const { chiSquared } = history[history.length - 1];
    if (options.smoothing === undefined && chiSquared <= 1) return 'fitted';
    const gain = LEAST_GAIN[options.smoothing === undefined ? 'cooling' : 'fixed'];
    if (history.length > 5 && chiSquared > (1 - gain) * history[history.length - 3].chiSquared)
      return 'stalled';
    return history.length > options.iterations ? 'iterations' : undefined;
  };
  if (!resumed) record(options.smoothing ?? (FIRST_SMOOTHING / COOLING) ** order);
  while (!ending()) {
    const smoothing = options.smoothing ?? COOLING ** order * history[history.length - 1].smoothing;
    iterate =
      (await gaussNewtonStep({ ...problem, alpha: smoothing * unit }, iterate, options.innerIterations)) ??
      iterate;
    record(smoothing);
  }
  return { ...iterate, unit, history, ending: ending() as Ending };
}
