/** The experiments of Gauthier et al. (1986), in 2500 m/s on cells of 5 m, at 50 Hz. */
import type { Grid, Point } from '../../data/grid';
import { depthAxis, distance, distanceAxis, gridFrom } from '../../data/grid';
import { VELOCITY } from '../../data/outputs';
import type { Example, ExampleFolder, Job } from '../method';

const BACKGROUND = 2500;
const CELL = 5;
const WAVELET = { type: 'ricker', frequency: 50, delay: 0.025 };
/** The Camembert's stations lie three nodes inside the edges. */
const [NEAR, MIDDLE, FAR] = [15, 497.5, 980];

/** A square model in which `contrast` is the relative change of the bulk modulus. */
function squareOf(nodes: number, contrast: (point: Point) => number): Grid {
  const shape = { x: distanceAxis(nodes, CELL), z: depthAxis(nodes, CELL) };
  return gridFrom(shape, (x, z) => BACKGROUND * Math.sqrt(1 + contrast({ x, z })));
}

function inCamembert(point: Point): number {
  return Number(distance(point, { x: MIDDLE, z: MIDDLE }) <= 250);
}

function spaced(first: number, last: number, count: number): number[] {
  return Array.from(
    { length: count },
    (_, i) => Math.round(100 * (first + ((last - first) * i) / (count - 1))) / 100,
  );
}

/** Clockwise from the top left corner. */
function surrounding(perSide: number): { x: number[]; depth: number[] } {
  const [rising, falling] = [spaced(NEAR, FAR, perSide + 1), spaced(FAR, NEAR, perSide + 1)].map((side) =>
    side.slice(0, -1),
  );
  const [near, far] = [NEAR, FAR].map((edge) => rising.map(() => edge));
  return { x: [...rising, ...far, ...falling, ...near], depth: [...near, ...rising, ...far, ...falling] };
}

const SAMPLING = { duration: 0.69, sampleInterval: 0.00115 };
const REFLECTION = {
  sources: { x: spaced(NEAR, FAR, 8), depth: NEAR },
  receivers: { x: { first: 0, step: 10, count: 100 }, depth: NEAR },
  ...SAMPLING,
};
const SURROUNDING = { sources: surrounding(2), receivers: surrounding(100), ...SAMPLING };

/** The keys of a job on shots modelled in `truth`, from the background and with the paper's plain misfit. */
async function experiment(
  folder: ExampleFolder,
  truth: Grid,
  survey: object,
): Promise<Record<string, unknown>> {
  const model = folder.grid('true-velocity.sgy', truth, VELOCITY);
  return {
    model: { value: BACKGROUND, nx: truth.x.count, nz: truth.z.count, dx: CELL, dz: CELL },
    shots: await folder.run({ method: 'model', model, wavelet: WAVELET, survey }, 'shots.sgy'),
    wavelet: WAVELET,
    source: 'known',
    weights: { offsetPower: 0 },
  };
}

async function steepestDescent(
  folder: ExampleFolder,
  truth: Grid,
  survey: object,
  iterations: number,
): Promise<Job> {
  return {
    method: 'fwi',
    ...(await experiment(folder, truth, survey)),
    stages: [{ iterations }],
    parameter: 'modulus',
    optimiser: 'steepest',
    step: 'linearised',
    preconditioner: 'none',
    smoothing: { horizontal: 0, vertical: 0 },
    frozen: { aroundStations: 50 },
    reference: 'true-velocity.sgy',
  };
}

function camembert(name: string, title: string, summary: string, contrast: number, survey: object): Example {
  const truth = (): Grid => squareOf(200, (point) => contrast * inCamembert(point));
  return { name, title, summary, prepare: (folder) => steepestDescent(folder, truth(), survey, 5) };
}

const DIFFRACTORS = [
  { x: 125, z: 90 },
  { x: 125, z: 190 },
];

export const paperInversions: Example[] = [
  camembert(
    'camembert-reflection',
    'Camembert, from above',
    'Reflections recover the edges of a disk, and not its inside.',
    0.05,
    REFLECTION,
  ),
  camembert(
    'camembert-surrounding',
    'Camembert, from all sides',
    'Transmitted waves recover the whole disk in five iterations.',
    0.05,
    SURROUNDING,
  ),
  camembert(
    'camembert-skipping',
    'Camembert, skipping a cycle',
    'At a contrast of 20% the waves arrive a cycle early, and the inversion fails.',
    0.2,
    SURROUNDING,
  ),
  {
    name: 'point-diffractors',
    title: 'Two point diffractors',
    summary: 'The first update finds both, and the deeper one is weaker.',
    prepare(folder) {
      const truth = squareOf(50, (point) =>
        DIFFRACTORS.some((diffractor) => !distance(point, diffractor)) ? 0.1 : 0,
      );
      const survey = {
        sources: { x: spaced(5, 245, 9), depth: 10 },
        receivers: { x: { first: 0, step: CELL, count: 50 }, depth: 10 },
        ...SAMPLING,
        duration: 0.276,
      };
      return steepestDescent(folder, truth, survey, 1);
    },
  },
];

export const camembertScan: Example = {
  name: 'camembert-scan',
  title: 'Misfit against the contrast of a Camembert',
  summary: 'Least squares leaves its parabola and saturates near a contrast of 10%.',
  prepare: async (folder) => ({
    method: 'misfit-map',
    ...(await experiment(
      folder,
      squareOf(200, () => 0),
      { ...SURROUNDING, sources: { x: [NEAR, MIDDLE], depth: NEAR } },
    )),
    vary: [
      {
        change: 'modulus',
        from: 0,
        to: 30,
        count: 16,
        within: folder.grid(
          'disk.sgy',
          gridFrom(
            squareOf(200, () => 0),
            (x, z) => inCamembert({ x, z }),
          ),
        ),
      },
    ],
  }),
};
