import { coordinates, depthAxis, distanceAxis, gridFrom } from '../../data/grid';
import { VELOCITY } from '../../data/outputs';
import { crosslineAxis, volumeFrom } from '../../data/volume';
import { writeVolume } from '../../formats/write';
import type { Example } from '../method';

const lens: Example = {
  name: 'lens-triplication',
  title: 'A wavefront folds behind a slow lens',
  summary: 'A 3D front through a caustic, and the three arrivals that it leaves at the surface.',
  prepare(folder) {
    const shape = { x: distanceAxis(41, 75), y: crosslineAxis(41, 75), z: depthAxis(41, 75) };
    const slow = (x: number, y: number, z: number): number =>
      Math.exp(-((x - 1500) ** 2 + (y - 1500) ** 2 + (z - 1800) ** 2) / 450 ** 2);
    writeVolume(
      folder.path('velocity.rsf'),
      volumeFrom(shape, (x, y, z) => 2200 + 0.2 * z - 1000 * slow(x, y, z)),
      VELOCITY,
    );
    return {
      method: 'wavefronts',
      model: 'velocity.rsf',
      source: { x: 1500, y: 1500, depth: 2900 },
      receivers: { x: { first: 300, step: 40, count: 61 }, y: 1500, depth: 0 },
      duration: 1.65,
      azimuths: { from: -180, to: 180, count: 37 },
      dips: { from: -90, to: -40, count: 41 },
    };
  },
};

const wind: Example = {
  name: 'wind-shear',
  title: 'Sound under a jet of wind',
  summary: 'Downwind, rays bend back to the ground and reflect; upwind they leave a shadow.',
  prepare(folder) {
    const shape = { x: distanceAxis(25, 500), z: depthAxis(61, 50, -3000) };
    return {
      method: 'wavefronts',
      model: folder.grid(
        'sound-speed.rsf',
        gridFrom(shape, (_, z) => 340 + 0.004 * z),
        VELOCITY,
      ),
      flow: {
        x: folder.grid(
          'wind.rsf',
          gridFrom(shape, (_, z) => 45 * Math.exp(-(((z + 1500) / 900) ** 2))),
        ),
      },
      bottom: 0,
      source: { x: 3000, depth: 2900 },
      receivers: { x: { first: 3500, step: 200, count: 40 }, depth: 2998 },
      duration: 26,
      azimuths: { from: -180, to: 180, count: 37 },
      dips: { from: -40, to: 40, count: 49 },
    };
  },
};

const shelf: Example = {
  name: 'shelf-internal-waves',
  title: 'Internal waves on a sloping shelf',
  summary: 'The timefront on a vertical array, after reflections from the sea surface and the seabed.',
  prepare(folder) {
    const shape = { x: distanceAxis(13, 100), z: depthAxis(41, 2) };
    return {
      method: 'wavefronts',
      model: folder.grid(
        'sound-speed.rsf',
        gridFrom(shape, (_, z) => 1505 - 25 * Math.tanh((z - 20) / 10)),
        VELOCITY,
      ),
      top: 0,
      bottom: { points: coordinates(distanceAxis(2, 1200)).map((x) => [x, 78 - 0.01 * x]) },
      internalWave: { x: 3000, y: 1500, radius: 3050, length: 1000, thermocline: 20, amplitude: -4 },
      source: { x: 50, depth: 40 },
      receivers: { x: 1100, depth: { first: 1, step: 1, count: 65 } },
      duration: 0.76,
      azimuths: { from: -5, to: 5, count: 5 },
      dips: { from: -18, to: 18, count: 241 },
    };
  },
};

export const WAVEFRONT_EXAMPLES = [lens, wind, shelf];
