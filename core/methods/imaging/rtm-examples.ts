import { VELOCITY } from '../../data/outputs';
import { saltModel } from '../../examples/salt';
import { smoothedVelocity } from '../../processing/smoothing';
import type { Example } from '../method';

export const saltMigration: Example = {
  name: 'salt-rtm',
  title: 'Salt dome, six imaging conditions',
  summary: 'Migrates 24 shots over folds, faults and a salt dome, and compares the conditions.',
  async prepare(folder) {
    const truth = saltModel();
    const wavelet = { type: 'ricker', frequency: 15, delay: 0.1 };
    const survey = {
      sources: { x: { first: 125, step: 250, count: 24 }, depth: 20 },
      receivers: { x: { first: -2400, step: 20, count: 241 }, depth: 20, moving: true },
      duration: 2.6,
      sampleInterval: 0.004,
    };
    const model = folder.grid('true-velocity.sgy', truth, VELOCITY);
    return {
      method: 'rtm',
      model: folder.grid('velocity.sgy', smoothedVelocity(truth, 30), VELOCITY),
      shots: await folder.run({ method: 'model', model, wavelet, survey }, 'shots.sgy'),
      wavelet,
      conditions: ['zlccic', 'snccic', 'eaic', 'seaic', 'lncic', 'elncic'],
    };
  },
};

export const RTM_EXAMPLES = [saltMigration];
