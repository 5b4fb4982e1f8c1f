/** The examples of `transient-em`. */
import { depthAxis, distanceAxis } from '../../data/grid';
import { crosslineAxis, volumeFrom } from '../../data/volume';
import type { Example } from '../method';
import { volumeFile } from '../reduction/wave-examples';

export const polarisedBodyExample: Example = {
  name: 'polarised-body',
  title: 'A polarisable body under the sea',
  summary:
    'After Zaslavsky and Druskin (2010): over a chargeable slab, the field of a vertical dipole changes sign.',
  prepare(folder) {
    const shape = {
      x: distanceAxis(18, 50, -425),
      y: crosslineAxis(14, 50, -325),
      z: depthAxis(12, 50, -125),
    };
    const inBody = (x: number, y: number, z: number): boolean =>
      z > 100 && z < 400 && Math.abs(x) < 400 && Math.abs(y) < 300;
    return {
      method: 'transient-em',
      conductivity: volumeFile(
        folder,
        'conductivity.rsf',
        volumeFrom(shape, (x, y, z) => (z < 0 ? 3 : inBody(x, y, z) ? 0.5 : 1)),
      ),
      polarisation: [
        {
          chargeability: volumeFile(
            folder,
            'chargeability.rsf',
            volumeFrom(shape, (x, y, z) => (inBody(x, y, z) ? 0.5 : 0)),
          ),
          timeConstant: 1,
        },
      ],
      sources: { type: 'electric', x: 0, y: 0, z: -50 },
      times: { from: 0.01, to: 3 },
      padding: 6,
    };
  },
};

export const anisotropicCubeExample: Example = {
  name: 'anisotropic-cube',
  title: 'A dipping anisotropic cube',
  summary:
    'After Zimmerling et al. (2018): a loop and three receivers on a half-space that holds a resistive cube.',
  prepare(folder) {
    const shape = { x: distanceAxis(16, 20, -150), y: crosslineAxis(10, 20, -90), z: depthAxis(11, 20, -30) };
    const inCube = (x: number, y: number, z: number): boolean =>
      Math.max(Math.abs(x), Math.abs(y), Math.abs(z - 100)) < 60;
    const property = (name: string, inside: number): string =>
      volumeFile(
        folder,
        `${name}.rsf`,
        volumeFrom(shape, (x, y, z) => (z < 0 ? 0 : inCube(x, y, z) ? inside : 1)),
      );
    return {
      method: 'transient-em',
      conductivity: property('conductivity', 0.01),
      anisotropy: {
        strike: property('strike', 0.04),
        normal: property('normal', 0.02),
        dip: 30,
        azimuth: 15,
      },
      sources: { type: 'magnetic', x: -80, y: 0, z: 0 },
      receivers: { type: 'magnetic', x: [-80, 40, 120], y: 0, z: 0 },
      times: { from: 1e-3, to: 0.1 },
      padding: 6,
    };
  },
};
