/** The examples of `phase-krylov`. */
import { depthAxis, distanceAxis, gridFrom } from '../../data/grid';
import { VELOCITY } from '../../data/outputs';
import type { Example } from '../method';

export const smoothShotsExample: Example = {
  name: 'smooth-shots',
  title: 'Shots in smooth sediments',
  summary: 'Four shots over a slow lens and a smoothed step, from solves on a grid twice as coarse.',
  prepare(folder) {
    const velocity = gridFrom({ x: distanceAxis(121, 20), z: depthAxis(51, 20) }, (x, z) => {
      const lens = Math.exp(-(((x - 1400) / 350) ** 2) - ((z - 330) / 140) ** 2);
      return 1800 + 0.6 * z - 250 * lens + 350 * (1 + Math.tanh((z - 600 - 0.08 * x) / 40));
    });
    return {
      method: 'phase-krylov',
      model: folder.grid('velocity.sgy', velocity, VELOCITY),
      wavelet: { type: 'ricker', frequency: 4 },
      survey: {
        sources: { x: { first: 300, step: 600, count: 4 }, depth: 40 },
        receivers: { x: { first: 0, step: 40, count: 61 }, depth: 40 },
        duration: 1.4,
        sampleInterval: 0.008,
      },
      coarsening: 2,
      group: 2,
      order: 4,
      tolerance: 0.02,
    };
  },
};
