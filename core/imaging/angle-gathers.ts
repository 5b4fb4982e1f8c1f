/** Angle-domain common-image gathers: at chosen columns, Σ S R / Σ S² is shared out by reflection angle. */
import type { Axis } from '../data/grid';
import { coordinates, indexAt } from '../data/grid';
import { assign, field, kernel, profile, scalar } from '../stencil/expression';
import { formula } from '../stencil/formula';
import type { View } from '../stencil/view';
import { boxOf, viewFrom } from '../stencil/view';
import type { ImagingShot } from './conditions/condition';
import { fullField } from './conditions/condition';
import { normalised, sourceIllumination } from './conditions/correlation';

export interface GatherPlan {
  /** Each lies on a column of the model. */
  places: Axis;
  angles: Axis;
}

/** One shot's share of the gather at one place, angle after angle. */
export interface GatherShare {
  place: number;
  values: Float32Array;
}

/** The kernel's columns are the angles. The first bin has no negative angles to draw on, and counts double. */
const BIN = (() => {
  const [gather, centre] = [field('gather'), profile('centre')];
  const share = formula`max(0, 1 - abs(${field('angle')} - ${centre}) * ${scalar('rate')})`;
  const weight = formula`${centre} < 1e-3 ? 2 * ${share} : ${share}`;
  return kernel('binByAngle', assign(gather, formula`${gather} + ${weight} * ${field('s')} * ${field('r')}`));
})();

/** Registers its observers, and returns a function that gives the shot's shares after both passes. */
export function startGathers(shot: ImagingShot, { places, angles }: GatherPlan): () => GatherShare[] {
  const { device } = shot;
  const { x, z } = shot.medium.velocity;
  const { snapshot, angle } = fullField(shot);
  const centre = device.zeros(angles.count, 1);
  centre.values.set(coordinates(angles));
  const own = coordinates(places)
    .map((at, place) => ({ place, ix: Math.round(indexAt(x, at)) }))
    .filter(({ ix }) => ix >= 0 && ix < x.count)
    .map((site) => ({ ...site, gather: device.field(angles.count, z.count) }));
  const illumination = shot.shared(sourceIllumination);

  shot.onBackward('nyquist', (sample, r, region) => {
    for (const { ix, gather } of own) {
      if (ix < region.x0 || ix >= region.x1) continue;
      const here = (view: View): View => ({ ...viewFrom(view, ix, 0), stride: 0 });
      const fields = { s: here(snapshot(sample)), r: here(r), angle: here(angle()) };
      device.run(BIN, boxOf(angles.count, region.z1), { ...fields, gather, centre, rate: 1 / angles.step });
    }
  });
  return () => {
    const steps = shot.field();
    steps.values.fill(shot.sampling.nyquist.step);
    const scales = normalised(shot, steps, illumination);
    return own.map(({ place, ix, gather }) => {
      const down = device.download(viewFrom(scales, ix, 0), 1, z.count);
      const sums = device.download(gather, angles.count, z.count);
      return { place, values: Float32Array.from(sums, (sum, i) => sum * down[i % z.count]) };
    });
  };
}
