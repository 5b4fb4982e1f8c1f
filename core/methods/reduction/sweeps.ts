/** Runs a planned sweep over its sources. */
import type { Output } from '../../data/outputs';
import type { Matrix } from '../../numerics/dense';
import { complexZeros, setBlock } from '../../numerics/dense';
import { checkBand } from '../../reduction/band';
import type { Step } from '../../reduction/convergence';
import { waveResponses } from '../../reduction/wave-responses';
import type { Responses, Stations, Sweep } from '../../reduction/wave-sweep';
import type { Metrics, RunContext, Task } from '../method';
import { convergenceCurves, convergenceMetrics, shareSettled, unsettledWarning } from './convergence';
import type { SweepPlan } from './sweep-plan';
import { isScalar } from './sweep-plan';

export const orderLabel = ({ subspace }: Sweep): string =>
  subspace === 'rational' ? 'Shifts' : 'Lanczos steps';

export const sweepTask: Task<{ sweep: Sweep; checks: number }, Stations[], Responses> = {
  id: 'krylov-sweep',
  async start({ sweep, checks }, tools) {
    const device = await tools.device('f64');
    return (spreads, index) => {
      const band = checkBand(sweep.band, checks);
      const checked = index === 0 && checks > 0 && isScalar(sweep) && sweep.subspace !== 'direct';
      const direct: Sweep = { ...sweep, subspace: 'direct', band, extra: [] };
      const check = checked
        ? { ...band, impedances: waveResponses(direct, spreads, { device }).impedances }
        : undefined;
      return waveResponses(sweep, spreads, {
        device,
        check,
        observe: (steps) => tools.progress(shareSettled(steps, sweep)),
      });
    };
  },
};

/** Sweeps all sources, writes the first one's convergence, and returns the impedances of all traces side by side. */
export async function runSweep(
  { sweep, batches, workers }: SweepPlan,
  context: RunContext,
  { checks, preview }: { checks: number; preview(impedances: Matrix): Output[] },
): Promise<{ impedances: Matrix; metrics: Metrics }> {
  const traces = batches.flat().reduce((sum, { receivers }) => sum + receivers.length, 0);
  const initial = {
    impedances: complexZeros(sweep.band.points.length + sweep.extra.length, traces),
    traces: 0,
    steps: [] as Step[],
    unsettled: undefined as Step[] | undefined,
    factorisations: 0,
  };
  const { impedances, steps, unsettled, factorisations } = await context.fold({
    task: sweepTask,
    setup: { sweep, checks },
    count: batches.length,
    workers,
    item: (i) => batches[i],
    initial,
    checkpoint: 'sources',
    absorb(state, result, i) {
      setBlock(state.impedances, 0, state.traces, result.impedances);
      state.traces += result.impedances.columns;
      state.factorisations += result.factorisations;
      if (i === 0) state.steps = result.steps;
      if (!result.converged) state.unsettled = result.steps;
      context.preview(() => preview(state.impedances));
    },
  });
  if (unsettled && sweep.tolerance) context.warn(unsettledWarning(unsettled, sweep.tolerance));
  if (steps.length) await context.output(convergenceCurves(steps, orderLabel(sweep)));
  return {
    impedances,
    metrics: { traces, frequencies: impedances.rows, factorisations, ...convergenceMetrics(steps) },
  };
}
