import { depthAxis, distanceAxis, gridFrom } from '../../data/grid';
import { VELOCITY } from '../../data/outputs';
import { crosslineAxis, volumeFrom } from '../../data/volume';
import { writeVolume } from '../../formats/write';
import type { Example } from '../method';

export const sinusoid = (x: number, z: number): number =>
  1000 + 200 * Math.sin((3 * Math.PI * (x + 50)) / 1000) * Math.sin((Math.PI * z) / 2000);

const planeExample: Example = {
  name: 'sinusoid-green',
  title: "A Green's function in a sinusoidal, anisotropic medium",
  summary: 'The first example of Jacobs and Luo (2019), against a direct solve.',
  prepare: (folder) => ({
    method: 'hankel-green',
    model: folder.grid(
      'velocity.sgy',
      gridFrom({ x: distanceAxis(51, 10), z: depthAxis(51, 10) }, sinusoid),
      VELOCITY,
    ),
    tensor: { xx: 8, xz: -1, zz: 1 },
    source: { x: 250, depth: 250 },
    frequencies: [8, 16],
    compare: true,
  }),
};

const spaceExample: Example = {
  name: 'green-3d',
  title: "A Green's function in 3D",
  summary: 'Waves three cells long, from a grid too coarse to model them on.',
  prepare(folder) {
    const shape = { x: distanceAxis(21, 25), y: crosslineAxis(15, 25), z: depthAxis(17, 25) };
    writeVolume(
      folder.path('velocity.rsf'),
      volumeFrom(shape, (x, y, z) => 1500 + 1.5 * z + 0.3 * x + 0.2 * y),
      VELOCITY,
    );
    return {
      method: 'hankel-green',
      model: 'velocity.rsf',
      tensor: { xx: 1.5, xz: 0.2 },
      source: { x: 200, y: 175, depth: 150 },
      frequencies: [25],
    };
  },
};

export const HANKEL_EXAMPLES = [planeExample, spaceExample];
