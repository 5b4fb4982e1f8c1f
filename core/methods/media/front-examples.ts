import { gridFrom } from '../../data/grid';
import { VELOCITY } from '../../data/outputs';
import { saltModel } from '../../examples/salt';
import type { Example } from '../method';

const saltExample: Example = {
  name: 'salt-growth',
  title: 'A salt dome swells and its stem thins',
  summary: 'The dome is taken from a velocity model, moved by a signed speed, and put back.',
  prepare(folder) {
    const model = saltModel();
    return {
      method: 'front-evolution',
      body: { model: folder.grid('velocity.sgy', model, VELOCITY), atLeast: 4199 },
      speed: folder.grid(
        'speed.sgy',
        gridFrom(
          model,
          (_, z) => 260 * Math.exp(-(((z - 800) / 450) ** 2)) - 170 * Math.exp(-(((z - 1600) / 300) ** 2)),
        ),
      ),
      duration: 1,
    };
  },
};

const spheresExample: Example = {
  name: 'merging-spheres',
  title: 'Two spheres merge and shrink',
  summary: 'The speed falls through zero, and the merged body does not part again.',
  prepare: () => ({
    method: 'front-evolution',
    body: {
      balls: [
        { x: 290, y: 250, z: 250, radius: 120 },
        { x: 560, y: 250, z: 250, radius: 110 },
      ],
    },
    speed: { value: 200, nx: 67, ny: 41, nz: 41, dx: 12.5, dy: 12.5, dz: 12.5 },
    changes: [
      {
        speed: -200,
        factors: [
          [0, 0],
          [2, 2],
        ],
      },
    ],
    duration: 1.8,
    frames: 18,
  }),
};

export const FRONT_EXAMPLES = [saltExample, spheresExample];
