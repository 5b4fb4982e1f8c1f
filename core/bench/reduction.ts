/** Each reduction beside the direct solves that it replaces, on small cases, in processor time on one core. */
import { join } from 'node:path';
import { writeExample } from '../jobs/examples';
import { executeJob } from '../jobs/execute';
import type { Benchmark } from './benchmark';

interface Comparison {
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
    example: 'buried-pipes',
    common: { checks: 0, profile: { first: 0.5, step: 0.3, count: 6, z: 0, offset: 0.2 } },
    baseline: DIRECT,
    reductions: SUBSPACES,
  },
  { example: 'polarised-body', common: { padding: 3 }, baseline: DIRECT, reductions: { rational: {} } },
  {
    example: 'flow-gramian',
    common: { task: 'transfer', compare: [], frequencies: 200 },
    baseline: { checks: 200, order: 1 },
    reductions: { adaptive: { checks: 0 } },
  },
  {
    example: 'layered-decay',
    baseline: { shifts: 'zolotarev', order: 30 },
    reductions: { irka: {}, adaptive: { shifts: 'adaptive', order: 10 } },
  },
  { example: 'anisotropic-beds', baseline: { optimiser: 'full' }, reductions: { reduced: {} } },
  { example: 'nine-beds', baseline: { window: 9 }, reductions: { windows: {} } },
];

export const reductionBenchmark: Benchmark = {
  id: 'reduction',
  title: 'Reduced models against direct solves',
  async run({ backend, scratch, report }) {
    for (const { example, common, baseline, reductions } of COMPARISONS) {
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
  },
};
