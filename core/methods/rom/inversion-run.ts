/** The ROM's inversion and its FWI baseline, a layer of each in turn. */
import { InputError } from '../../data/errors';
import type { Grid } from '../../data/grid';
import { counted } from '../../data/quantities';
import type { Vector } from '../../numerics/optimise/vectors';
import { basisSize } from '../../rom/basis';
import type { Layer } from '../../rom/inversion/layers';
import { gaussNewtonLayer, lbfgsLayer, preconditionerOf, velocityOf } from '../../rom/inversion/layers';
import type { Misfit } from '../../rom/inversion/misfits';
import { romMisfit, waveformMisfit } from '../../rom/inversion/misfits';
import type { RunContext } from '../method';
import type { Conditioning } from './conditioning';
import { bearsSinglePrecision, layerConditioning } from './conditioning';
import type { Turn } from './inversion-cost';
import type { InversionSetup } from './inversion-setup';
import type { Observation } from './observation';
import type { ArraySimulator } from './simulator';
import { simulatorOf } from './simulator';

export interface Step {
  coefficients: Vector;
  /** The residual's norm as a share of the observed quantity's, in the layer's window. */
  misfit: number;
}

/** Plain data. */
export interface Progress {
  turnsDone: number;
  /** One step for each iteration so far. */
  rom: Step[];
  fwi: Step[];
  /** The blocks that each layer's ROM kept. */
  ranks: number[];
}

export interface Inversion {
  setup: InversionSetup;
  /** In double precision. */
  simulator: ArraySimulator;
  observation: Observation;
  conditioning: Conditioning;
}

function latest({ space }: InversionSetup, steps: Step[]): Vector {
  return steps.at(-1)?.coefficients ?? new Float64Array(basisSize(space.basis));
}

export function velocityAfter(setup: InversionSetup, steps: Step[]): Grid {
  return velocityOf(setup.space, latest(setup, steps));
}

function unstable({ layer }: Turn, { kind, rank }: Conditioning): InputError {
  const remedy =
    kind === 'truncation'
      ? `Set rank below ${rank}, or regularisation to loading`
      : 'Set regularisation to loading, or raise interval';
  return new InputError(
    `In layer ${layer + 1} the mass matrix is not positive definite: the snapshots or the sensors are too close to tell apart. ${remedy}.`,
    ['regularisation'],
  );
}

/** Returns false if the first model has no misfit. */
function descend(setup: InversionSetup, turn: Turn, layer: Layer, from: Vector): Promise<boolean> {
  const { parameters, sampling, space } = setup;
  if (setup.optimiser === 'gauss-newton') return gaussNewtonLayer(layer, from, parameters.undamped);
  // Long wavelengths come first, and detail with the later layers.
  const guess = {
    sensors: sampling.array.sensors,
    wavelength: sampling.wavelength,
    smoothing: 0.1 ** (turn.layer / parameters.layers),
  };
  return lbfgsLayer(layer, from, preconditionerOf(space, guess));
}

async function conditioningFor(
  { setup, simulator, observation, conditioning }: Inversion,
  { blocks }: Turn,
  steps: Step[],
): Promise<Conditioning> {
  const { parameters } = setup;
  const modelled =
    parameters.regularisation === 'adaptive'
      ? await simulator.data(velocityAfter(setup, steps), 2 * blocks)
      : observation.modelled;
  return layerConditioning(parameters, conditioning, { ...observation, modelled }, blocks);
}

/** What a stopped run had finished, or else nothing. */
export function savedProgress(context: RunContext): Progress {
  return context.restore<Progress>('turns') ?? { turnsDone: 0, rom: [], fwi: [], ranks: [] };
}

/** The share of the work in the finished turns, and in so many seconds of the next. */
export function shareDone({ turns }: InversionSetup, { turnsDone }: Progress, seconds = 0): number {
  const secondsOf = (some: Turn[]): number => some.reduce((sum, turn) => sum + turn.seconds, 0);
  return (secondsOf(turns.slice(0, turnsDone)) + seconds) / secondsOf(turns);
}

export async function invert(
  inversion: Inversion,
  context: RunContext,
  show: (progress: Progress) => void,
): Promise<Progress> {
  const { setup, simulator } = inversion;
  const { observed } = inversion.observation;
  const { parameters, space, iterations, turns } = setup;
  const progress = savedProgress(context);
  if (progress.turnsDone)
    context.log(`Resuming after ${counted(progress.rom.length, 'iteration')} of the ROM.`);
  show(progress);

  function take(turn: Turn, misfit: Misfit, single: boolean): Promise<boolean> {
    const steps = progress[turn.method];
    const report = (done: number): void =>
      context.progress(
        shareDone(setup, progress, (turn.seconds * done) / iterations),
        `Layer ${turn.layer + 1} of ${parameters.layers}: ${turn.method.toUpperCase()}, ${done} of ${iterations} iterations`,
      );
    const before = steps.length;
    const layer: Layer = {
      space,
      simulator: single ? simulatorOf(setup, context, 'f32') : simulator,
      misfit,
      iterations,
      observe(coefficients, value) {
        steps.push({ coefficients, misfit: Math.sqrt(value) });
        report(steps.length - before);
        show(progress);
      },
    };
    report(0);
    return descend(setup, turn, layer, latest(setup, steps));
  }

  for (const turn of turns.slice(progress.turnsDone)) {
    if (turn.method === 'fwi') await take(turn, waveformMisfit(observed, turn.blocks), true);
    else {
      const conditioning = await conditioningFor(inversion, turn, progress.rom);
      const misfit = romMisfit(observed, { ...turn, diagonals: parameters.diagonals }, conditioning);
      if (!misfit || !(await take(turn, misfit, bearsSinglePrecision(conditioning))))
        throw unstable(turn, inversion.conditioning);
      progress.ranks.push(conditioning.rank);
    }
    progress.turnsDone++;
    context.save('turns', progress);
  }
  return progress;
}
