import type { Grid } from '../../data/grid';
import { clamp, depthAxis, distance, distanceAxis, gridFrom } from '../../data/grid';
import { VELOCITY } from '../../data/outputs';
import type { Example } from '../method';

/** A disk of 4000 m/s in 3000 m/s, as in Borcea et al. (2023). Cells on its rim take their share of each. */
export function camembertModel(cell: number): Grid {
  const shape = {
    x: distanceAxis(Math.round(2000 / cell) + 1, cell),
    z: depthAxis(Math.round(2500 / cell) + 1, cell),
  };
  return gridFrom(
    shape,
    (x, z) => 3000 + 1000 * clamp(0.5 + (600 - distance({ x, z }, { x: 1000, z: 1000 })) / cell, 0, 1),
  );
}

const camembert: Example = {
  name: 'camembert-rom',
  title: 'Camembert: ROM against FWI',
  summary: 'From a constant start the ROM fills in a fast disk, while FWI skips a cycle.',
  async prepare(folder) {
    const truth = camembertModel(40);
    const reference = folder.grid('true-velocity.sgy', truth, VELOCITY);
    const wavelet = { type: 'ricker', frequency: 8, delay: 0.16 };
    const sensors = { x: { first: 300, step: 155.5, count: 10 }, depth: 150 };
    const survey = { sources: sensors, receivers: sensors, duration: 1.85, sampleInterval: 0.004 };
    return {
      method: 'rom-inversion',
      model: folder.grid(
        'start.sgy',
        gridFrom(truth, () => 3000),
        VELOCITY,
      ),
      shots: await folder.run(
        { method: 'model', model: reference, wavelet, survey, top: 'free' },
        'shots.sgy',
      ),
      wavelet,
      top: 'free',
      reference,
    };
  },
};

export const inversionExamples = [camembert];
