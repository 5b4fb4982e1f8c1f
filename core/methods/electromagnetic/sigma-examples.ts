/** The examples of `sigma-log`. Their tables and logs are synthetic, and say so in their first lines. */
import type { Bed } from '../../em/sigma/forward';
import { countsOf, viewOf } from '../../em/sigma/forward';
import { INCH, syntheticTool } from '../../examples/sigma-tool';
import { FOOT } from '../../formats/units';
import { seededRandom } from '../../numerics/random';
import type { Example, ExampleFolder, Job } from '../method';
import { DEGREE, sigmaTexts } from './sigma-files';

const HOLE_DIAMETER = 0.20955;
const SHALE: Bed = { virginSigma: 24.3, invasion: 0 };

export interface SigmaCase {
  deviation: number;
  /** The depths across the beds of all boundaries, in feet. */
  boundaries: number[];
  beds: Bed[];
  stations: number;
  /** Between stations, in feet. */
  spacing: number;
  sectors: number[];
  noisy: boolean;
}

const sand = (inches: number, virginSigma = 10): Bed => ({
  virginSigma,
  invadedSigma: 25.9,
  invasion: inches * INCH,
});

/** Table B.1 of Zimmerling (2018). */
export const THREE_BEDS: SigmaCase = {
  deviation: 80,
  boundaries: [3.5, 5.5, 7.5, 9.5],
  beds: [SHALE, sand(6), sand(4), sand(2), SHALE],
  stations: 150,
  spacing: 0.5,
  sectors: [0, 90, 180, 270],
  noisy: true,
};

export const NINE_BEDS: SigmaCase = {
  deviation: 85,
  boundaries: [2, 2.5, 3.25, 4, 5, 8, 10, 13],
  beds: [SHALE, sand(2, 14), SHALE, sand(3), SHALE, sand(5, 18), SHALE, sand(3, 8), SHALE],
  stations: 170,
  spacing: 1,
  sectors: [0, 180],
  noisy: true,
};

export function sigmaJob(folder: Pick<ExampleFolder, 'text'>, given: SigmaCase): Job {
  const tool = syntheticTool();
  const random = seededRandom(3);
  const boundaries = given.boundaries.map((feet) => Number((feet * FOOT).toFixed(4)));
  const well = { deviation: given.deviation * DEGREE, radius: HOLE_DIAMETER / 2 };
  // Counts of hundreds and more are as good as normally distributed.
  const counted = (mean: number): number =>
    given.noisy ? Math.round(mean + Math.sqrt(mean) * random.normal()) : mean;
  const log = Array.from({ length: given.stations }, (_, i) => i * given.spacing * FOOT).flatMap((depth) =>
    given.sectors.flatMap((sector) =>
      tool.map((detector) => {
        const station = { depth, azimuth: sector * DEGREE, detector };
        return {
          station,
          bins: [...detector.times.keys()],
          counts: countsOf(viewOf(station, well, boundaries), given.beds).map(counted),
        };
      }),
    ),
  );
  const texts = Object.entries(
    sigmaTexts(tool, log, 'Synthetic: made up for this example. It describes no real tool or well.'),
  );
  return {
    method: 'sigma-log',
    ...Object.fromEntries(texts.map(([key, text]) => [key, folder.text(`synthetic-${key}.csv`, text)])),
    deviation: given.deviation,
    holeDiameter: HOLE_DIAMETER,
    beds: given.beds.map(({ invadedSigma }, i) => ({
      top: boundaries[i - 1] ?? 0,
      ...(invadedSigma && { invadedSigma }),
    })),
  };
}

export const threeBedsExample: Example = {
  name: 'invaded-beds',
  title: 'Three invaded beds (synthetic tables)',
  summary:
    'An 80° well through beds invaded by 6, 4 and 2 inches, with counting noise. The tool is synthetic.',
  prepare: (folder) => sigmaJob(folder, THREE_BEDS),
};

export const nineBedsExample: Example = {
  name: 'nine-beds',
  title: 'Nine beds in five windows (synthetic tables)',
  summary:
    'An 85° well through beds as thin as half a foot, inverted in overlapping windows. The tool is synthetic.',
  prepare: (folder) => ({ ...sigmaJob(folder, NINE_BEDS), window: 2 }),
};
