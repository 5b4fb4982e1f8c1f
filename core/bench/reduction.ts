/** Each reduction beside the direct solves that it replaces, on small cases, in processor time on one core. */
import { join } from 'node:path';
import { writeExample } from '../jobs/examples';
import { executeJob } from '../jobs/execute';
import type { BenchContext, Benchmark } from './benchmark';

export interface Comparison {
  example: string;
  /** Changes to the example's job: for all runs, for the baseline, and for each reduction. Undefined removes a key. */
  common?: object;
  baseline: object;
  reductions: Record<string, object>;
}

const DIRECT = { subspace: 'direct' };
const DIPOLE = { x: 0.8, z: 0 };
const WITHOUT_PHASES = { coarsening: undefined, group: undefined, tolerance: undefined };

const COMPARISONS: Comparison[] = [
  {
    example: 'lossy-layers',
    common: { checks: 0 },
    baseline: DIRECT,
    reductions: { rational: {}, polynomial: { subspace: 'polynomial' }, extended: { subspace: 'extended' } },
  },
  {
    example: 'dielectric-box',
    common: { checks: 0, traces: undefined, band: { from: 1e12, to: 5e12, count: 40 }, tolerance: 1e-3 },
    baseline: DIRECT,
    reductions: {
      rational: {},
      'rational, layers eliminated': { elimination: true },
      polynomial: { subspace: 'polynomial' },
      'polynomial, square-root form': { subspace: 'polynomial', squareRoot: true },
    },
  },
  {
    example: 'dielectric-disk',
    baseline: { ...DIRECT, method: 'krylov-sweep', dipole: undefined, sources: DIPOLE, receivers: DIPOLE },
    reductions: { 'with modes': {}, 'with modes, square-root form': { squareRoot: true } },
  },
  {
    example: 'smooth-shots',
    baseline: { ...WITHOUT_PHASES, basis: 'direct' },
    reductions: {
      'phases, two grids': {},
      'phases, one grid': { coarsening: 1 },
      plain: { coarsening: 1, basis: 'plain' },
      'time stepping': { ...WITHOUT_PHASES, method: 'model' },
    },
  },
  {
    example: 'flow-gramian',
    common: { task: 'transfer', compare: [], frequencies: 200, checks: 0 },
    baseline: { checks: 200, order: 1 },
    reductions: { adaptive: {}, 'adaptive, IDR': { solver: 'idr' }, 'adaptive, GMRES': { solver: 'gmres' } },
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
    async function costOf(changes: object): Promise<{ seconds: number; order: unknown }> {
      const before = process.cpuUsage();
      const { metrics } = await executeJob({
        job: Object.fromEntries(
          Object.entries({ ...job, ...common, ...changes }).filter(([, value]) => value !== undefined),
        ),
        folder,
        out: join(folder, 'out'),
        backend,
        workers: 1,
      });
      const { user, system } = process.cpuUsage(before);
      return { seconds: (user + system) / 1e6, order: metrics.order };
    }
    const whole = await costOf(baseline);
    for (const [name, changes] of Object.entries(reductions)) {
      const { seconds, order } = await costOf(changes);
      const title = `${example}, ${name}${typeof order === 'number' ? `, order ${order}` : ''}`;
      report({ title, value: seconds / whole.seconds, unit: 'times the baseline', seconds });
    }
  }
}

export const reductionBenchmark: Benchmark = {
  id: 'reduction',
  title: 'Reduced models against direct solves',
  run: (context) => compareCosts(COMPARISONS, context),
};
