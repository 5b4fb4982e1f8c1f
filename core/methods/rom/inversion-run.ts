/** The ROM's inversion and its FWI baseline, a layer of each in turn. */
import { InputError } from '../../data/errors';
import type { Grid } from '../../data/grid';
import type { Vector } from '../../numerics/optimise/vectors';
import { basisSize } from '../../rom/basis';
import type { Layer } from '../../rom/inversion/layers';
import {
  gaussNewtonLayer,
  layerBlocks,
  lbfgsLayer,
  preconditionerOf,
  velocityOf,
} from '../../rom/inversion/layers';
import type { Misfit } from '../../rom/inversion/misfits';
import { romMisfit, waveformMisfit } from '../../rom/inversion/misfits';
import type { RunContext } from '../method';
import type { Conditioning } from './conditioning';
import { bearsSinglePrecision, conditioningOf } from './conditioning';
import type { InversionSetup } from './inversion-setup';
import type { Observation } from './observation';
import type { ArraySimulator } from './simulator';
import { simulatorOf } from './simulator';

export interface Step {
  layer: number;
  coefficients: Vector;
  /** The residual's norm as a share of the observed quantity's, in the layer's window. */
  misfit: number;
}

/** Plain data. Each list holds one step for each iteration so far. */
export interface Progress {
  layersDone: number;
  rom: Step[];
  fwi: Step[];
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

function unstable(layer: number, { kind, rank }: Conditioning): InputError {
  const remedy =
    kind === 'truncation'
      ? `Set rank below ${rank}, or regularisation to loading`
      : 'Set regularisation to loading, or raise interval';
  return new InputError(
    `In layer ${layer + 1} the mass matrix is not positive definite: the snapshots or the sensors are too close to tell apart. ${remedy}.`,
    ['regularisation'],
  );
}

export async function invert(
  inversion: Inversion,
  context: RunContext,
  show: (progress: Progress) => void,
): Promise<Progress> {
  const { setup, simulator, observation } = inversion;
  const { parameters, sampling, space, iterations } = setup;
  const { layers, baseline } = parameters;
  const progress = context.restore<Progress>('layers') ?? { layersDone: 0, rom: [], fwi: [] };
  const windows = layerBlocks(sampling.snapshots, layers);
  const turns = baseline ? 2 : 1;
  const work = (count: number): number => windows.slice(0, count).reduce((sum, blocks) => sum + blocks, 0);

  function descend(name: 'rom' | 'fwi', index: number, misfit: Misfit, single: boolean): Promise<boolean> {
    const steps = progress[name];
    const before = steps.length;
    const report = (): void => {
      const done = steps.length - before;
      const share = (Number(name === 'fwi') + done / iterations) / turns;
      context.progress(
        (work(index) + share * windows[index]) / work(layers),
        `Layer ${index + 1} of ${layers}: ${name.toUpperCase()}, ${done} of ${iterations} iterations`,
      );
    };
    const layer: Layer = {
      space,
      simulator: single ? simulatorOf(setup, context, 'f32') : simulator,
      misfit,
      iterations,
      observe(coefficients, value) {
        steps.push({ layer: index, coefficients, misfit: Math.sqrt(value) });
        report();
        show(progress);
      },
    };
    report();
    if (setup.optimiser === 'gauss-newton')
      return gaussNewtonLayer(layer, latest(setup, steps), parameters.undamped);
    // Long wavelengths come first, and detail with the later layers.
    const guess = {
      sensors: sampling.array.sensors,
      wavelength: sampling.wavelength,
      smoothing: 0.1 ** (index / layers),
    };
    return lbfgsLayer(layer, latest(setup, steps), preconditionerOf(space, guess));
  }

  for (let index = progress.layersDone; index < layers; index++) {
    let { conditioning } = inversion;
    if (parameters.regularisation === 'adaptive' && index > 0) {
      const modelled = await simulator.data(velocityAfter(setup, progress.rom), 2 * sampling.snapshots);
      conditioning = conditioningOf(parameters, observation, modelled);
      context.log(`Layer ${index + 1}: ${conditioning.reason}`);
    }
    const blocks = layerBlocks(conditioning.rank, layers)[index];
    const misfit = romMisfit(
      observation.observed,
      { blocks, diagonals: parameters.diagonals ?? blocks },
      conditioning,
    );
    if (!misfit || !(await descend('rom', index, misfit, bearsSinglePrecision(conditioning))))
      throw unstable(index, conditioning);
    if (baseline) await descend('fwi', index, waveformMisfit(observation.observed, windows[index]), true);
    progress.layersDone++;
    context.save('layers', progress);
  }
  return progress;
}
