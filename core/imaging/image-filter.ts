import type { SpaceModel } from '../formats/space-source';
import { secondDerivativeWeights } from '../numerics/differences';

/**
 * −∇², which removes the smooth backscatter of RTM and keeps the polarity of reflectors. The order falls towards
 * the edges and towards NaN, which marks air.
 */
export function laplacianFilter(image: SpaceModel, order = 2): SpaceModel {
  const { x, y, z, values } = image;
  const filtered = { ...image, values: new Float32Array(values.length) };
  const stencils = [[0], ...Array.from({ length: order / 2 }, (_, i) => secondDerivativeWeights(2 * i + 2))];

  function curvature(at: number, stride: number, room: number): number {
    for (let radius = Math.min(order / 2, room); ; radius--) {
      const weights = stencils[radius];
      let sum = weights[0] * values[at];
      for (let k = 1; k <= radius; k++)
        sum += weights[k] * (values[at - k * stride] + values[at + k * stride]);
      if (!radius || !Number.isNaN(sum)) return sum;
    }
  }
  for (let column = 0, at = 0; at < values.length; column++) {
    const [ix, iy] = [column % x.count, Math.floor(column / x.count)];
    for (let iz = 0; iz < z.count; iz++, at++) {
      filtered.values[at] =
        -curvature(at, z.count, Math.min(ix, x.count - 1 - ix)) / x.step ** 2 -
        curvature(at, 1, Math.min(iz, z.count - 1 - iz)) / z.step ** 2 -
        (y ? curvature(at, x.count * z.count, Math.min(iy, y.count - 1 - iy)) / y.step ** 2 : 0);
    }
  }
  return filtered;
}
