/**
 * Source-normalised correlations that reject backscatter, which comes from S and R travelling the same way.
 * Both weigh a reflection at angle θ by cos²θ.
 */
import type { Grid } from '../../data/grid';
import { column } from '../../data/grid';
import { groundRows } from '../../data/surface';
import { assign, field, kernel } from '../../stencil/expression';
import { formula } from '../../stencil/formula';
import { flattened, trueDepths, unflattened } from '../../wave/mapping';
import type { Medium } from '../../wave/medium';
import { mappedGround } from '../../wave/medium';
import { laplacianFilter } from '../image-filter';
import type { Condition } from './condition';
import { fullField } from './condition';
import { integrated, normalised, sourceIllumination } from './correlation';

/** The product of two fields has twice their wavenumbers. */
const LAPLACIAN_ORDER = 12;

const [total, s, r, rate, twice] = ['total', 's', 'r', 'rate', 'twice'].map(field);

/** `twice` sums R twice over samples, which with R / 12 is −R / (ω Δt)² to fourth order. */
const CORRELATE_WITH_INTEGRAL = kernel(
  'correlateWithIntegral',
  assign(total, formula`${total} - ${s} * (${twice} + ${1 / 12} * ${r})`),
  assign(rate, formula`${rate} + ${r}`),
  assign(twice, formula`${twice} + ${rate} + ${r}`),
);

/** −∇² in true coordinates, of values on a medium's grid. */
function trueLaplacian(medium: Medium, grid: Grid): Grid {
  const ground = mappedGround(medium);
  if (!ground) return laplacianFilter(grid, LAPLACIAN_ORDER);
  const upright = unflattened(grid, ground, trueDepths(grid.z, ground), 'sinc');
  groundRows(ground, upright).forEach((row, ix) => {
    column(upright, ix)
      .fill(NaN, 0, row)
      .fill(NaN, row + grid.z.count - 1);
  });
  const filtered = laplacianFilter(upright, LAPLACIAN_ORDER);
  return flattened(
    { ...filtered, values: filtered.values.map((value) => value || 0) },
    ground,
    grid.z,
    'sinc',
  );
}

/**
 * Whitmore and Crawley (2012): ½ Σ (S R − v² ∇S · ∇R / ω²). Both fields obey the wave equation, so that is
 * −¼ v² ∇² Σ S R / ω², and no gradient need be stored.
 */
export const isic: Condition = {
  title: 'Inverse scattering',
  fullWavefield: true,
  normalisable: false,
  rejectsBackscatter: true,
  storedFields: () => 1,
  start(shot) {
    const { device, medium } = shot;
    const { snapshot } = fullField(shot);
    const own = { total: shot.field(), rate: shot.field(), twice: shot.field() };
    const illumination = shot.shared(sourceIllumination);
    shot.onBackward('nyquist', (sample, pressure, region) =>
      device.run(CORRELATE_WITH_INTEGRAL, region, { ...own, s: snapshot(sample), r: pressure }),
    );
    return () => {
      const { x, z, values: velocity } = medium.velocity;
      const sums = Float32Array.from(device.download(own.total, x.count, z.count));
      const { values } = trueLaplacian(medium, { x, z, values: sums });
      const image = values.map((value, i) => ((velocity[i] * shot.sampling.nyquist.step) / 2) ** 2 * value);
      return normalised(shot, integrated(shot, device.upload(image, x.count, z.count)), illumination);
    };
  },
};

/** A cubic in the angle stands for its cosine squared, to within 0.01. */
const CORRELATE_BY_ANGLE = (() => {
  const u = formula`${field('angle')} * ${1 / 90}`;
  return kernel(
    'correlateByAngle',
    assign(total, formula`${total} + ${s} * ${r} * (1 - ${u} * ${u} * (3 - 2 * ${u}))`),
  );
})();

/** Yoon and Marfurt (2006): each product is weighed by the angle between the fields' Poynting vectors. */
export const pvic: Condition = {
  title: 'Poynting-vector weighted',
  fullWavefield: true,
  normalisable: false,
  rejectsBackscatter: true,
  needsAngles: true,
  storedFields: () => 1,
  start(shot) {
    const { snapshot, angle } = fullField(shot);
    const sum = shot.field();
    const illumination = shot.shared(sourceIllumination);
    shot.onBackward('nyquist', (sample, pressure, region) =>
      shot.device.run(CORRELATE_BY_ANGLE, region, {
        total: sum,
        s: snapshot(sample),
        r: pressure,
        angle: angle(),
      }),
    );
    return () => normalised(shot, integrated(shot, sum), illumination);
  },
};
