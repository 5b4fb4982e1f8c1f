import type { Grid } from '../data/grid';
import { zeroGrid } from '../data/grid';

/** −∇², which removes the smooth backscatter of RTM and keeps the polarity of reflectors. */
export function laplacianFilter(image: Grid): Grid {
  const { x, z, values } = image;
  const filtered = zeroGrid(image);
  const [wx, wz] = [x.step ** -2, z.step ** -2];
  const nz = z.count;
  for (let ix = 0; ix < x.count; ix++) {
    const across = ix > 0 && ix < x.count - 1 ? nz : 0;
    for (let iz = 0, at = ix * nz; iz < nz; iz++, at++) {
      const down = iz > 0 && iz < nz - 1 ? 1 : 0;
      const twice = 2 * values[at];
      filtered.values[at] =
        wx * (twice - values[at - across] - values[at + across]) +
        wz * (twice - values[at - down] - values[at + down]);
    }
  }
  return filtered;
}
