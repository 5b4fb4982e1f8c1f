/** What an RTM run samples and stores, settled before any shot runs. */
import type { Axis } from '../data/grid';
import type { Wavelet } from '../data/wavelet';
import type { Noise } from '../processing/noise';
import type { Layout } from '../wave/layout';
import type { Medium, Scheme } from '../wave/medium';
import { modellingClock } from '../wave/shot';
import type { HistoryPlan } from '../wave/source-history';
import { modelFieldBytes, planHistory } from '../wave/source-history';
import type { Clock } from '../wave/time-transfer';
import { clockFor } from '../wave/time-transfer';
import type { GatherPlan } from './angle-gathers';
import type { ConditionId } from './conditions';
import { CONDITIONS } from './conditions';
import type { Sampling, SamplingName } from './conditions/condition';

export interface RtmSettings {
  medium: Medium;
  scheme: Scheme;
  wavelet: Wavelet;
  /** Of the traces. */
  time: Axis;
  conditions: ConditionId[];
  directWave: 'mute' | 'subtract' | 'keep';
  /** Whether the correlation conditions are divided by each shot's source illumination. */
  normalise: boolean;
  noise?: Noise;
  /** The length of the local conditions' window, in periods. */
  window: number;
  /** How far beyond its stations a shot is migrated, in metres. */
  aperture: number;
  /** The share of the receiver line that fades out at each end. */
  taper: number;
  gathers?: GatherPlan;
  /** Which fields regain what an attenuating medium takes, and the frequency above which their gain rises no more. */
  compensation?: { fields: 'receivers' | 'both'; ceiling: number };
  /** What one shot may spend on snapshots and checkpoints. */
  historyBudget: number;
}

export interface RtmTimes {
  clock: Clock;
  sampling: Record<SamplingName, Sampling>;
  halfWindow: number;
}

export function rtmTimes({ wavelet, time, scheme, directWave, window }: RtmSettings): RtmTimes {
  const { timeStep } = scheme;
  const clock = (directWave === 'subtract' ? modellingClock : clockFor)(wavelet, time, timeStep);
  const every = (longest: number): Sampling => {
    const interval = Math.max(1, Math.floor(longest / timeStep));
    return { interval, step: interval * timeStep, count: Math.ceil(clock.count / interval) };
  };
  // The paper's equation 16 is the limit for a narrow band, and would alias a Ricker wavelet.
  const nyquist = every(0.5 / wavelet.maxFrequency);
  const fine = every(0.125 / wavelet.peakFrequency);
  const halfWindow = Math.max(1, Math.round((window / wavelet.peakFrequency / nyquist.step - 1) / 2));
  return { clock, sampling: { nyquist, fine }, halfWindow };
}

export interface RtmStorage {
  /** Absent where no condition needs the full wavefield. */
  history?: HistoryPlan;
  /** What each condition keeps of the source wavefield for one shot, when it runs alone. */
  bytes: Record<string, number>;
}

export function needsAngles({ conditions, gathers }: RtmSettings): boolean {
  return Boolean(gathers) || conditions.some((id) => CONDITIONS[id].needsAngles);
}

export function rtmStorage(
  settings: RtmSettings,
  { clock, sampling, halfWindow }: RtmTimes,
  layout: Layout,
): RtmStorage {
  const historyOf = (angles = false): HistoryPlan =>
    planHistory(layout, clock.count, sampling.nyquist.interval, settings.historyBudget, angles ? 2 : 1);
  const bytes = settings.conditions.map((id) => {
    const condition = CONDITIONS[id];
    const kept = condition.fullWavefield ? historyOf(condition.needsAngles).bytes : 0;
    return [id, condition.storedFields(halfWindow) * modelFieldBytes(layout) + kept];
  });
  const full = settings.gathers || settings.conditions.some((id) => CONDITIONS[id].fullWavefield);
  return { history: full ? historyOf(needsAngles(settings)) : undefined, bytes: Object.fromEntries(bytes) };
}
