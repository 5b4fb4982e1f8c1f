/** The memory and time that Born modelling and gradients take over a survey. */
import { axisEnd } from '../../data/grid';
import type { Survey } from '../../data/survey';
import type { OperatorSettings } from '../../wave/born';
import { boundaryBytes } from '../../wave/born-boundaries';
import { bornInterval } from '../../wave/born-timing';
import { layoutOf } from '../../wave/layout';
import { modellingClock } from '../../wave/shot';
import { modelFieldBytes, planHistory } from '../../wave/source-history';
import { cropToWindow, widestWindow } from '../../wave/volume/window';
import { allowanceFor, passSeconds, wavefieldBytes } from '../common/budget';
import type { Propagation } from '../common/propagation';
import type { Resources } from '../method';
import { MOST_FRAME_BYTES } from './frames';

export interface Needs {
  aperture?: number;
  /** The highest frequency that is compared. */
  stop: number;
  sourceWavefield?: 'snapshots' | 'boundaries';
  /** How many wavefields a shot holds at once. */
  wavefields: number;
  sharedBytes: number;
}

export interface Sizing extends Required<Pick<OperatorSettings, 'aperture' | 'history'>> {
  workers: number;
  memoryBytes: number;
  /** How the source wavefield is kept, and in how many bytes a shot. */
  kept: 'snapshots' | 'checkpoints' | 'boundaries';
  keptBytes: number;
  /** The time of one propagation of every shot, and how many a gradient takes. */
  sweepSeconds: number;
  gradientSweeps: number;
}

/** Copies of a gather in double precision, and of the model, that one shot works with. */
const GATHER_COPIES = 8;
const MODEL_COPIES = 12;

export function sizeShots(
  { medium, scheme, wavelet, model }: Propagation,
  { spreads, time }: Survey,
  needs: Needs,
  resources: Resources,
): Sizing {
  const aperture = needs.aperture ?? axisEnd(model.z) - model.z.origin;
  const layout = layoutOf(cropToWindow(medium, widestWindow(medium.velocity, spreads, aperture)), scheme);
  const steps = modellingClock(wavelet, time, scheme.timeStep).count + 1;
  const receivers = spreads.reduce((most, spread) => Math.max(most, spread.receivers.length), 0);
  const working =
    needs.wavefields * wavefieldBytes(layout, steps, receivers) +
    MODEL_COPIES * modelFieldBytes(layout) +
    GATHER_COPIES * 8 * receivers * time.count;
  const boundaries = needs.sourceWavefield === 'boundaries';
  const interval = bornInterval(wavelet, needs.stop, scheme.timeStep);
  const historyWithin = (budget: number): { bytes: number; segments: number } =>
    boundaries
      ? { bytes: boundaryBytes(layout, steps), segments: Infinity }
      : planHistory(layout, steps, interval, budget);
  const demand = {
    shots: spreads.length,
    shotBytes: working + historyWithin(0).bytes,
    sharedBytes: needs.sharedBytes + 3 * MOST_FRAME_BYTES,
  };
  const allowance = allowanceFor(demand, resources);
  const { bytes, segments } = historyWithin(allowance.shotBytes - working);
  return {
    aperture,
    history: boundaries ? 'boundaries' : allowance.shotBytes - working,
    workers: allowance.workers,
    memoryBytes: allowance.total(working + bytes),
    kept: boundaries ? 'boundaries' : segments > 1 ? 'checkpoints' : 'snapshots',
    keptBytes: bytes,
    sweepSeconds: Math.ceil(spreads.length / allowance.workers) * passSeconds(layout, steps, resources),
    gradientSweeps: 3.3 - 1 / segments,
  };
}
