import { depthAxis, distanceAxis, gridFrom } from '../../data/grid';
import { VELOCITY } from '../../data/outputs';
import type { Example } from '../method';

const SALT = 4200;

/** A lens of salt in sediments that speed up with depth, over a slow zone. 7 km by 2 km. */
function saltLens(x: number, z: number): number {
  const bell = (dx: number, dz: number): number => Math.exp(-(dx * dx + dz * dz));
  const sediment = 1600 + 0.9 * z - 600 * bell((x - 3600) / 1100, (z - 1450) / 280);
  const middle = 720 - 0.07 * (x - 3500) - 90 * bell((x - 3900) / 500, 0);
  const inside = 1 / (1 + Math.exp(14 * (Math.hypot((x - 3500) / 1650, (z - middle) / 290) - 1)));
  return 1 / ((1 - inside) / sediment + inside / SALT);
}

export const saltWithoutLows: Example = {
  name: 'salt-joint-fwi',
  title: 'Salt with no low frequencies',
  summary: 'Picks and waveforms together recover a salt lens from a linear start. Add strategies to compare.',
  async prepare(folder) {
    const shape = (step: number): Parameters<typeof gridFrom>[0] => ({
      x: distanceAxis(7000 / step + 1, step),
      z: depthAxis(2000 / step + 1, step),
    });
    const wavelet = { type: 'ricker', frequency: 6, delay: 0.3 };
    const survey = {
      sources: { x: { first: 200, step: 600, count: 12 }, depth: 50 },
      receivers: { x: { first: 0, step: 100, count: 71 }, depth: 50 },
      duration: 6.5,
      sampleInterval: 0.008,
    };
    const fine = folder.grid('true-velocity-fine.sgy', gridFrom(shape(25), saltLens), VELOCITY);
    return {
      method: 'joint-fwi',
      model: folder.grid(
        'start.sgy',
        gridFrom(shape(50), (_, z) => 1600 + 0.7 * z),
        VELOCITY,
      ),
      truth: folder.grid('true-velocity.sgy', gridFrom(shape(50), saltLens), VELOCITY),
      shots: await folder.run({ method: 'model', model: fine, wavelet, survey }, 'shots.sgy'),
      wavelet,
      frequencies: [1.6, 2.6],
      bounds: [1500, 4300],
      offsets: [200, 6000],
      strategies: ['joint'],
      firstIterations: 12,
      iterations: 5,
      sweeps: 1,
      verticalWeight: 0.25,
    };
  },
};
