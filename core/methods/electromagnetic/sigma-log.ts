/** Method `sigma-log`: each bed's virgin capture cross-section and depth of invasion, from a pulsed-neutron log. */
import { z } from 'zod';
import type { Warn } from '../../data/errors';
import { InputError, inField } from '../../data/errors';
import { advanced, field, positive, wholeCount } from '../../data/fields';
import { counted, formatNumber } from '../../data/quantities';
import { extent } from '../../data/statistics';
import type { Bed } from '../../em/sigma/forward';
import { viewOf } from '../../em/sigma/forward';
import type { Decay, Window } from '../../em/sigma/inversion';
import {
  appraise,
  decaysOf,
  deepestSensed,
  invertWindow,
  shareIn,
  windowsOf,
} from '../../em/sigma/inversion';
import { tableSource } from '../../formats/table-source';
import { PROCESS_BYTES } from '../common/budget';
import type { Task } from '../method';
import { defineMethod } from '../method';
import { nineBedsExample, threeBedsExample } from './sigma-examples';
import { DEGREE, readLog, readTool } from './sigma-files';
import { apparentLog, bedTable, covarianceCsv, misfitCurves, profiles } from './sigma-outputs';

/** A bed must hold this share of some decay's sensitivity to be sought. */
const LEAST_SHARE = 0.02;
/** χ² for each count is 1 where only counting noise is left. */
const POOR_FIT = 4;

type Inverted = ReturnType<typeof invertWindow>;

const windowTask: Task<{ beds: Bed[]; iterations: number }, { window: Window; decays: Decay[] }, Inverted> = {
  id: 'sigma-window',
  start: ({ beds, iterations }) =>
    Promise.resolve(({ window, decays }) => invertWindow(decays, beds, window, iterations)),
};

const table = (title: string, description: string): typeof tableSource =>
  field(tableSource, { title, description, file: 'table' });

const schema = z.strictObject({
  log: table('Log', 'Columns depth, azimuth, detector, time and counts.'),
  decays: table('Decays in uniform rock', 'Columns detector, sigma, time and counts.'),
  sensitivities: table(
    'Sensitivities',
    'Columns detector, sigma, inner, outer, along, azimuth and sensitivity.',
  ),
  deviation: field(z.number().min(0).max(180), {
    title: 'Deviation',
    unit: '°',
    description: 'Of the well from the beds’ normal.',
  }),
  holeDiameter: field(positive.max(2), { title: 'Hole diameter', unit: 'm' }),
  beds: field(
    z
      .array(
        z.strictObject({
          top: field(z.number(), {
            title: 'Top',
            unit: 'm',
            description: 'Across the beds, from the well at depth 0. The first bed goes on upwards.',
          }),
          invadedSigma: field(positive.optional(), {
            title: 'Invaded sigma',
            unit: 'c.u.',
            description: 'Left out where the bed is not invaded.',
          }),
          sigma: field(positive.default(12), { title: 'Starting sigma', unit: 'c.u.' }),
          invasion: field(z.number().nonnegative().default(0.0762), {
            title: 'Starting invasion',
            unit: 'm',
            description: 'From the wall.',
          }),
        }),
      )
      .min(1)
      .max(1000),
    { title: 'Beds' },
  ),
  window: field(wholeCount.default(5), { title: 'Beds in a window' }),
  overlap: advanced(z.number().int().nonnegative().default(2), {
    title: 'Overlap',
    unit: 'beds',
    description: 'Solved for on each side of a window, and not kept.',
  }),
  passes: advanced(wholeCount.max(10).default(2), {
    title: 'Passes',
    description: 'Each starts from the stitched result of the last.',
  }),
  iterations: advanced(wholeCount.max(200).default(20), { title: 'Iterations' }),
});

/** Results that rest on what the tables do not hold. */
function warnOfEdges(beds: Bed[], decays: Decay[], warn: Warn): void {
  const tabulated = extent(
    [...new Set(decays.map(({ view }) => view.detector))].flatMap(({ sigmas }) => sigmas),
  );
  const deepest = deepestSensed(decays);
  const numbers = (picks: (bed: Bed) => boolean): number[] =>
    beds.flatMap((bed, i) => (picks(bed) ? [i + 1] : []));
  const beyond = numbers(({ virginSigma }) => virginSigma < tabulated[0] || virginSigma > tabulated[1]);
  if (beyond.length) {
    warn(
      `The sigma of bed ${beyond.join(', ')} lies outside the tables' ${tabulated.join(' to ')} c.u., and is extrapolated. Extend the tables.`,
    );
  }
  const flushed = numbers(({ invasion }) => invasion > 0.999 * deepest);
  if (flushed.length) {
    warn(
      `Bed ${flushed.join(', ')} is invaded as far as the tool senses, ${formatNumber(deepest)} m, so its virgin sigma is unknown.`,
    );
  }
}

