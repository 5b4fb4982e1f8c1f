/** A checked waveform inversion, which `fwi` runs and which other methods can run as their baseline. */
import { InputError } from '../../data/errors';
import type { Grid, Range } from '../../data/grid';
import { clamp, coordinate } from '../../data/grid';
import { counted, formatBytes, formatNumber } from '../../data/quantities';
import { extent } from '../../data/statistics';
import type { Survey } from '../../data/survey';
import type { Wavelet } from '../../data/wavelet';
import { spectrumOf } from '../../data/wavelet';
import type { SpaceModel } from '../../formats/space-source';
import { passbandOf, stopFrequency } from '../../inversion/selection';
import type { Inversion, InversionState, WaveformStage } from '../../inversion/waveform-loop';
import { invertWaveforms } from '../../inversion/waveform-loop';
import type { SurveyMisfit } from '../../inversion/waveform-problem';
import type { Awaitable } from '../../numerics/optimise/vectors';
import { bornTiming } from '../../wave/born-timing';
import type { Propagation } from '../common/propagation';
import type { Plan, PlanContext, RunContext } from '../method';
import { checkSelection } from './data-fields';
import { frozenNodes } from './frozen';
import type { InversionSettings, StageParameters } from './fwi-parameters';
import { sizeShots } from './sizing';
import { surveyMisfit } from './survey-misfit';

/** The default bounds, as multiples of the start's extremes. */
const SLOWER = 0.8;
const FASTER = 1.2;
const STAGE_RATIO = 1.7;
const DEFAULT_ITERATIONS = 10;
/** Copies of the model in double precision: the working ones, and L-BFGS's two an iteration, twice while they are saved. */
const WORKING_COPIES = 30;
const COPIES_REMEMBERED = 4;
/** L-BFGS remembers as many iterations as fit in this share of the memory, within these limits. */
const MEMORY_SHARE = 0.25;
const REMEMBERED: Range = [3, 10];

/** What `planPropagation` must keep the time step stable for. */
export function fastestOf({ maxVelocity }: Pick<InversionSettings, 'maxVelocity'>): (start: Grid) => number {
  return (start) => maxVelocity ?? Math.ceil(FASTER * extent(start.values)[1]);
}

/** From where the wavelet's spectrum rises through a quarter of its peak to where it falls through half. */
function defaultStages(wavelet: Wavelet): StageParameters[] {
  const { frequency, amplitude } = spectrumOf(wavelet.samples, wavelet.time.step);
  const last = coordinate(
    frequency,
    amplitude.findLastIndex((value) => value >= 0.5),
  );
  const first = Math.max(
    last / 8,
    coordinate(
      frequency,
      amplitude.findIndex((value) => value >= 0.25),
    ),
  );
  const steps = Math.max(1, Math.round(Math.log(last / first) / Math.log(STAGE_RATIO)));
  return Array.from({ length: steps + 1 }, (_, i) => ({
    maxFrequency: Number((first * (last / first) ** (i / steps)).toPrecision(2)),
    iterations: DEFAULT_ITERATIONS,
  }));
}

function boundsOf(settings: InversionSettings, { medium, scheme }: Propagation): Range {
  const [slowest, fastest] = extent(medium.velocity.values);
  const low = settings.minVelocity ?? Math.floor(SLOWER * slowest);
  const high = Math.min(settings.maxVelocity ?? Infinity, scheme.absorbing.velocity);
  const start = `The starting model runs from ${formatNumber(slowest, 6)} to ${formatNumber(fastest, 6)} m/s`;
  if (low > slowest)
    throw new InputError(`${start}, below minVelocity of ${low} m/s. Lower it.`, ['minVelocity']);
  if (high < fastest)
    throw new InputError(`${start}, above maxVelocity of ${high} m/s. Raise it.`, ['maxVelocity']);
  return [low, high];
}

function checkSettings({ preconditioner, optimiser, shownShot = 1 }: InversionSettings, shots: number): void {
  if (preconditioner === 'distance' && optimiser !== 'steepest') {
    throw new InputError(
      `Gain with distance differs from shot to shot, which ${optimiser} cannot use. Set optimiser to steepest, or preconditioner to depth.`,
      ['preconditioner'],
    );
  }
  if (shownShot > shots) {
    throw new InputError(`There is no shot ${shownShot} to show. Choose one from 1 to ${shots}.`, [
      'shownShot',
    ]);
  }
}

export interface Watcher {
  /** A state that `observe` was given, to continue from. */
  resumed?: InversionState;
  /** Called at the start of each stage and after each iteration. `velocity` is on the user's grid. */
  observe?(state: InversionState, velocity: SpaceModel): Awaitable<void>;
}

export interface Inverted {
  state: InversionState;
  velocity: SpaceModel;
  /** The result's misfit over the start's, on all shots and as the last stage measures it. */
  misfitRatio: number;
}

export interface InversionPlan extends Omit<Plan, 'run'> {
  stages: StageParameters[];
  run(context: RunContext, watcher?: Watcher): Promise<Inverted>;
}

