/** Full-waveform inversion stage by stage (Gauthier et al., 1986; Bunks et al., 1995), in any dimension. */
import type { Warn } from '../data/errors';
import { InputError } from '../data/errors';
import { counted, formatNumber } from '../data/quantities';
import type { Descent, Outcome } from '../numerics/optimise/descent';
import { descend, startDescent } from '../numerics/optimise/descent';
import type { Awaitable } from '../numerics/optimise/vectors';
import type {
  Fit,
  Footing,
  ModelSpace,
  StageSetting,
  Strategy,
  SurveyMisfit,
  Unknowns,
} from './waveform-problem';
import { fitOf, footingOf, stageProblem, unknownsOf } from './waveform-problem';

export interface WaveformStage {
  iterations: number;
  /** The frequency that dominates its data. */
  frequency: number;
  survey: SurveyMisfit;
}

export interface Inversion {
  space: ModelSpace;
  strategy: Strategy;
  stages: WaveformStage[];
  shots: number;
  /** How many shots each iteration uses; by default all. */
  batch?: number;
  /** How many iterations L-BFGS remembers. */
  memory?: number;
  warn: Warn;
  /** Called at the start of each stage and after each iteration: the time to save the state and to show it. */
  observe(state: InversionState, velocity: Float32Array): Awaitable<void>;
}

/** One point of the misfit curve. A stage's first has the iteration count that the stage before ended at. */
export interface Milestone extends Pick<Fit, 'misfit' | 'skipped'> {
  iteration: number;
  stage: number;
}

/** Plain data, from which a run continues. */
export interface InversionState {
  stage: number;
  footing: Footing;
  descent: Descent<Fit>;
  outcome: Outcome;
  milestones: Milestone[];
}

/** Relative changes of velocity: of a stage's first trial, and the most that one iteration may make. */
const FIRST_CHANGE = 0.03;
const MOST_CHANGE = 0.25;
const TRIALS = 5;
/** A warning is given when more than this share of the traces are half a cycle off. */
const MOST_SKIPPED = 0.15;

/** Batches interleave, so that each spans the survey, and come round in turn. */
function batchAt({ shots, batch = shots }: Inversion, iteration: number): number[] {
  const batches = Math.ceil(shots / batch);
  return Array.from({ length: shots }, (_, i) => i).filter((i) => i % batches === iteration % batches);
}

function withMilestone(state: InversionState, advanced: 0 | 1): InversionState {
  const { misfit, skipped } = state.descent.current;
  const iteration = (state.milestones.at(-1)?.iteration ?? 0) + advanced;
  return { ...state, milestones: [...state.milestones, { iteration, stage: state.stage, misfit, skipped }] };
}

async function beginStage(
  inversion: Inversion,
  unknowns: Unknowns,
  before?: InversionState,
): Promise<InversionState> {
  const { space, strategy } = inversion;
  const stage = before ? before.stage + 1 : 0;
  const { survey, frequency } = inversion.stages[stage];
  const x = before?.descent.current.x ?? unknowns.start;
  const shots = batchAt({ ...inversion, batch: undefined }, 0);
  const first = await survey(unknowns.velocityOf(x), {
    shots,
    gradient: true,
    illumination: strategy.preconditioner === 'illumination',
    steered: strategy.preconditioner === 'distance',
  });
  if (!first.traces) {
    throw new InputError(
      `Stage ${stage + 1} has no data to fit: every trace within its offsets is zero. Check the shots, or widen the range.`,
      ['stages', stage],
    );
  }
  const footing = footingOf({ space, unknowns, strategy }, x, first, frequency);
  const fit = fitOf({ space, unknowns, strategy, footing, survey, shots, share: 1 }, x, first);
  const descent = await startDescent({ evaluate: () => fit }, x);
  return withMilestone(
    { stage, footing, descent, outcome: 'moved', milestones: before?.milestones ?? [] },
    0,
  );
}

