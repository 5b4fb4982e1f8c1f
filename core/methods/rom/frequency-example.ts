import type { Grid } from '../../data/grid';
import { depthAxis, distanceAxis, gridFrom } from '../../data/grid';
import type { Example } from '../method';
import { POTENTIAL } from './frequency-parameters';

/** A weak slanted bar above a strong disk, in a square of 1 km. */
export function twoInclusions(nodes: number): Grid {
  const cell = 1000 / (nodes - 1);
  return gridFrom({ x: distanceAxis(nodes, cell), z: depthAxis(nodes, cell) }, (x, z) => {
    const bar = Math.exp(-(((z - 280 - 0.25 * (x - 500)) / 50) ** 2) - ((x - 500) / 280) ** 8);
    const disk = Math.exp(-((Math.hypot(x - 450, z - 600) / 100) ** 4));
    return 3e-4 * bar + 6e-4 * disk;
  });
}

export const frequencyExample: Example = {
  name: 'two-inclusions-rom',
  title: 'Two inclusions from six frequencies',
  summary: 'A disk hidden under a slanted scatterer, imaged by three objectives from data with 2.5% noise.',
  async prepare(folder) {
    const job = {
      method: 'frequency-rom',
      model: { value: 0, nx: 51, nz: 51, dx: 20, dz: 20 },
      velocity: 2000,
      sources: { x: { first: 100, step: 160, count: 6 }, width: 100 },
      reference: folder.grid('true-potential.sgy', twoInclusions(51), POTENTIAL),
    };
    const frequencies = { first: 6.5, step: 1.5, count: 6 };
    return {
      ...job,
      data: await folder.run({ ...job, frequencies, iterations: 0 }, 'boundary-data.csv'),
      objectives: ['stiffness', 'tridiagonal', 'fwi'],
      iterations: 4,
      noise: 0.025,
    };
  },
};