/** The propagation must have been planned with `fastestOf`, and the method must list the task `misfitShots`. */
export function planInversion(
  settings: InversionSettings,
  propagation: Propagation,
  survey: Survey,
  planning: PlanContext,
): InversionPlan {
  const { medium, scheme, wavelet, model } = propagation;
  const { time, spreads } = survey;
  const start = medium.velocity;
  const shots = spreads.length;
  const stages = settings.stages ?? defaultStages(wavelet);
  checkSettings(settings, shots);
  if (start.y && settings.sourceWavefield === 'boundaries') {
    throw new InputError(
      'Boundaries are saved only in 2D. Use snapshots, which give way to checkpoints as memory requires.',
      ['sourceWavefield'],
    );
  }
  stages.forEach((stage, i) => checkSelection(stage, wavelet, survey, ['stages', i]));
  const bounds = boundsOf(settings, propagation);
  const frozen = frozenNodes(settings.frozen, propagation, spreads, planning);
  const space = {
    lattice: [...(start.y ? [start.y] : []), start.x, start.z],
    start: start.values,
    density: medium.density?.values,
    frozen,
    bounds,
  };
  const stop = Math.max(...stages.map((stage) => stopFrequency(stage, wavelet, time)));
  const copyBytes = 8 * start.values.length;
  const memory = clamp(
    Math.floor((MEMORY_SHARE * planning.memoryBudget) / (COPIES_REMEMBERED * copyBytes)),
    ...REMEMBERED,
  );
  const sharedBytes = (WORKING_COPIES + COPIES_REMEMBERED * memory) * copyBytes;
  const sizing = sizeShots(propagation, survey, { ...settings, stop, wavefields: 2, sharedBytes }, planning);
  const { aperture, history, workers } = sizing;
  const iterations = stages.reduce((sum, stage) => sum + stage.iterations, 0);
  const batches = Math.ceil(shots / (settings.batch ?? shots));
  const sweeps =
    (batches > 1 ? 2.2 / batches : 1.2) * sizing.gradientSweeps +
    (settings.step === 'search' ? 0 : 2 / batches);

  /** Only the update is interpolated, so that the start keeps its sharpness under a surface. */
  function onUserGrid(values: Float32Array): SpaceModel {
    const update = propagation.toPhysical({ ...start, values: values.map((v, i) => v - start.values[i]) });
    return {
      ...model,
      values: model.values.map((v, i) =>
        clamp(v + update.values[i], Math.min(v, bounds[0]), Math.max(v, bounds[1])),
      ),
    };
  }

  async function run(context: RunContext, { resumed, observe }: Watcher = {}): Promise<Inverted> {
    let [done, activity, shown] = [resumed?.milestones.length ?? 0, 'Starting', 0];
    const progress = (fraction: number): void => {
      shown = Math.max(shown, (done + fraction) / (iterations + stages.length + 1));
      context.progress(shown, activity);
    };
    const sweep = { survey, workers, progress, shown: (settings.shownShot ?? Math.ceil(shots / 2)) - 1 };
    const stageOf = (stage: StageParameters): WaveformStage => {
      const band = passbandOf(stage, wavelet, time);
      const timing = bornTiming(wavelet, band.input, scheme.timeStep, band);
      const criterion = {
        selection: stage,
        weights: settings.weights,
        source: settings.source,
        misfit: stage.misfit ?? settings.misfit,
      };
      const shotSettings = { medium, scheme, timing, aperture, history, band, criterion };
      return {
        iterations: stage.iterations,
        frequency: band.frequency,
        survey: surveyMisfit(context, shotSettings, sweep),
      };
    };
    const inversion: Inversion = {
      space,
      strategy: settings,
      stages: stages.map(stageOf),
      shots,
      batch: settings.batch,
      memory,
      warn: context.warn,
      observe(state, values) {
        done = state.milestones.length;
        const { iterations: made, current } = state.descent;
        activity = `Stage ${state.stage + 1} of ${stages.length}, ${counted(made, 'iteration')}, misfit ${formatNumber(current.misfit, 3)}`;
        return observe?.(state, onUserGrid(values));
      },
    };
    const { state, velocity } = await invertWaveforms(inversion, resumed);
    const measure: SurveyMisfit = inversion.stages[stages.length - 1].survey;
    const relative = async (values: Float32Array): Promise<number> =>
      (await measure(values, { shots: spreads.map((_, i) => i) })).value / state.footing.unit;
    const before = stages.length > 1 ? await relative(start.values) : 1;
    const after = batches > 1 ? await relative(velocity) : state.descent.current.misfit;
    return { state, velocity: onUserGrid(velocity), misfitRatio: after / (before || 1) };
  }

  return {
    stages,
    seconds: sizing.sweepSeconds * (iterations * sweeps + stages.length * sizing.gradientSweeps + 1),
    memoryBytes: sizing.memoryBytes,
    facts: {
      Stages: `${counted(stages.length, 'stage')}, ${counted(iterations, 'iteration')}`,
      Bounds: `${formatNumber(bounds[0])} to ${formatNumber(bounds[1])} m/s`,
      Frozen: `${formatNumber((100 * frozen.reduce((sum, held) => sum + held, 0)) / frozen.length, 2)}% of the nodes`,
      'Source wavefield': `${formatBytes(sizing.keptBytes)} of ${sizing.kept} a shot`,
    },
    chosen: { stages, minVelocity: bounds[0], maxVelocity: bounds[1], aperture },
    run,
  };
}
