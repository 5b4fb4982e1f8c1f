/**
 * The slanted interface of Borcea et al. (2023, figure 2): 1500 over 3000 m/s in 5 by 3 km, 1.2 km deep at the left, with the
 * paper's sweep and record. Our waves and array are twice as coarse, which is 16 times cheaper, and our sides absorb.
 */
import { clamp, depthAxis, distanceAxis, gridFrom } from '../../data/grid';
import { VELOCITY } from '../../data/outputs';
import type { Example } from '../method';

const CELL = 40;
/** The paper does not give it. */
const SLOPE = 0.1;

export const slantedInterfaceMap: Example = {
  name: 'rom-misfit-map',
  title: 'ROM and least squares over a slanted interface',
  summary:
    "Over the interface's depth and contrast the ROM's misfit has one minimum, and least squares several.",
  async prepare(folder) {
    const velocity = gridFrom(
      { x: distanceAxis(126, CELL), z: depthAxis(76, CELL) },
      (x, z) => 1500 + 1500 * clamp(0.5 + (z - 1200 - SLOPE * x) / CELL, 0, 1),
    );
    // Cells on the interface take their share of the change.
    const below = { ...velocity, values: velocity.values.map((value) => 2 - 3000 / value) };
    const within = folder.grid('lower-layer.sgy', below, { label: 'Share of the change', unit: '' });
    const common = {
      model: folder.grid('velocity.sgy', velocity, VELOCITY),
      wavelet: { type: 'ricker', frequency: 3.75, delay: 0.36 },
      top: 'free',
      absorbingCells: 12,
    };
    const sensors = { x: { first: 260, step: 320, count: 15 }, depth: 300 };
    const survey = { sources: sensors, receivers: sensors, duration: 4.3, sampleInterval: 0.012 };
    return {
      method: 'misfit-map',
      ...common,
      shots: await folder.run({ method: 'model', ...common, survey }, 'shots.sgy'),
      vary: [
        // From no contrast to one of 3.
        { change: 'velocity', from: -50, to: 50, count: 9, within },
        { change: 'shift', from: -720, to: 720, count: 25 },
      ],
      misfits: ['rom', 'l2'],
      source: 'known',
    };
  },
};
