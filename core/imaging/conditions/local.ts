/**
 * Local Nyquist cross-correlation (Gao et al., 2025): Σ S R over the 2L + 1 samples around each node's largest
 * |S| (LNCIC) or its first arrival (ELNCIC). Sample m is kept in slot m mod (2L + 1), so a window needs no
 * indexing by node. Where another condition keeps the full field, the slots are not needed.
 */
import { COPY } from '../../stencil/common-kernels';
import { assign, field, kernel, scalar } from '../../stencil/expression';
import { formula } from '../../stencil/formula';
import type { Box, View } from '../../stencil/view';
import type { Condition, ImagingShot, Shared } from './condition';
import { integrated } from './correlation';

const [s, slot, centre, amplitude, image] = ['s', 'slot', 'centre', 'amplitude', 'image'].map(field);
const now = scalar('now');
const gap = formula`abs(${now} - ${centre})`;
const reach = scalar('reach');

const KEEP = kernel('keepInWindow', assign(slot, formula`${gap} < ${reach} ? ${s} : ${slot}`));
const CORRELATE = kernel(
  'correlateInWindow',
  assign(image, formula`${gap} < ${reach} ? ${image} + ${s} * ${field('r')} : ${image}`),
);
const TRACK = kernel(
  'trackLargest',
  assign(amplitude, formula`max(${amplitude}, abs(${s}))`),
  assign(centre, formula`${amplitude} < abs(${s}) ? ${now} : ${centre}`),
);

/** The time of the Nyquist sample with the largest |S| so far. */
export const strongestSample: Shared<View> = (shot) => {
  const peak = { amplitude: shot.field(), centre: shot.field() };
  shot.onForward('nyquist', (sample, values, region) =>
    shot.device.run(TRACK, region, { ...peak, s: values, now: sample * shot.sampling.nyquist.step }),
  );
  return peak.centre;
};

interface Window {
  /** Offers a sample of S to the nodes whose windows hold it. Absent where the full field is kept. */
  keep?: (sample: number, s: View, region: Box) => void;
  image(): View;
}

function windowAround(shot: ImagingShot, centres: View): Window {
  const { device, snapshot, halfWindow } = shot;
  const { step } = shot.sampling.nyquist;
  // Just short of L + ½ samples, so that no window holds two samples of one slot.
  const within = (halfWindow + 0.499) * step;
  const slots = snapshot ? [] : Array.from({ length: 2 * halfWindow + 1 }, () => shot.field());
  const stored = snapshot ?? ((sample: number): View => slots[sample % slots.length]);
  const sum = shot.field();
  shot.onBackward('nyquist', (sample, r, region) =>
    device.run(CORRELATE, region, {
      image: sum,
      s: stored(sample),
      r,
      centre: centres,
      now: sample * step,
      reach: within,
    }),
  );
  const keep: Window['keep'] = (sample, values, region) =>
    device.run(KEEP, region, {
      slot: stored(sample),
      s: values,
      centre: centres,
      now: sample * step,
      reach: within,
    });
  return { keep: snapshot ? undefined : keep, image: () => integrated(shot, sum) };
}

export const lncic: Condition = {
  title: 'Local Nyquist cross-correlation',
  fullWavefield: false,
  normalisable: true,
  storedFields: (halfWindow) => 3 * halfWindow + 4,
  start(shot) {
    const { device, halfWindow, box } = shot;
    const { count } = shot.sampling.nyquist;
    const { keep, image } = windowAround(shot, shot.shared(strongestSample));
    if (!keep) return image;

    // A sample is offered L samples late, when every peak whose window could hold it has been seen.
    const recent = Array.from({ length: halfWindow + 1 }, () => shot.field());
    const offer = (sample: number, region: Box): void => {
      if (sample >= 0) keep(sample, recent[sample % recent.length], region);
    };
    shot.onForward('nyquist', (sample, values, region) => {
      device.run(COPY, region, { to: recent[sample % recent.length], from: values });
      offer(sample - halfWindow, region);
    });
    shot.onTurn(() => {
      for (let sample = count - halfWindow; sample < count; sample++) offer(sample, box);
    });
    return image;
  },
};

export const elncic: Condition = {
  title: 'Enhanced local Nyquist cross-correlation',
  fullWavefield: false,
  normalisable: true,
  storedFields: (halfWindow) => 2 * halfWindow + 2,
  start(shot) {
    const { keep, image } = windowAround(shot, shot.firstArrivals());
    if (keep) shot.onForward('nyquist', keep);
    return image;
  },
};
