/** What differs between acoustic, electromagnetic and elastic arrays: their components, and how they are modelled. */
import { InputError, inField } from '../../data/errors';
import type { Axis, Grid } from '../../data/grid';
import { gridFrom, sameShape } from '../../data/grid';
import type { Spread } from '../../data/survey';
import type { VelocitySource } from '../../formats/grid-source';
import type { ShotsSource } from '../../formats/shots-source';
import type { AxisName } from '../../stencil/expression';
import { checkPositive, chooseTimeStep } from '../../wave/checks';
import { layoutOf } from '../../wave/layout';
import { modellingClock } from '../../wave/shot';
import { passSeconds, wavefieldBytes } from '../common/budget';
import { elasticShotCost, elasticShots, planElastic } from '../common/elastic';
import type { Propagation } from '../common/propagation';
import { planPropagation, readOnModel, readVelocity } from '../common/propagation';
import type { PlanContext, RunContext } from '../method';
import { acousticShots } from '../modelling/recording';
import type { BornJob } from './born-parameters';

/** [pair][shot]: the samples of each pair of source and receiver component. */
export type Records = Float32Array[][];

export interface Simulation {
  spreads: Spread[];
  time: Axis;
  /** In place of the reference medium's. */
  density?: Grid;
  workers: number;
  progress(fraction: number): void;
}

export interface Physics extends Pick<
  Propagation,
  'medium' | 'scheme' | 'wavelet' | 'model' | 'facts' | 'chosen'
> {
  quantity: 'pressure' | 'velocity';
  /** The components of a sensor. Their pairs have the source's slowest. */
  components: number;
  pairs: { suffix: string; title?: string; source: ShotsSource; key: string[] }[];
  /** The reference density, and where a true medium is given, the logarithm of its impedance over the reference's. */
  density: Grid;
  contrast?: Float32Array;
  /** Of all components of one shot, on one core. */
  cost(time: Axis, receivers: number): { bytes: number; seconds: number };
  simulate(context: RunContext, simulation: Simulation): Promise<Records>;
}

/** In 2D, Maxwell's equations are the acoustic ones, with μ as density for E across the section, and ε for H. */
function densityReader(
  { physics }: BornJob,
  model: Grid,
  planning: PlanContext,
): ((velocity: Grid) => Grid) | undefined {
  if (physics.type !== 'electromagnetic') return undefined;
  const permeability = readOnModel(physics.permeability, model, planning, ['physics', 'permeability']);
  inField(['physics'], () => checkPositive(permeability, 'permeability', 'permeability'));
  return ({ values }) =>
    physics.field === 'electric'
      ? permeability
      : {
          ...permeability,
          values: permeability.values.map((mu, i) => (model.values[0] / values[i]) ** 2 / mu),
        };
}

function contrastOf(
  job: BornJob,
  velocity: Grid,
  density: Grid,
  planning: PlanContext,
): Float32Array | undefined {
  const { truth } = job;
  if (!truth) return undefined;
  const trueVelocity = truth.model
    ? inField(['truth'], () => readVelocity(truth.model as VelocitySource, planning))
    : velocity;
  if (!sameShape(trueVelocity, velocity))
    throw new InputError('It lies on other nodes than the smooth model. Resample it.', ['truth', 'model']);
  const trueDensity = truth.density
    ? readOnModel(truth.density, velocity, planning, ['truth', 'density'])
    : (densityReader(job, velocity, planning)?.(trueVelocity) ?? density);
  inField(['truth'], () => checkPositive(trueDensity, 'density', 'density'));
  const contrast = velocity.values.map((v, i) =>
    Math.log((trueVelocity.values[i] * trueDensity.values[i]) / (v * density.values[i])),
  );
  if (contrast.every((value) => value === 0))
    throw new InputError(
      'The true medium is the smooth one, and scatters nothing. Give its model or density.',
      ['truth'],
    );
  if (truth.density && !job.density)
    throw new InputError('A true density needs a smooth one to differ from. Give density.', ['density']);
  return contrast;
}

