import { depthAxis, distanceAxis, gridFrom, valueAt } from '../../core/data/grid';
import { readGrid } from '../../core/formats/grid-source';
import { smoothedVelocity } from '../../core/processing/smoothing';
import { dataFile } from '../support/shared';

/** The layered left of Marmousi down to 1.8 km, smoothed as by a 200 m Hann window, on cells of `step` metres. */
export function smoothLayers(step: number, width = 3000) {
  const file = dataFile('models', 'marmousi_767x251_12m_vp.f32');
  const smooth = smoothedVelocity(
    readGrid(
      { file, nx: 767, nz: 251, dx: 12, dz: 12 },
      { folder: '', input: (path) => path, warn: () => undefined },
    ),
    72,
  );
  const shape = {
    x: distanceAxis(Math.ceil(width / step) + 1, step),
    z: depthAxis(Math.ceil(1800 / step) + 1, step),
  };
  return gridFrom(shape, (x, z) => valueAt(smooth, x, z));
}
