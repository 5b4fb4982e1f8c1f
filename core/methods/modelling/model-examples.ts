import { VELOCITY } from '../../data/outputs';
import { foothillsModel, foothillsProfile } from '../../examples/foothills';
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

export const foothillsShots: Example = {
  name: 'foothills-shots',
  title: 'Shots in the foothills',
  summary: 'Three shots and a wavefield movie under a rugged free surface.',
  prepare: (folder) => ({
    method: 'model',
    model: folder.grid('velocity.sgy', foothillsModel(), VELOCITY),
    surface: folder.text('elevation.csv', foothillsProfile()),
    top: 'free',
    wavelet: { type: 'ricker', frequency: 15, delay: 0.1 },
    survey: {
      sources: { x: [1500, 3000, 4500], depth: 30 },
      receivers: { x: { first: 0, step: 15, count: 401 }, depth: 30 },
      duration: 1.6,
      sampleInterval: 0.004,
    },
    movie: { shot: 2, frames: 50 },
  }),
};
