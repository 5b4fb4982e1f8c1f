/** The memory and time that a migration takes. */
import type { Spread } from '../../data/survey';
import { CONDITIONS } from '../../imaging/conditions';
import type { RtmSettings, RtmStorage } from '../../imaging/rtm-plan';
import { rtmStorage, rtmTimes } from '../../imaging/rtm-plan';
import { layoutOf } from '../../wave/layout';
import { modelFieldBytes } from '../../wave/source-history';
import { cropToWindow, widestWindow } from '../../wave/volume/window';
import { allowanceFor, passSeconds, wavefieldBytes } from '../common/budget';
import type { Resources } from '../method';

/** What compensating one wavefield adds, in propagations. */
const COMPENSATION_PASSES = 2;

export interface Sizing {
  settings: RtmSettings;
  storage: RtmStorage;
  /** Of one shot, over all its passes. */
  steps: number;
  workers: number;
  seconds: number;
  memoryBytes: number;
}

/** Shares the memory between workers, and gives what is left to the source wavefield's history. */
export function sized(least: RtmSettings, spreads: Spread[], resources: Resources): Sizing {
  const { medium, scheme, conditions, gathers } = least;
  const times = rtmTimes(least);
  const layout = layoutOf(
    cropToWindow(medium, widestWindow(medium.velocity, spreads, least.aperture)),
    scheme,
  );
  const receivers = spreads.reduce((most, spread) => Math.max(most, spread.receivers.length), 0);
  const fields = conditions.reduce((sum, id) => sum + 4 + CONDITIONS[id].storedFields(times.halfWindow), 4);
  const compensated = { none: 0, receivers: 1, both: 2 }[least.compensation?.fields ?? 'none'];
  const gatherValues = gathers ? gathers.places.count * gathers.angles.count * layout.modelBox.z1 : 0;
  const working =
    8 * gatherValues +
    (2 + 2 * compensated) * wavefieldBytes(layout, times.clock.count, receivers) +
    fields * modelFieldBytes(layout);
  const allowance = allowanceFor(
    {
      shots: spreads.length,
      shotBytes: working + (rtmStorage(least, times, layout).history?.bytes ?? 0),
      sharedBytes: 16 * gatherValues + medium.velocity.values.byteLength * (2 + 4 * conditions.length),
    },
    resources,
  );
  const settings = { ...least, historyBudget: allowance.shotBytes - working };
  const storage = rtmStorage(settings, times, layout);
  const passes = 3 - 1 / (storage.history?.segments ?? 1);
  const rounds = Math.ceil(spreads.length / allowance.workers);
  return {
    settings,
    storage,
    steps: passes * times.clock.count,
    workers: allowance.workers,
    seconds:
      rounds *
      (passes + COMPENSATION_PASSES * compensated + 0.25 * conditions.length) *
      passSeconds(layout, times.clock.count, resources),
    memoryBytes: allowance.total(working + (storage.history?.bytes ?? 0)),
  };
}
