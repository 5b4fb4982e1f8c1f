import type { Point } from '../../core/data/grid';
import { timeAxis } from '../../core/data/grid';
import { ricker } from '../../core/data/wavelet';
import type { Device } from '../../core/stencil/device';
import type { ElasticMedium } from '../../core/wave/elastic/medium';
import { elasticTimeStep } from '../../core/wave/elastic/medium';
import { elasticTiming, modelElasticShot } from '../../core/wave/elastic/shot';
import { modelOf, schemeOf } from './waves';

export const [VP, VS, DENSITY] = [2000, 1100, 2100];
export const wavelet = ricker(10, 0.13);
export const time = timeAxis(251, 0.004);

export function uniform(top: ElasticMedium['top'], vs = VS): ElasticMedium {
  const [velocity, shearVelocity, density] = [VP, vs, DENSITY].map((value) =>
    modelOf(81, 51, 6, 5, () => value),
  );
  return { velocity, shearVelocity, density, top };
}

export function shoot(
  device: Device,
  medium: ElasticMedium,
  force: 'x' | 'z',
  source: Point,
  receiver: Point,
  data = time,
) {
  const scheme = schemeOf(4, elasticTimeStep(medium), VP, 10);
  const spread = { id: 1, source, receivers: [receiver] };
  return modelElasticShot(
    device,
    { medium, scheme, spread, force },
    elasticTiming(wavelet, data, scheme.timeStep),
  );
}
