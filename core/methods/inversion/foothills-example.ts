import { VELOCITY } from '../../data/outputs';
import { airBoundary, maskAir, withoutAir } from '../../data/surface';
import { foothillsModel, foothillsProfile } from '../../examples/foothills';
import { smoothedVelocity } from '../../processing/smoothing';
import type { Example } from '../method';

export const foothillsFwi: Example = {
  name: 'foothills-fwi',
  title: 'Thrust sheets under hills, inverted',
  summary: 'Eight shots under a rugged, free surface sharpen a blurred model in two stages.',
  async prepare(folder) {
    const truth = foothillsModel(40);
    const ground = airBoundary(truth);
    const start = maskAir(smoothedVelocity(withoutAir(truth, ground), 220), ground);
    const reference = folder.grid('true-velocity.sgy', truth, VELOCITY);
    const common = {
      surface: folder.text('ground.csv', foothillsProfile()),
      top: 'free',
      wavelet: { type: 'ricker', frequency: 6.5 },
      absorbingCells: 10,
    };
    const survey = {
      sources: { x: { first: 375, step: 750, count: 8 }, depth: 50 },
      receivers: { x: { first: 40, step: 80, count: 75 }, depth: 50 },
      duration: 2,
      sampleInterval: 0.008,
    };
    return {
      method: 'fwi',
      model: folder.grid('velocity.sgy', start, VELOCITY),
      shots: await folder.run({ method: 'model', model: reference, survey, ...common }, 'shots.sgy'),
      ...common,
      stages: [5, 10].map((maxFrequency) => ({ maxFrequency, iterations: 7 })),
      reference,
    };
  },
};
