import { depthAxis, distanceAxis, gridFrom } from '../../data/grid';
import { VELOCITY } from '../../data/outputs';
import { MISFIT_IDS } from '../../inversion/misfits';
import type { Example } from '../method';
import { slantedInterfaceMap } from '../rom/map-example';
import { camembertScan } from './paper-examples';

const divingWaves: Example = {
  name: 'misfit-valleys',
  title: 'Five misfits over velocity and gradient',
  summary: 'Beyond a narrow valley least squares slopes the wrong way. Envelope and transport do not.',
  async prepare(folder) {
    const truth = gridFrom({ x: distanceAxis(101, 25), z: depthAxis(36, 25) }, (_, z) => 2000 + 0.8 * z);
    const model = folder.grid('velocity.sgy', truth, VELOCITY);
    const wavelet = { type: 'ricker', frequency: 6.5 };
    const survey = {
      sources: { x: 50, depth: 50 },
      receivers: { x: { first: 1000, step: 100, count: 15 }, depth: 50 },
      duration: 1.9,
      sampleInterval: 0.008,
    };
    return {
      method: 'misfit-map',
      model,
      shots: await folder.run({ method: 'model', model, wavelet, survey }, 'shots.sgy'),
      wavelet,
      vary: [
        { change: 'velocity', from: -20, to: 20, count: 25 },
        { change: 'gradient', from: -0.6, to: 0.6, count: 13 },
      ],
      misfits: MISFIT_IDS,
    };
  },
};

export const mapExamples = [divingWaves, camembertScan, slantedInterfaceMap];