function acoustic(job: BornJob, propagation: Propagation, planning: PlanContext): Physics {
  const { wavelet, model } = propagation;
  const maxwell = densityReader(job, model, planning)?.(model);
  if (maxwell && (job.density || job.truth?.density))
    throw new InputError('Electromagnetic waves have no density. Remove it.', ['density']);
  const medium = { ...propagation.medium, density: maxwell ?? propagation.medium.density };
  const scheme = {
    ...propagation.scheme,
    timeStep: chooseTimeStep(medium, job.order, wavelet, job.timeStep),
  };
  const density = medium.density ?? gridFrom(model, () => 1);
  return {
    ...propagation,
    medium,
    scheme,
    density,
    contrast: contrastOf(job, model, density, planning),
    quantity: 'pressure',
    components: 1,
    pairs: [{ suffix: '', source: job.shots, key: ['shots'] }],
    cost(time, receivers) {
      const layout = layoutOf(medium, scheme);
      const steps = modellingClock(wavelet, time, scheme.timeStep).count;
      return {
        bytes: wavefieldBytes(layout, steps, receivers),
        seconds: passSeconds(layout, steps, planning),
      };
    },
    simulate: (context, { spreads, time, density: changed = medium.density, ...work }) =>
      context.fold({
        ...work,
        task: acousticShots,
        setup: { medium: { ...medium, density: changed }, scheme, wavelet, time, reach: Infinity },
        count: spreads.length,
        item: (i) => spreads[i],
        initial: [[]] as Records,
        absorb: (records, samples) => records[0].push(samples),
      }),
  };
}

function elastic(
  job: BornJob,
  given: BornJob['physics'] & { type: 'elastic' },
  propagation: Propagation,
  planning: PlanContext,
): Physics {
  const { facts, ...waves } = planElastic(
    propagation,
    { source: given.shearVelocity, key: ['physics', 'shearVelocity'] },
    planning,
  );
  const pairs: Physics['pairs'] = [{ suffix: '', source: job.shots, key: ['shots'] }];
  for (const name of ['zx', 'xz', 'xx'] as const) {
    const source = given[name];
    const title = `${name[0]} force, ${name[1]} geophones`;
    if (source) pairs.push({ suffix: `-${name}`, title, source, key: ['physics', name] });
  }
  if (pairs.length === 1)
    planning.warn(
      'With the vertical component alone, multiples that travel as shear waves stay. Give zx, xz and xx too.',
    );
  else if (pairs.length < 4) throw new InputError('Give all of zx, xz and xx, or none.', ['physics']);
  const axes: AxisName[] = pairs.length > 1 ? ['z', 'x'] : ['z'];
  const { density } = waves.medium;
  return {
    ...propagation,
    facts: { ...propagation.facts, ...facts },
    // Geophones may stand on a free surface, and the migration, which is acoustic, needs them to be heard there.
    medium: { ...propagation.medium, top: 'absorbing' },
    density,
    contrast: contrastOf(job, propagation.model, density, planning),
    quantity: 'velocity',
    components: axes.length,
    pairs,
    cost(time, receivers) {
      const { bytes, seconds } = elasticShotCost(waves, { time, receivers }, planning);
      return { bytes, seconds: axes.length * seconds };
    },
    simulate: (context, { spreads, time, density: changed = density, ...work }) =>
      context.fold({
        ...work,
        task: elasticShots,
        setup: { ...waves, medium: { ...waves.medium, density: changed }, time },
        count: axes.length * spreads.length,
        item: (i) => ({ spread: spreads[i % spreads.length], force: axes[Math.floor(i / spreads.length)] }),
        initial: pairs.map(() => []) as Records,
        absorb: (records, traces, i) =>
          axes.forEach((axis, c) =>
            records[Math.floor(i / spreads.length) * axes.length + c].push(traces[axis]),
          ),
      }),
  };
}

export function planPhysics(job: BornJob, planning: PlanContext): Physics {
  const { model, physics } = job;
  if (!model)
    throw new InputError(
      'An array needs a smooth velocity model. For single plane-wave traces, set physics to layered.',
      ['model'],
    );
  // Radar velocities are far above any rock's, so their unit is not guessed.
  const unit = physics.type === 'electromagnetic' ? (model.unit ?? 'm/s') : model.unit;
  const propagation = planPropagation({ ...job, model: { ...model, unit } }, planning);
  return physics.type === 'elastic'
    ? elastic(job, physics, propagation, planning)
    : acoustic(job, propagation, planning);
}

/** The reference density, moved by a share of the true medium's contrast. */
export function densityWith({ density, contrast }: Physics, share: number): Grid {
  return {
    ...density,
    values: density.values.map((value, i) => value * Math.exp(share * (contrast?.[i] ?? 0))),
  };
}
