/** A run of `phase-krylov`: a pilot group chooses the shifts, and then every group is projected at each frequency. */
import type { CurvesOutput, GridOutput } from '../../data/outputs';
import { AMPLITUDE } from '../../data/outputs';
import { counted, formatNumber } from '../../data/quantities';
import type { Gather, Spread } from '../../data/survey';
import { gatherGrid } from '../../data/survey';
import { joined } from '../../reduction/blocks';
import type { Pilot } from '../../reduction/phase/pilot';
import { chooseShifts } from '../../reduction/phase/pilot';
import { FineGrid, ShotGroup } from '../../reduction/phase/shots';
import type { Amplitudes, PhaseScheme } from '../../reduction/phase/snapshots';
import { isCompressed, Snapshots } from '../../reduction/phase/snapshots';
import type { Synthesis } from '../../reduction/synthesis';
import { tracesOf } from '../../reduction/synthesis';
import type { Metrics, RunContext, Task } from '../method';
import { convergenceCurves, convergenceMetrics, shareSettled } from './convergence';

/** The pilot's share of the progress bar. */
const PILOT_SHARE = 0.3;

export interface PhaseRun {
  scheme: PhaseScheme;
  synthesis: Synthesis;
  groups: Spread[][];
  /** The shots that Helmholtz solves are made for. */
  solved: Spread[];
  pilot: Pilot;
  workers: number;
}

export const groupTask: Task<
  Pick<PhaseRun, 'scheme' | 'synthesis'>,
  { spreads: Spread[]; amplitudes?: Amplitudes },
  Float32Array
> = {
  id: 'phase-krylov-group',
  start({ scheme, synthesis }, tools) {
    const grid = new FineGrid(scheme);
    return Promise.resolve(({ spreads, amplitudes }) => {
      const group = new ShotGroup(grid, spreads);
      if (amplitudes) group.use(amplitudes);
      const responses = synthesis.points.map((s, k) => {
        tools.progress(k / synthesis.points.length);
        return group.responses(s);
      });
      return tracesOf(synthesis, joined(responses));
    });
  },
};

function gatherOutput(gather: Gather): GridOutput {
  return {
    kind: 'grid',
    name: 'shots',
    title: `Shot ${gather.id}`,
    role: 'gather',
    quantity: AMPLITUDE,
    grid: gatherGrid(gather),
  };
}

function singularValueCurves(snapshots: Snapshots): CurvesOutput {
  const compressions = snapshots.compressions();
  return {
    kind: 'curves',
    name: 'singular-values',
    title: 'Singular values of the amplitudes',
    x: { label: 'Number', unit: '' },
    y: { label: 'Over the greatest', unit: '', log: true },
    series: compressions.map(({ values }, k) => ({
      name: compressions.length > 1 ? ['Outgoing', 'Incoming'][k] : 'Amplitudes',
      x: values.map((_, i) => i + 1),
      y: values,
    })),
  };
}

const sourcesOf = (spreads: Spread[]): Spread['source'][] => spreads.map(({ source }) => source);

async function runPilot(
  { scheme, pilot }: PhaseRun,
  snapshots: Snapshots,
  context: RunContext,
): Promise<Metrics> {
  const steps = chooseShifts(new FineGrid(scheme), snapshots, {
    ...pilot,
    observe(done) {
      context.progress(PILOT_SHARE * shareSettled(done, pilot), 'Helmholtz solves');
      context.preview(() => [convergenceCurves(done, 'Shifts')]);
    },
  });
  const { order, change, error = change } = steps[steps.length - 1];
  if (pilot.tolerance && !(error <= pilot.tolerance)) {
    const size = Number.isNaN(error) ? 'unknown' : `about ${formatNumber(error, 2)}`;
    context.warn(
      `With ${counted(order, 'shift')} the traces' error is ${size}, and the tolerance is ${pilot.tolerance}. Raise ${order < pilot.order ? '' : 'shiftCount or '}group, lower coarsening, or smooth the model.`,
    );
  }
  await context.output(convergenceCurves(steps, 'Shifts'));
  if (isCompressed(scheme)) await context.output(singularValueCurves(snapshots));
  return { factorisations: snapshots.factorisations, ...convergenceMetrics(steps) };
}

export async function runPhaseKrylov(run: PhaseRun, context: RunContext): Promise<Metrics> {
  const { scheme, synthesis, groups, workers } = run;
  const { time, points } = synthesis;
  const snapshots = scheme.basis === 'direct' ? undefined : new Snapshots(scheme, sourcesOf(run.solved));
  const metrics = snapshots
    ? await runPilot(run, snapshots, context)
    : { factorisations: groups.length * points.length };
  const shots = context.gathers('shots', 'Modelled shots', time);
  const { traces } = await context.fold({
    task: groupTask,
    setup: { scheme, synthesis },
    count: groups.length,
    workers,
    item: (i) => ({ spreads: groups[i], amplitudes: snapshots?.amplitudesFor(sourcesOf(groups[i])) }),
    initial: { traces: 0 },
    checkpoint: 'shots',
    progress: (fraction) =>
      context.progress(PILOT_SHARE + (1 - PILOT_SHARE) * fraction, 'Shots at each frequency'),
    absorb(state, all, i) {
      const first = state.traces;
      for (const spread of groups[i]) {
        const start = (state.traces - first) * time.count;
        const gather = {
          ...spread,
          time,
          samples: all.subarray(start, start + spread.receivers.length * time.count),
        };
        shots.write(gather, state.traces);
        state.traces += spread.receivers.length;
        context.preview(() => [gatherOutput(gather)]);
      }
    },
  });
  await shots.finish();
  return { shots: groups.flat().length, traces, frequencies: points.length, ...metrics };
}
