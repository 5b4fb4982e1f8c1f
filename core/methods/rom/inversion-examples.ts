import type { Grid } from '../../data/grid';
import { clamp, depthAxis, distance, distanceAxis, gridFrom, timeAxis } from '../../data/grid';
import { VELOCITY } from '../../data/outputs';
import { ricker } from '../../data/wavelet';
import { writeSurvey } from '../../formats/write';
import type { Example } from '../method';
import { colocated, stationLine, syntheticSurvey } from './synthetic';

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
  summary: 'From a constant start the ROM fills in a fast disk, while FWI finds only its top.',
  async prepare(folder) {
    const truth = camembertModel(40);
    const wavelet = { type: 'ricker', frequency: 7.5, delay: 0.18 };
    const survey = await syntheticSurvey(truth, {
      spreads: colocated(stationLine(300, 155.5, 10, 150)),
      wavelet: ricker(wavelet.frequency, wavelet.delay),
      time: timeAxis(440, 0.004),
      edges: 'reflecting',
    });
    writeSurvey(folder.path('shots.sgy'), survey, 'Camembert in a closed box');
    return {
      method: 'rom-inversion',
      model: folder.grid(
        'start.sgy',
        gridFrom(truth, () => 3000),
        VELOCITY,
      ),
      shots: 'shots.sgy',
      wavelet,
      top: 'free',
      edges: 'reflecting',
      layers: 9,
      basis: { nx: 20, nz: 20 },
      reference: folder.grid('true-velocity.sgy', truth, VELOCITY),
    };
  },
};

/** 1500 over 3000 m/s, with an interface that dips by 1 in 10. */
function slantedInterface(): Grid {
  const cell = 40;
  const shape = { x: distanceAxis(76, cell), z: depthAxis(46, cell) };
  return gridFrom(shape, (x, z) => 1500 + 1500 * clamp(0.5 + (z - 700 - 0.1 * x) / cell, 0, 1));
}

export const slantedInterfaceMap: Example = {
  name: 'rom-misfit-map',
  title: 'ROM and least squares over a slanted interface',
  summary:
    "Over the interface's depth and contrast the ROM's misfit has one minimum, and least squares several.",
  async prepare(folder) {
    const model = folder.grid('velocity.sgy', slantedInterface(), VELOCITY);
    const wavelet = { type: 'ricker', frequency: 3.75, delay: 0.35 };
    const sensors = { x: { first: 300, step: 200, count: 13 }, depth: 150 };
    const survey = { sources: sensors, receivers: sensors, duration: 4.3, sampleInterval: 0.012 };
    return {
      method: 'misfit-map',
      model,
      shots: await folder.run({ method: 'model', model, wavelet, survey, top: 'free' }, 'shots.sgy'),
      wavelet,
      top: 'free',
      vary: [
        // From a contrast of 3 to none, as in the paper.
        { change: 'blend', from: -1, to: 1, count: 7, towards: 1500 },
        { change: 'shift', from: -400, to: 400, count: 11 },
      ],
      misfits: ['rom', 'l2'],
      source: 'known',
      absorbingCells: 12,
    };
  },
};

export const inversionExamples = [camembert];