export const sigmaLog = defineMethod({
  id: 'sigma-log',
  title: 'Sigma log inversion',
  summary:
    'Finds each bed’s virgin sigma and depth of invasion from a pulsed-neutron log and the tool’s sensitivity tables.',
  family: 'Electromagnetic and borehole',
  parameters: schema,
  examples: [threeBedsExample, nineBedsExample],
  tasks: [windowTask],

  plan(parameters, planning) {
    const tops = parameters.beds.map(({ top }) => top);
    const unordered = tops.findIndex((top, i) => top <= tops[i - 1]);
    if (unordered >= 0) {
      throw new InputError(
        `Bed ${unordered + 1} starts at ${tops[unordered]} m, and the one before at ${tops[unordered - 1]} m. List them from the top down.`,
        ['beds'],
      );
    }
    const tool = readTool(parameters, planning);
    const well = { deviation: parameters.deviation * DEGREE, radius: parameters.holeDiameter / 2 };
    const decays = inField(['log'], () => readLog(parameters.log, tool, planning)).map(
      ({ station, ...logged }): Decay => ({ view: viewOf(station, well, tops.slice(1)), ...logged }),
    );
    const ends = extent(decays.map(({ view }) => view.depth * Math.cos(well.deviation)));
    const unseen = tops.findIndex(
      (_, bed) => !decays.some((decay) => shareIn(decay, [bed, bed]) >= LEAST_SHARE),
    );
    if (unseen >= 0) {
      throw new InputError(
        `No station senses bed ${unseen + 1}, at ${tops[unseen]} m. Across the beds the log runs from ${formatNumber(ends[0])} to ${formatNumber(ends[1])} m. Remove the bed, or check deviation.`,
        ['beds', unseen],
      );
    }
    const start = parameters.beds.map(({ sigma, invadedSigma, invasion }): Bed => ({
      virginSigma: sigma,
      invadedSigma,
      invasion: invadedSigma ? invasion : 0,
    }));
    const windows = windowsOf(tops.length, parameters.window, parameters.overlap);
    const passes = windows.length > 1 ? parameters.passes : 1;
    const counts = decays.reduce((sum, { bins }) => sum + bins.length, 0);

    return {
      seconds: 4e-5 * counts * passes,
      memoryBytes: PROCESS_BYTES + 1000 * counts,
      facts: {
        Log: `${counted(decays.length, 'decay')}, ${counted(tool.size, 'detector')}`,
        Beds: `${tops.length} in ${counted(windows.length, 'window')}`,
      },
      sketch: () => [apparentLog(decays, tool)],
      async run(context) {
        let beds = start;
        const misfits: number[][] = [];
        for (let pass = 0; pass < passes; pass++) {
          beds = await context.fold({
            task: windowTask,
            setup: { beds, iterations: parameters.iterations },
            count: windows.length,
            item: (i) => ({ window: windows[i], decays: decaysOf(decays, windows[i]) }),
            initial: [...beds],
            progress: (fraction) => context.progress((pass + fraction) / passes, `Pass ${pass + 1}`),
            absorb(state, result, i) {
              const [first, last] = windows[i].kept;
              for (let bed = first; bed <= last; bed++) state[bed] = result.beds[bed];
              if (!pass) misfits.push(result.misfits);
              context.preview(() => profiles(tops, ends, state));
            },
          });
        }
        const appraisal = appraise(decays, beds);
        const { uncertainties, misfit } = appraisal;
        warnOfEdges(beds, decays, context.warn);
        if (misfit > POOR_FIT) {
          context.warn(
            `χ² is ${formatNumber(misfit, 3)} for each count, so the deviations understate the error. Check the beds' tops, the invaded sigma, and that the tables count as long as the log.`,
          );
        }
        await context.output(bedTable(tops, beds, uncertainties));
        for (const profile of profiles(tops, ends, beds)) await context.output(profile);
        await context.output(apparentLog(decays, tool, beds));
        await context.output(misfitCurves(misfits));
        context.file('covariance.csv', 'Covariance of the unknowns', covarianceCsv(appraisal));
        return {
          misfit,
          windows: windows.length,
          beds: beds.map((bed, i) => ({ ...bed, deviations: uncertainties[i] })),
        };
      },
    };
  },
});
