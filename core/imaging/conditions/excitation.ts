/**
 * Excitation amplitude: R / S at the time of the largest |S|, sought over all time (EAIC) or within half a
 * period of the first arrival (SEAIC). Rounding that time to a sample leaves speckle, so the peak is placed
 * by a parabola through three samples, and R is interpolated there by a cubic.
 */
import { largestMagnitude } from '../../data/statistics';
import { COPY } from '../../stencil/common-kernels';
import type { Kernel } from '../../stencil/expression';
import { assign, field, kernel, scalar } from '../../stencil/expression';
import { formula } from '../../stencil/formula';
import type { Box, View } from '../../stencil/view';
import type { Condition, ImagingShot, Shared } from './condition';

/** Amplitudes below this share of the largest are not divided by. */
const WATER_LEVEL = 3e-3;
/** In a volume they fall with distance, and not with its root. */
const VOLUME_WATER_LEVEL = 3e-5;

const [before, middle, after, amplitude, time, image] = [
  'before',
  'middle',
  'after',
  'amplitude',
  'time',
  'image',
].map(field);
const now = scalar('now');

function peakKernel(nearFirstArrival: boolean): Kernel {
  const slope = formula`0.5 * (${after} - ${before})`;
  const curvature = formula`2 * ${middle} - ${before} - ${after}`;
  const vertex = formula`${slope} * ${curvature} / (${curvature} * ${curvature} + 1e-30)`;
  const within = formula`max(-0.5, min(0.5, ${vertex}))`;
  // In samples from now. The peak stops at the window's edge, not at the last sample inside it.
  const arrival = formula`(${field('arrival')} - ${now}) / ${scalar('step')}`;
  const reach = scalar('reach');
  const shift = nearFirstArrival
    ? formula`max(${arrival} - ${reach}, min(${arrival} + ${reach}, ${within}))`
    : within;
  const peak = formula`${middle} + ${shift} * (${slope} - 0.5 * ${curvature} * ${shift})`;
  const strength = nearFirstArrival
    ? formula`abs(${arrival}) < ${reach} + 0.5 ? abs(${peak}) : 0`
    : formula`abs(${peak})`;
  return kernel(
    'trackPeak',
    assign(amplitude, formula`abs(${amplitude}) < ${strength} ? ${peak} : ${amplitude}`),
    assign(time, formula`abs(${amplitude}) < ${strength} ? ${now} + ${shift} * ${scalar('step')} : ${time}`),
  );
}
const TRACK_ANYWHERE = peakKernel(false);
const TRACK_NEAR_ARRIVAL = peakKernel(true);

/** Adds a sample's share of the cubic interpolant (Keys, 1981) at each node's time. */
const INTERPOLATE = (() => {
  const u = formula`min(2, abs(${now} - ${time}) * ${scalar('rate')})`;
  const inner = formula`1 + ${u} * ${u} * (1.5 * ${u} - 2.5)`;
  const outer = formula`2 + ${u} * (${u} * (2.5 - 0.5 * ${u}) - 4)`;
  return kernel(
    'interpolate',
    assign(image, formula`${image} + ${field('r')} * (${u} < 1 ? ${inner} : ${outer})`),
  );
})();

const RATIO = kernel(
  'ratio',
  assign(image, formula`${image} * ${amplitude} / (${amplitude} * ${amplitude} + ${scalar('floor')})`),
);

type TripleObserver = (
  samples: { before: View; middle: View; after: View; now: number },
  region: Box,
) => void;

/** Shows its subscribers each fine sample of S between its two neighbours. */
const consecutiveSamples: Shared<TripleObserver[]> = (shot) => {
  const subscribers: TripleObserver[] = [];
  const kept = [shot.field(), shot.field()];
  shot.onForward('fine', (sample, s, region) => {
    const oldest = kept[sample & 1];
    const samples = {
      before: oldest,
      middle: kept[~sample & 1],
      after: s,
      now: (sample - 1) * shot.sampling.fine.step,
    };
    for (const observe of subscribers) observe(samples, region);
    shot.device.run(COPY, region, { to: oldest, from: s });
  });
  return subscribers;
};

function excitation(shot: ImagingShot, nearFirstArrival: boolean): () => View {
  const { device } = shot;
  const { step } = shot.sampling.fine;
  const own = { amplitude: shot.field(), time: shot.field(), image: shot.field() };
  const fixed = {
    ...own,
    step,
    ...(nearFirstArrival && { arrival: shot.firstArrivals(), reach: shot.period / 2 / step }),
  };
  const track = nearFirstArrival ? TRACK_NEAR_ARRIVAL : TRACK_ANYWHERE;
  shot
    .shared(consecutiveSamples)
    .push((samples, region) => device.run(track, region, Object.assign(fixed, samples)));
  shot.onBackward('fine', (sample, r, region) =>
    device.run(INTERPOLATE, region, {
      image: own.image,
      time: own.time,
      r,
      now: sample * step,
      rate: 1 / step,
    }),
  );
  return () => {
    device.flush();
    const level = shot.medium.velocity.y ? VOLUME_WATER_LEVEL : WATER_LEVEL;
    const floor = (level * largestMagnitude(own.amplitude.values)) ** 2 + 1e-30;
    device.run(RATIO, shot.box, { ...own, floor });
    return own.image;
  };
}

export const eaic: Condition = {
  title: 'Excitation amplitude',
  fullWavefield: false,
  normalisable: false,
  storedFields: () => 4,
  start: (shot) => excitation(shot, false),
};

export const seaic: Condition = {
  title: 'Stable excitation amplitude',
  fullWavefield: false,
  normalisable: false,
  storedFields: () => 5,
  start: (shot) => excitation(shot, true),
};
