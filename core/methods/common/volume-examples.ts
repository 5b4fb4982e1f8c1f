/** One small 3D survey, for modelling, migration and inversion. */
import { depthAxis, distanceAxis } from '../../data/grid';
import { VELOCITY } from '../../data/outputs';
import type { Volume } from '../../data/volume';
import { crosslineAxis, volumeFrom } from '../../data/volume';
import { segyVolume } from '../../formats/segy/write-volume';
import { writeAtomically } from '../../system/files';
import type { Example, ExampleFolder, Job } from '../method';

const bell = (distance: number, width: number): number => Math.exp(-((distance / width) ** 2));
/** A step from 0 to 1, about a cell wide. */
const below = (z: number, depth: number): number => 1 / (1 + Math.exp((depth - z) / 6));
const background = (z: number): number => 2000 + 0.4 * z;

function volumeOf(
  cell: number,
  depth: number,
  velocity: (x: number, y: number, z: number) => number,
): Volume {
  const count = 1200 / cell + 1;
  return volumeFrom(
    { x: distanceAxis(count, cell), y: crosslineAxis(count, cell), z: depthAxis(depth / cell + 1, cell) },
    velocity,
  );
}

function written(folder: ExampleFolder, fileName: string, volume: Volume): string {
  writeAtomically(folder.path(fileName), segyVolume(volume, 'Velocity', VELOCITY));
  return fileName;
}

function domeShots(folder: ExampleFolder): Job {
  const dome = volumeOf(25, 900, (x, y, z) => {
    const crest = 470 - 150 * bell(Math.hypot(x - 600, y - 600), 330);
    return background(z) + 200 * below(z, crest) + 200 * below(z, 560 + 0.15 * x + 0.08 * y);
  });
  const [shots, stations] = [[350, 850], { first: 0, step: 50, count: 25 }];
  return {
    method: 'model',
    model: written(folder, 'true-velocity.sgy', dome),
    wavelet: { type: 'ricker', frequency: 8 },
    survey: {
      sources: { x: shots, y: shots, depth: 25 },
      receivers: { x: stations, y: stations, depth: 25 },
      duration: 1,
      sampleInterval: 0.008,
    },
    absorbingCells: 10,
  };
}

export const domeShots3d: Example = {
  name: 'dome-shots-3d',
  title: 'Shots over a dome, in 3D',
  summary: 'Four shots into a patch of 625 receivers, over a dome and a dipping bed.',
  prepare: domeShots,
};

export const domeMigration3d: Example = {
  name: 'dome-rtm-3d',
  title: 'A dome, migrated in 3D',
  summary: 'Four shots image a dome and a dipping bed, with the full wavefield and with a local window.',
  async prepare(folder) {
    const { survey, ...modelling } = domeShots(folder);
    return {
      ...modelling,
      method: 'rtm',
      model: written(
        folder,
        'velocity.sgy',
        volumeOf(25, 900, (_x, _y, z) => background(z)),
      ),
      shots: await folder.run({ ...modelling, survey }, 'shots.sgy'),
      directWave: 'subtract',
      conditions: ['snccic', 'elncic'],
      normalise: true,
    };
  },
};

export const lensInversion3d: Example = {
  name: 'lens-fwi-3d',
  title: 'A slow lens, inverted in 3D',
  summary: 'Four shots from below, into a patch of receivers above, find a lens that is 8% slow.',
  async prepare(folder) {
    const lens = volumeOf(
      40,
      800,
      (x, y, z) => background(z) * (1 - 0.08 * bell(Math.hypot(x - 600, y - 600, 1.4 * (z - 400)), 220)),
    );
    const reference = written(folder, 'true-velocity.sgy', lens);
    const common = { wavelet: { type: 'ricker', frequency: 5 }, absorbingCells: 8 };
    const stations = { first: 40, step: 80, count: 15 };
    const survey = {
      sources: { x: [200, 1000], y: [200, 1000], depth: 760 },
      receivers: { x: stations, y: stations, depth: 40 },
      duration: 1.2,
      sampleInterval: 0.016,
    };
    return {
      method: 'fwi',
      model: written(
        folder,
        'velocity.sgy',
        volumeOf(40, 800, (_x, _y, z) => background(z)),
      ),
      shots: await folder.run({ method: 'model', model: reference, survey, ...common }, 'shots.sgy'),
      ...common,
      stages: [{ iterations: 6 }],
      maxVelocity: 2450,
      reference,
    };
  },
};
