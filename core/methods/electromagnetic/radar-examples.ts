/** The examples of `radar`. */
import { depthAxis, distanceAxis, gridFrom } from '../../data/grid';
import { crosslineAxis, volumeFrom } from '../../data/volume';
import type { Example } from '../method';
import { volumeFile } from '../reduction/wave-examples';

export const buriedPipesExample: Example = {
  name: 'buried-pipes',
  title: 'Radar over pipes and a wet layer',
  summary: 'A 250 MHz profile over an empty pipe, a filled box and a dipping water table.',
  prepare(folder) {
    const shape = { x: distanceAxis(126, 0.02), z: depthAxis(63, 0.02, -0.06) };
    function material(x: number, z: number): number {
      if (z < 0 || Math.hypot(x - 0.7, z - 0.4) < 0.07) return 0;
      if (Math.abs(x - 1.7) < 0.1 && Math.abs(z - 0.55) < 0.1) return 2;
      return z > 0.85 + 0.1 * x ? 3 : 1;
    }
    const property = (name: string, values: number[]): string =>
      folder.grid(
        name,
        gridFrom(shape, (x, z) => values[material(x, z)]),
      );
    return {
      method: 'radar',
      medium: {
        type: '2d',
        permittivity: property('permittivity.rsf', [1, 4, 7, 6]),
        conductivity: property('conductivity.rsf', [0, 1e-3, 1e-2, 1e-2]),
      },
      wavelet: { type: 'ricker', frequency: 250e6 },
      profile: { first: 0.15, step: 0.075, count: 30, z: 0, offset: 0.2 },
      duration: 22e-9,
    };
  },
};

export const buriedCubeExample: Example = {
  name: 'buried-cube',
  title: '3D radar over a cube',
  summary: 'A 40 cm cube 60 cm deep, in the ground of Zimmerling (2018), at a quarter of that frequency.',
  prepare(folder) {
    const step = 0.04;
    const shape = {
      x: distanceAxis(41, step, -0.8),
      y: crosslineAxis(15, step, -0.28),
      z: depthAxis(30, step, -0.08),
    };
    const material = (x: number, y: number, z: number): number =>
      z < -0.01 ? 0 : Math.max(Math.abs(x), Math.abs(y), Math.abs(z - 0.8)) < 0.21 ? 2 : 1;
    const property = (name: string, values: number[]): string =>
      volumeFile(
        folder,
        name,
        volumeFrom(shape, (x, y, z) => values[material(x, y, z)]),
      );
    return {
      method: 'radar',
      medium: {
        type: '3d',
        permittivity: property('permittivity.rsf', [1, 2, 4]),
        conductivity: property('conductivity.rsf', [0, 5e-4, 1e-2]),
      },
      wavelet: { type: 'ricker', frequency: 165e6 },
      profile: { first: -0.6, step: 0.12, count: 11, z: 0, offset: 0.24 },
      duration: 24e-9,
      absorbingCells: 6,
    };
  },
};
