/** The conditions' view of a shot, and the stages that serve what they register with it. */
import type { Point } from '../data/grid';
import type { View } from '../stencil/view';
import type { Medium } from '../wave/medium';
import type { Stage, Wavefield } from '../wave/propagator';
import type { Shot } from '../wave/shot';
import { everyInterval } from '../wave/source-history';
import { uploadModel } from '../wave/volume/layout';
import type { ImagingShot, Observer, SamplingName, Shared } from './conditions/condition';
import { firstArrivals } from './first-arrivals';
import type { RtmSettings, RtmTimes } from './rtm-plan';

type Observers = Record<SamplingName, Observer[]>;

export interface Registrations {
  imaging: ImagingShot;
  turn: (() => void)[];
  forwardStages(field: Wavefield): Stage[];
  backwardStages(field: Wavefield): Stage[];
}

/** `medium` is that of the shot's aperture. */
export function imagingShot(
  shot: Shot,
  { medium, wavelet }: Pick<RtmSettings, 'wavelet'> & { medium: Medium },
  times: RtmTimes,
  source: Point,
): Registrations {
  const { device, layout } = shot.propagator;
  const { x, z } = layout.model;
  const forward: Observers = { nyquist: [], fine: [] };
  const backward: Observers = { nyquist: [], fine: [] };
  const turn: (() => void)[] = [];
  const made = new Map<Shared<unknown>, unknown>();
  const period = 1 / wavelet.peakFrequency;
  const arrivalField: Shared<View> = () => {
    const lead = wavelet.delay - times.clock.origin;
    const arrivals = firstArrivals(medium, source, 0.02 * period).map((time) => time + lead);
    return uploadModel(device, layout, arrivals);
  };
  const imaging: ImagingShot = {
    device,
    medium,
    box: layout.modelBox,
    sampling: times.sampling,
    period,
    halfWindow: times.halfWindow,
    field: () => device.field(x.count, z.count),
    firstArrivals: () => imaging.shared(arrivalField),
    onForward: (sampling, observe) => forward[sampling].push(observe),
    onBackward: (sampling, observe) => backward[sampling].push(observe),
    onTurn: (work) => turn.push(work),
    shared<T>(work: Shared<T>): T {
      if (!made.has(work)) made.set(work, work(imaging));
      return made.get(work) as T;
    },
  };
  const stages = (observers: Observers, field: Wavefield): Stage[] =>
    (['nyquist', 'fine'] as const)
      .filter((name) => observers[name].length)
      .map((name) =>
        everyInterval(layout, field, times.sampling[name].interval, (sample, pressure, region) => {
          for (const observe of observers[name]) observe(sample, pressure, region);
        }),
      );
  return {
    imaging,
    turn,
    forwardStages: (field) => stages(forward, field),
    backwardStages: (field) => stages(backward, field),
  };
}
