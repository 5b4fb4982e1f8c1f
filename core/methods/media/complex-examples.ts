import { depthAxis, distanceAxis, gridFrom } from '../../data/grid';
import { VELOCITY } from '../../data/outputs';
import type { Example } from '../method';

const SQUARE = { x: distanceAxis(201, 5), z: depthAxis(201, 5) };

const beamExample: Example = {
  name: 'lossy-beam',
  title: 'A Gaussian beam in a lossy gradient',
  summary: "Klimeš's third example: a beam that turns in a velocity rising from 1 to 3 km/s.",
  prepare: (folder) => ({
    method: 'complex-traveltime',
    model: folder.grid(
      'velocity.sgy',
      gridFrom(SQUARE, (_, z) => 1000 + 2 * z),
      VELOCITY,
    ),
    imaginaryVelocity: folder.grid(
      'imaginary.sgy',
      gridFrom(SQUARE, (_, z) => 0.05 * (z - 1000)),
    ),
    source: { x: 0, depth: 0 },
    beam: { x: 110, z: 150 },
    start: { x: 500 },
    frequency: 30,
  }),
};

const pocketExample: Example = {
  name: 'lossy-pocket',
  title: 'Strong loss round a point source',
  summary: 'A march along wavefronts, through a pocket where Q falls to 4.',
  prepare(folder) {
    const shape = { x: distanceAxis(161, 10), z: depthAxis(101, 10) };
    const pocket = (x: number, z: number): number => Math.exp(-((x - 900) ** 2 + (z - 500) ** 2) / 250 ** 2);
    return {
      method: 'complex-traveltime',
      model: folder.grid(
        'velocity.sgy',
        gridFrom(shape, (_, z) => 1500 + z),
        VELOCITY,
      ),
      q: folder.grid(
        'q.sgy',
        gridFrom(shape, (x, z) => 1 / (0.01 + 0.24 * pocket(x, z))),
      ),
      source: { x: 400, depth: 200 },
      march: 'wavefronts',
      rays: 240,
      frequency: 10,
    };
  },
};

export const COMPLEX_EXAMPLES = [beamExample, pocketExample];
