import { valueAt } from '../../data/grid';
import type { Quantity } from '../../data/outputs';
import { VELOCITY } from '../../data/outputs';
import { airBoundary, withoutAir } from '../../data/surface';
import { bedsModel, lens, onBeds } from '../../examples/beds';
import { foothillsModel, foothillsProfile } from '../../examples/foothills';
import { saltModel } from '../../examples/salt';
import { smoothedVelocity } from '../../processing/smoothing';
import type { Example, ExampleFolder, Job } from '../method';

const wavelet = { type: 'ricker', frequency: 15, delay: 0.1 };

export const saltMigration: Example = {
  name: 'salt-rtm',
  title: 'Salt dome, six imaging conditions',
  summary: 'Migrates 18 shots over folds, faults and a salt dome, and compares the conditions.',
  async prepare(folder) {
    const truth = saltModel();
    const survey = {
      sources: { x: { first: 200, step: 320, count: 18 }, depth: 20 },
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

const foothillsMigration: Example = {
  name: 'foothills-rtm',
  title: 'Thrust sheets under rugged ground',
  summary: 'Migrates 16 land shots from their true elevations, and returns the image in true depth.',
  async prepare(folder) {
    const truth = foothillsModel();
    const surface = folder.text('elevation.csv', foothillsProfile());
    const survey = {
      sources: { x: { first: 300, step: 360, count: 16 }, depth: 0 },
      receivers: { x: { first: -1500, step: 30, count: 101 }, depth: 0, moving: true },
      duration: 1.5,
      sampleInterval: 0.004,
    };
    const model = folder.grid('true-velocity.sgy', truth, VELOCITY);
    const smooth = smoothedVelocity(withoutAir(truth, airBoundary(truth)), 60);
    return {
      method: 'rtm',
      model: folder.grid('velocity.sgy', smooth, VELOCITY),
      shots: await folder.run({ method: 'model', model, surface, wavelet, survey }, 'shots.sgy'),
      wavelet,
      surface,
      conditions: ['snccic', 'isic'],
    };
  },
};

/** Shots over the beds, and the job that migrates them. `rock` holds further keys of both. */
async function overBeds(
  folder: ExampleFolder,
  shots: number,
  rock: object = {},
  error: (x: number) => number = () => 1,
): Promise<Job> {
  const truth = bedsModel();
  const smooth = smoothedVelocity(truth, 60);
  const survey = {
    sources: { x: { first: 1500 / shots, step: 3000 / shots, count: shots }, depth: 10 },
    receivers: { x: { first: -1800, step: 20, count: 181 }, depth: 10, moving: true },
    duration: 1.4,
    sampleInterval: 0.004,
  };
  const model = folder.grid('true-velocity.sgy', truth, VELOCITY);
  return {
    method: 'rtm',
    model: folder.grid(
      'velocity.sgy',
      onBeds((x, z) => error(x) * valueAt(smooth, x, z)),
      VELOCITY,
    ),
    shots: await folder.run({ method: 'model', model, wavelet, survey, ...rock }, 'shots.sgy'),
    wavelet,
    ...rock,
  };
}

const velocityCheck: Example = {
  name: 'angle-gathers',
  title: 'Judging a velocity by angle gathers',
  summary:
    'Gathers are flat on the left, where the velocity is right, and curve up on the right, where it is 12% too low.',
  prepare: async (folder) => ({
    ...(await overBeds(folder, 36, {}, (x) => 0.94 - 0.06 * Math.tanh((x - 1500) / 250))),
    conditions: ['snccic', 'isic', 'dic', 'pvic'],
    angleGathers: { spacing: 100, maxAngle: 40, angleStep: 4 },
  }),
};

const tiltedMigration: Example = {
  name: 'tilted-rtm',
  title: 'Beds under a fold of shale',
  summary:
    'Migrates through anisotropic rock whose axis turns. Remove the anisotropy to see the deep beds bend.',
  prepare(folder) {
    const shale = (x: number, z: number): number => lens(x, z, [1500, 430], [800, 280]);
    const plain = (label: string, unit = ''): Quantity => ({ label, unit });
    const anisotropy = {
      epsilon: folder.grid(
        'epsilon.sgy',
        onBeds((x, z) => 0.24 * shale(x, z)),
        plain('Epsilon'),
      ),
      delta: folder.grid(
        'delta.sgy',
        onBeds((x, z) => 0.1 * shale(x, z)),
        plain('Delta'),
      ),
      tilt: folder.grid(
        'tilt.sgy',
        onBeds((x) => 50 * Math.tanh((x - 1500) / 300)),
        plain('Tilt', 'deg'),
      ),
    };
    return overBeds(folder, 10, { anisotropy });
  },
};

const compensatedMigration: Example = {
  name: 'gas-cloud-rtm',
  title: 'Beds under a gas cloud',
  summary: 'Restores what a cloud of Q = 15 absorbs. Remove the attenuation to see its shadow.',
  async prepare(folder) {
    const quality = onBeds(
      (x, z) => 1 / (1 / 300 + (1 / 15 - 1 / 300) * lens(x, z, [1500, 350], [600, 180])),
    );
    const attenuation = { q: folder.grid('q.sgy', quality, { label: 'Quality factor', unit: '' }) };
    return { ...(await overBeds(folder, 16, { attenuation })), conditions: ['zlccic'] };
  },
};

export const RTM_EXAMPLES = [
  saltMigration,
  foothillsMigration,
  velocityCheck,
  tiltedMigration,
  compensatedMigration,
];
