import type { Grid } from '../../data/grid';
import { axisEnd, clamp, depthAxis, distance, distanceAxis, gridFrom, timeAxis } from '../../data/grid';
import { VELOCITY } from '../../data/outputs';
import { ricker } from '../../data/wavelet';
import { writeSurvey } from '../../formats/write';
import type { Example, ExampleFolder, Job } from '../method';
import { colocated, stationLine, syntheticSurvey } from './synthetic';

/** A disk of 4000 m/s in 3000 m/s, as in Borcea et al. (2023). Cells on its rim take their share of each. */
function camembertModel(cell: number): Grid {
  const shape = {
    x: distanceAxis(Math.round(2000 / cell) + 1, cell),
    z: depthAxis(Math.round(2500 / cell) + 1, cell),
  };
  return gridFrom(
    shape,
    (x, z) => 3000 + 1000 * clamp(0.5 + (600 - distance({ x, z }, { x: 1000, z: 1000 })) / cell, 0, 1),
  );
}

const WAVELET = { type: 'ricker', frequency: 7.5, delay: 0.18 };
const SENSORS = { x: { first: 300, step: 155.5, count: 10 }, depth: 150 };
const TIME = timeAxis(440, 0.004);

function camembertJob(folder: ExampleFolder, truth: Grid): Job {
  return {
    method: 'rom-inversion',
    model: folder.grid(
      'start.sgy',
      gridFrom(truth, () => 3000),
      VELOCITY,
    ),
    shots: 'shots.sgy',
    wavelet: WAVELET,
    top: 'free',
    layers: 9,
    basis: { nx: 20, nz: 20 },
    reference: folder.grid('true-velocity.sgy', truth, VELOCITY),
  };
}

const closedCamembert: Example = {
  name: 'camembert-rom',
  title: 'ROM against FWI on the Camembert',
  summary: 'From a constant start the ROM fills in a fast disk, while FWI finds only its top.',
  async prepare(folder) {
    const truth = camembertModel(40);
    const { x, depth } = SENSORS;
    const survey = await syntheticSurvey(truth, {
      spreads: colocated(stationLine(x.first, x.step, x.count, depth)),
      wavelet: ricker(WAVELET.frequency, WAVELET.delay),
      time: TIME,
      edges: 'reflecting',
    });
    writeSurvey(folder.path('shots.sgy'), survey, 'Camembert in a closed box');
    return { ...camembertJob(folder, truth), edges: 'reflecting' };
  },
};

const openCamembert: Example = {
  name: 'open-camembert-rom',
  title: 'The Camembert without walls',
  summary: 'The same disk where waves escape, as in the field. Hand its result to FWI or to a migration.',
  async prepare(folder) {
    const job = camembertJob(folder, camembertModel(40));
    const survey = {
      sources: SENSORS,
      receivers: SENSORS,
      duration: axisEnd(TIME),
      sampleInterval: TIME.step,
    };
    await folder.run(
      { method: 'model', model: job.reference, wavelet: WAVELET, top: 'free', survey },
      'shots.sgy',
    );
    return job;
  },
};

export const inversionExamples = [closedCamembert, openCamembert];
