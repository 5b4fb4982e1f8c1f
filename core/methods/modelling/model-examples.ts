import { VELOCITY } from '../../data/outputs';
import { saltModel } from '../../examples/salt';
import type { Example } from '../method';

export const saltShots: Example = {
  name: 'salt-shots',
  title: 'Shots over a salt dome',
  summary: 'Three shots and a wavefield movie in folded, faulted sediments.',
  prepare: (folder) => ({
    method: 'model',
    model: folder.grid('velocity.sgy', saltModel(), VELOCITY),
    wavelet: { type: 'ricker', frequency: 15, delay: 0.1 },
    survey: {
      sources: { x: [1000, 3000, 5000], depth: 20 },
      receivers: { x: { first: 0, step: 20, count: 301 }, depth: 20 },
      duration: 2.6,
      sampleInterval: 0.004,
    },
    movie: { shot: 2, frames: 60 },
  }),
};
