/** Method `traveltime`: first arrivals on a grid, from |∇T| = 1 / v. */
import { z } from 'zod';
import { field, listOf } from '../../data/fields';
import type { Cost, Output } from '../../data/outputs';
import { dot, largestMagnitude } from '../../data/statistics';
import { figureOf } from '../../figure/figure';
import type { SolverId } from '../../traveltime/solvers';
import { SOLVER_IDS, SOLVERS } from '../../traveltime/solvers';
import type { Position, SlownessModel } from '../../traveltime/space';
import { spaceOf } from '../../traveltime/space';
import { allowanceFor } from '../common/budget';
import type { RunContext, Task } from '../method';
import { defineMethod } from '../method';
import { arrivalFields, ArrivalReport, PICTURE_SECONDS } from './arrivals';
import { hillArrivals, saltArrivals, volumeArrivals } from './forward-examples';
import type { ForwardJob } from './forward-job';
import { forwardFields, readForwardJob } from './forward-job';
import { fieldOutput, onModel, surveyPicture } from './pictures';

/** Tables wait in memory for their pictures, so each worker takes this many sources at a time. */
const BATCH = 4;

interface Solved {
  times: Float64Array;
  cost: Cost;
}

const solveSources: Task<SlownessModel, { source: Position; solvers: SolverId[] }, Solved[]> = {
  id: 'traveltime-source',
  start:
    async (model) =>
    ({ source, solvers }) =>
      solvers.map((solver) => {
        const started = performance.now();
        const times = SOLVERS[solver].times(model, source);
        const seconds = (performance.now() - started) / 1000;
        return {
          times,
          cost: { seconds, storageBytes: SOLVERS[solver].bytes * times.length, sharedWith: [] },
        };
      }),
};

/** The other solvers' tables for one source, and how they differ from the first solver's. */
function compared(
  job: ForwardJob,
  report: ArrivalReport,
  index: number,
  solvers: SolverId[],
  solved: Solved[],
): Comparison[] {
  const { id, source } = job.shots[index];
  return solvers.map((solver, k) => {
    const { title } = SOLVERS[solver];
    const { times, cost } = solved[k];
    const gaps = onModel(
      job.model,
      times.map((time, node) => 1000 * (time - solved[0].times[node])),
    );
    const finite = gaps.values.filter(Number.isFinite);
    const notes = {
      name: `difference-${id}-${solver}`,
      title: `${title}: difference from the first solver`,
      quantity: { label: 'Difference', unit: 'ms' },
    };
    return {
      table: { ...report.tableOutput(index, times, title), name: `traveltime-${id}-${solver}`, cost },
      difference: fieldOutput(gaps, { ...notes, role: 'field' }, source.y),
      row: [
        title,
        id,
        cost.seconds,
        largestMagnitude(finite),
        Math.sqrt(dot(finite, finite) / finite.length),
      ],
    };
  });
}

interface Comparison {
  table: Output;
  difference: Output;
  row: (string | number)[];
}

async function writeComparisons(
  context: RunContext,
  [first, ...others]: Comparison[],
  withFigure: boolean,
): Promise<void> {
  for (const { table, difference } of others) {
    await context.output(table);
    await context.output(difference);
  }
  if (!withFigure) return;
  await context.figure(
    'comparison',
    'Eikonal solvers',
    figureOf([first.table, ...others.map((one) => one.difference)]),
  );
}

export const traveltime = defineMethod({
  id: 'traveltime',
  title: 'First-arrival traveltimes',
  summary: 'Solves the eikonal equation in 2D or 3D, for tables, isochrons, rays and predicted first breaks.',
  family: 'Traveltimes',
  parameters: z.strictObject({
    ...forwardFields,
    solvers: field(listOf(z.enum(SOLVER_IDS)).prefault(['fast-marching']), {
      title: 'Solvers',
      description: 'The first makes the tables. The others are compared with it on the pictured sources.',
      labels: Object.fromEntries(SOLVER_IDS.map((id) => [id, SOLVERS[id].title])),
    }),
    ...arrivalFields,
  }),
  examples: [saltArrivals, hillArrivals, volumeArrivals],
  tasks: [solveSources],

  plan(parameters, planning) {
    const job = readForwardJob(parameters, planning);
    const { ground, shots } = job;
    const solvers = [...new Set(parameters.solvers)];
    const nodes = ground.slowness.length;
    const shotBytes = nodes * (8 + SOLVERS.afdm.bytes + 16 * BATCH * solvers.length);
    const allowance = allowanceFor(
      { shots: shots.length, shotBytes, sharedBytes: 40 * nodes },
      { ...planning, backend: 'native' },
    );
    const perNode = solvers.reduce((sum, id) => sum + SOLVERS[id].seconds[ground.y ? 1 : 0], 0);
    return {
      seconds: shots.length * ((nodes * perNode) / allowance.workers + PICTURE_SECONDS),
      memoryBytes: allowance.total(shotBytes),
      facts: job.facts,
      sketch: () => [surveyPicture(job, shots)],
      async run(context) {
        const report = new ArrivalReport(context, job);
        const rows: Comparison['row'][] = [];
        for (let first = 0; first < shots.length; first += BATCH * allowance.workers) {
          const batch = await context.fold({
            task: solveSources,
            setup: ground,
            count: Math.min(BATCH * allowance.workers, shots.length - first),
            workers: allowance.workers,
            item: (i) => ({
              source: shots[first + i].source,
              solvers: report.isPictured(first + i) ? solvers : [solvers[0]],
            }),
            initial: [] as Solved[][],
            absorb: (all, solved) => all.push(solved),
            progress: () => undefined,
          });
          for (const [i, solved] of batch.entries()) {
            const { times, cost } = solved[0];
            await report.add(
              first + i,
              { ...spaceOf(ground), source: shots[first + i].source, times },
              { cost },
            );
            if (solved.length === 1) continue;
            const comparisons = compared(job, report, first + i, solvers, solved);
            await writeComparisons(context, comparisons, !rows.length);
            rows.push(...comparisons.map(({ row }) => row));
          }
        }
        if (rows.length) {
          const columns = [
            { label: 'Solver', unit: '' },
            { label: 'Source', unit: '' },
            { label: 'Time taken', unit: 's' },
            { label: 'Largest difference', unit: 'ms' },
            { label: 'RMS difference', unit: 'ms' },
          ];
          await context.output({
            kind: 'table',
            name: 'solvers',
            title: 'Solvers against the first',
            columns,
            rows,
          });
        }
        return { solver: solvers[0], ...(await report.finish()) };
      },
    };
  },
});