async function iterate(
  inversion: Inversion,
  unknowns: Unknowns,
  state: InversionState,
): Promise<InversionState> {
  const { space, strategy } = inversion;
  const { descent, footing } = state;
  const shots = batchAt(inversion, state.milestones[state.milestones.length - 1].iteration);
  const { survey } = inversion.stages[state.stage];
  const setting: StageSetting = {
    space,
    unknowns,
    strategy,
    footing,
    survey,
    shots,
    share: shots.length / inversion.shots,
  };
  const problem = (): ReturnType<typeof stageProblem> => stageProblem(setting, descent.current.steered);
  // Both ends of a step must be measured on the same shots, or the curvature that it reveals is false.
  if (setting.share < 1) descent.current = (await startDescent(problem(), descent.current.x)).current;
  const outcome = await descend(problem(), descent, {
    optimiser: strategy.optimiser,
    memory: inversion.memory,
    firstChange: FIRST_CHANGE * unknowns.power,
    maxChange: MOST_CHANGE * unknowns.power,
    trials: TRIALS,
    curvature: strategy.step === 'search' ? undefined : Infinity,
  });
  return outcome === 'moved' ? withMilestone(state, 1) : { ...state, outcome };
}

function explainSkipping({ stage, descent }: InversionState, warn: Warn): void {
  const { skipped } = descent.current;
  if (skipped <= MOST_SKIPPED) return;
  warn(
    `At the start of stage ${stage + 1}, ${formatNumber(100 * skipped, 2)}% of the traces are more than half a cycle off, ` +
      'so the fit may skip cycles. Lower its maxFrequency or maxOffset, use the envelope or transport misfit first, or improve the starting model.',
  );
}

function explainEnd(
  { space, stages, warn }: Inversion,
  { lower, upper }: Unknowns,
  state: InversionState,
): void {
  const { current, iterations } = state.descent;
  const ended = `Stage ${state.stage + 1} ended after ${counted(iterations, 'iteration')} and kept its best model`;
  if (state.outcome === 'stalled') {
    warn(
      `${ended}: no step downhill lowered the misfit from ${formatNumber(current.misfit, 3)} of its first value. ` +
        'Either the data are fitted as far as their noise and this physics allow, or the fit has skipped a cycle. Compare the gathers.',
    );
  }
  if (state.outcome === 'stationary')
    warn(`${ended}: the gradient is zero at every node that is free to change.`);
  // A later stage may free what an earlier one held.
  if (state.stage < stages.length - 1) return;
  [lower, upper].forEach((bound, side) => {
    const held = current.x.filter((x, i) => x === bound[i] && lower[i] < upper[i]).length;
    if (!held) return;
    warn(
      `Stage ${state.stage + 1} ended with ${counted(held, 'node')} held at ${side ? 'maxVelocity' : 'minVelocity'}, ` +
        `${formatNumber(space.bounds[side])} m/s, while the others moved on. Widen that bound if the ground may be ${side ? 'faster' : 'slower'}.`,
    );
  });
}

/** Runs from the start, or on from a state that `observe` was given. */
export async function invertWaveforms(
  inversion: Inversion,
  resumed?: InversionState,
): Promise<{ state: InversionState; velocity: Float32Array }> {
  const { stages } = inversion;
  const unknowns = unknownsOf(inversion.space, inversion.strategy.parameter);
  const unfinished = ({ outcome, descent, stage }: InversionState): boolean =>
    outcome === 'moved' && descent.iterations < stages[stage].iterations;
  let state = resumed;
  for (;;) {
    if (state && unfinished(state)) {
      state = await iterate(inversion, unknowns, state);
    } else {
      if (state) explainEnd(inversion, unknowns, state);
      if (state?.stage === stages.length - 1)
        return { state, velocity: unknowns.velocityOf(state.descent.current.x) };
      state = await beginStage(inversion, unknowns, state);
      explainSkipping(state, inversion.warn);
    }
    await inversion.observe(state, unknowns.velocityOf(state.descent.current.x));
  }
}
