import type { Grid } from '../data/grid';
import { zeroGrid } from '../data/grid';
import { secondDerivativeWeights } from '../numerics/differences';

/**
 * −∇², which removes the smooth backscatter of RTM and keeps the polarity of reflectors. The order falls towards
 * the edges and towards NaN, which marks air.
 */
export function laplacianFilter(image: Grid, order = 2): Grid {
  const { x, z, values } = image;
  const filtered = zeroGrid(image);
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
  for (let ix = 0, at = 0; ix < x.count; ix++) {
    for (let iz = 0; iz < z.count; iz++, at++) {
      filtered.values[at] =
        -curvature(at, z.count, Math.min(ix, x.count - 1 - ix)) / x.step ** 2 -
        curvature(at, 1, Math.min(iz, z.count - 1 - iz)) / z.step ** 2;
    }
  }
  return filtered;
}
