/** Zero-lag cross-correlation of the whole fields, Σ S R, and its source-normalised form, Σ S R / Σ S². */
import { largestMagnitude } from '../../data/statistics';
import { ADD_PRODUCT, SCALE } from '../../stencil/common-kernels';
import { assign, field, kernel, scalar } from '../../stencil/expression';
import { formula } from '../../stencil/formula';
import type { View } from '../../stencil/view';
import type { Condition, ImagingShot, Shared } from './condition';
import { fullField } from './condition';

/** The share of the strongest illumination that is added to all of it, so that shadows are not amplified. */
const WATER_LEVEL = 1e-5;
/** In a volume it falls with the square of distance. */
const VOLUME_WATER_LEVEL = 1e-9;

const DIVIDE = kernel(
  'divide',
  assign(field('to'), formula`${field('from')} / (${field('by')} + ${scalar('floor')})`),
);

export const sourceIllumination: Shared<View> = (shot) => {
  const total = shot.field();
  shot.onForward('nyquist', (_, s, region) =>
    shot.device.run(ADD_PRODUCT, region, { to: total, a: s, b: s }),
  );
  return total;
};

/** Turns a sum over Nyquist samples into an integral over time. */
export function integrated(shot: ImagingShot, sum: View): View {
  const image = shot.field();
  shot.device.run(SCALE, shot.box, { to: image, from: sum, factor: shot.sampling.nyquist.step });
  return image;
}

/** Divides an integral over time by the source illumination. */
export function normalised(shot: ImagingShot, integral: View, illumination: View): View {
  const by = integrated(shot, illumination);
  shot.device.flush();
  const floor =
    (shot.medium.velocity.y ? VOLUME_WATER_LEVEL : WATER_LEVEL) * largestMagnitude(by.values) + 1e-30;
  shot.device.run(DIVIDE, shot.box, { to: by, from: integral, by, floor });
  return by;
}

const correlation: Shared<View> = (shot) => {
  const total = shot.field();
  const { snapshot } = fullField(shot);
  shot.onBackward('nyquist', (sample, r, region) =>
    shot.device.run(ADD_PRODUCT, region, { to: total, a: snapshot(sample), b: r }),
  );
  return total;
};

export const zlccic: Condition = {
  title: 'Zero-lag cross-correlation',
  fullWavefield: true,
  normalisable: true,
  storedFields: () => 0,
  start(shot) {
    const sum = shot.shared(correlation);
    return () => integrated(shot, sum);
  },
};

export const snccic: Condition = {
  title: 'Source-normalised cross-correlation',
  fullWavefield: true,
  normalisable: false,
  storedFields: () => 1,
  start(shot) {
    const sum = shot.shared(correlation);
    const illumination = shot.shared(sourceIllumination);
    return () => normalised(shot, integrated(shot, sum), illumination);
  },
};
