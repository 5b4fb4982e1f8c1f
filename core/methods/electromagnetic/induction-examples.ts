/** The examples of `induction-inversion`. Their data come from the mesh that they are inverted on. */
import type { Range } from '../../data/grid';
import type { Dipole } from '../../em/curl-curl';
import type { InductionSurvey } from '../../em/induction';
import { InductionModel } from '../../em/induction';
import type { Staggering, Triple } from '../../em/mesh';
import type { Tensor } from '../../em/tensor';
import { isotropic } from '../../em/tensor';
import type { Example, ExampleFolder, Job } from '../method';
import { inductionCsv, regionFor } from './induction-survey';

const TRIAXIAL = [
  { azimuth: 0, dip: 0 },
  { azimuth: 90, dip: 0 },
  { azimuth: 0, dip: 90 },
];

export interface InductionCase {
  frequencies: number[];
  /** The depths of triaxial dipoles on the z axis, and which pairs of them measure. */
  sources: number[];
  receivers: number[];
  longestOffset: number;
  ranges: Range[];
  blocks: Triple;
  cellSize: number;
  tensors: Tensor[];
  padding?: number;
  staggering?: Staggering;
}

/** Writes a case's data, in a background of 1 S/m, and returns the job that describes its geometry. */
export function inductionJob(folder: Pick<ExampleFolder, 'text'>, given: InductionCase): Job {
  const { frequencies, ranges, blocks, cellSize, padding = 3, staggering = 'yee' } = given;
  const dipoles = [...given.sources, ...given.receivers].flatMap((z) =>
    TRIAXIAL.map((axis): Dipole => ({ type: 'magnetic', x: 0, y: 0, z, ...axis })),
  );
  const all = [...dipoles.keys()];
  const [sources, receivers] = [all.slice(0, 3 * given.sources.length), all.slice(3 * given.sources.length)];
  const pairs = sources.flatMap((source) =>
    receivers
      .filter((receiver) => Math.abs(dipoles[receiver].z - dipoles[source].z) <= given.longestOffset)
      .map((receiver) => ({ source, receiver })),
  );
  const survey: InductionSurvey = {
    frequencies,
    dipoles,
    measurements: frequencies.flatMap((_, frequency) => pairs.map((pair) => ({ frequency, ...pair }))),
  };
  const model = new InductionModel(
    regionFor({ ranges, blocks, cellSize, background: 1, padding, staggering, components: 6 }, survey),
    survey,
  );
  model.calibrate();
  const values = model.readings(model.fullFields(given.tensors));
  const [x, y, z] = ranges.map(([from, to], a) => ({ from, to, blocks: blocks[a] }));
  return {
    method: 'induction-inversion',
    data: folder.text('induction.csv', inductionCsv({ survey, values })),
    background: 1,
    region: { x, y, z },
    cellSize,
    padding,
    grid: staggering,
  };
}

/** The body of Zimmerling (2018), section 5.2.3. */
export const TENSOR_CASE: InductionCase = {
  frequencies: [630e3, 315e3, 80e3],
  sources: [1.5],
  receivers: [-1.5, -2],
  longestOffset: Infinity,
  ranges: [
    [-3, 3],
    [-3, 3],
    [-1, 1],
  ],
  blocks: [1, 1, 1],
  cellSize: 0.6,
  tensors: [[3, 2, 1, 0.3, 0.1, 0.2]],
};

export const TENSOR_START = { xx: 2, yy: 2, zz: 2, xy: 0.2, xz: 0.2, yz: 0.2 };

export const tensorExample: Example = {
  name: 'tensor-body',
  title: 'The six components of one body',
  summary: 'A 6 by 6 by 2 m body between a triaxial source and two receivers, by both optimisers.',
  prepare: (folder) => ({ ...inductionJob(folder, TENSOR_CASE), start: TENSOR_START, compare: true }),
};

/** The beds of section 5.2.4, thinner. */
export const BEDS_CASE: InductionCase = {
  frequencies: [315e3, 80e3],
  sources: [-2.5, -0.5, 1.5],
  receivers: [-1.5, 0.5, 2.5],
  longestOffset: 3,
  ranges: [
    [-1.5, 1.5],
    [-1.5, 1.5],
    [-3, 3],
  ],
  blocks: [1, 1, 12],
  cellSize: 0.75,
  tensors: [
    [0.05, 0.1],
    [1, 0.8],
    [0.1, 0.2],
  ].flatMap(([xx, yy]) => Array(4).fill([xx, yy, 0.5, 0, 0, 0])),
};

export const bedsExample: Example = {
  name: 'anisotropic-beds',
  title: 'Three anisotropic beds',
  summary: 'Twelve layers along a borehole, with the regulariser that keeps their boundaries sharp.',
  prepare: (folder) => ({ ...inductionJob(folder, BEDS_CASE), anisotropy: 'diagonal', target: 1e-3 }),
};

const FLANK_BLOCKS = 11;

/** Section 5.2.5 in a smaller box: resistive rock around the well, and a conductor on one side. */
export const FLANKS_CASE: InductionCase = {
  frequencies: [320e3, 127e3, 16e3],
  sources: [1.5],
  receivers: [0, -0.75, -1.5],
  longestOffset: Infinity,
  ranges: [
    [-4.125, 4.125],
    [-4.125, 4.125],
    [-3, 3],
  ],
  blocks: [FLANK_BLOCKS, FLANK_BLOCKS, 1],
  cellSize: 0.75,
  tensors: Array.from({ length: FLANK_BLOCKS ** 2 }, (_, block) => {
    const [x, y] = [block % FLANK_BLOCKS, Math.floor(block / FLANK_BLOCKS)].map((index) => index - 5);
    if (Math.max(Math.abs(x), Math.abs(y)) <= 1) return isotropic(0.2);
    return isotropic(x >= 2 && x <= 4 && Math.abs(y) <= 3 ? 3 : 1);
  }),
};

export const flanksExample: Example = {
  name: 'conductive-flank',
  title: 'A conductor beside the well',
  summary: 'A map of 11 by 11 columns around a borehole, from one position of a triaxial tool.',
  prepare: (folder) => ({ ...inductionJob(folder, FLANKS_CASE), anisotropy: 'isotropic', target: 1e-3 }),
};
