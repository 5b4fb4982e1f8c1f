/** Inversion and least-squares migration of the salt dome, on a grid coarse enough to watch them converge. */
import type { Grid } from '../../data/grid';
import { depthAxis, distanceAxis, gridFrom, valueAt } from '../../data/grid';
import { VELOCITY } from '../../data/outputs';
import { saltModel } from '../../examples/salt';
import { smoothedVelocity } from '../../processing/smoothing';
import type { Example, ExampleFolder } from '../method';

const WATER = 1500;

function coarseSalt(cell: number): Grid {
  const fine = smoothedVelocity(saltModel(), cell / 3);
  const shape = { x: distanceAxis(6000 / cell + 1, cell), z: depthAxis(2400 / cell + 1, cell) };
  return gridFrom(shape, (x, z) => valueAt(fine, x, z));
}

interface Experiment {
  cell: number;
  /** Of the smoothing that makes the start from the truth, in metres. */
  blur: number;
  frequency: number;
  receivers: object;
  duration: number;
}

async function inputs(
  folder: ExampleFolder,
  { cell, blur, frequency, receivers, duration }: Experiment,
): Promise<object> {
  const truth = coarseSalt(cell);
  const start = smoothedVelocity(truth, blur);
  // A heavy blur would smear the seabed far into the water, which is known.
  if (blur > 4 * cell)
    start.values = start.values.map((v, i) => (truth.values[i] < WATER + 1 ? truth.values[i] : v));
  const wavelet = { type: 'ricker', frequency };
  const survey = {
    sources: { x: { first: 300, step: 600, count: 10 }, depth: 30 },
    receivers,
    duration,
    sampleInterval: 0.008,
  };
  const model = folder.grid('true-velocity.sgy', truth, VELOCITY);
  return {
    model: folder.grid('velocity.sgy', start, VELOCITY),
    shots: await folder.run({ method: 'model', model, wavelet, survey }, 'shots.sgy'),
    wavelet,
  };
}

export const saltFwi: Example = {
  name: 'salt-fwi',
  title: 'Salt dome, from a smooth start',
  summary: 'Ten shots sharpen a blurred model in three stages of frequency.',
  prepare: async (folder) => ({
    method: 'fwi',
    ...(await inputs(folder, {
      cell: 30,
      blur: 240,
      frequency: 5,
      receivers: { x: { first: 0, step: 60, count: 101 }, depth: 30 },
      duration: 3.6,
    })),
    stages: [3, 5, 8].map((maxFrequency) => ({ maxFrequency, iterations: 8 })),
    maxVelocity: 5000,
    reference: 'true-velocity.sgy',
    logs: [2100, 4200],
  }),
};

export const saltLsrtm: Example = {
  name: 'salt-lsrtm',
  title: 'Salt dome, least-squares migration',
  summary: 'Each iteration sharpens the beds, and evens out the footprint of ten shots.',
  prepare: async (folder) => ({
    method: 'lsrtm',
    ...(await inputs(folder, {
      cell: 20,
      blur: 50,
      frequency: 7.5,
      receivers: { x: { first: -1600, step: 40, count: 81 }, depth: 30, moving: true },
      duration: 2.6,
    })),
    directWave: 'subtract',
    iterations: 8,
    aperture: 600,
  }),
};
