/** Each reduction beside the direct solves that it replaces, on small cases, in processor time on one core. */
import { join } from 'node:path';
import { writeExample } from '../jobs/examples';
import { executeJob } from '../jobs/execute';
import type { BenchContext, Benchmark } from './benchmark';

export interface Comparison {
  example: string;
  /** Changes to the example's job: for all runs, for the baseline, and for each reduction. */
  common?: object;
  baseline: object;
  reductions: Record<string, object>;
}

const DIRECT = { subspace: 'direct' };
const SUBSPACES = { rational: { subspace: 'rational' }, polynomial: { subspace: 'polynomial' } };

const COMPARISONS: Comparison[] = [
  {
    example: 'lossy-layers',
    common: { checks: 0 },
    baseline: DIRECT,
    reductions: { ...SUBSPACES, extended: { subspace: 'extended' } },
  },
  {
    example: 'flow-gramian',
    common: { task: 'transfer', compare: [], frequencies: 200 },
    baseline: { checks: 200, order: 1 },
    reductions: { adaptive: { checks: 0 } },
  },
];

/** Reports the cost of each reduction over that of its baseline, both as whole jobs. */
export async function compareCosts(
  comparisons: Comparison[],
  { backend, scratch, report }: BenchContext,
): Promise<void> {
  for (const { example, common, baseline, reductions } of comparisons) {
    const folder = join(scratch, example);
    const job = await writeExample({ name: example, out: folder, backend, workers: 1 });
    async function secondsOf(changes: object): Promise<number> {
      const before = process.cpuUsage();
      await executeJob({
        job: { ...job, ...common, ...changes },
        folder,
        out: join(folder, 'out'),
        backend,
        workers: 1,
      });
      const { user, system } = process.cpuUsage(before);
      return (user + system) / 1e6;
    }
    const whole = await secondsOf(baseline);
    for (const [name, changes] of Object.entries(reductions)) {
      const seconds = await secondsOf(changes);
      report({ title: `${example}, ${name}`, value: seconds / whole, unit: 'times the baseline', seconds });
    }
  }
}

export const reductionBenchmark: Benchmark = {
  id: 'reduction',
  title: 'Reduced models against direct solves',
  run: (context) => compareCosts(COMPARISONS, context),
};
