/**
 * One stage of waveform inversion as a problem for the optimiser. It sees the model as a list of nodes and the
 * physics as a `SurveyMisfit`, so it holds in any dimension.
 */
import type { Grid, Range } from '../data/grid';
import type { Optimiser } from '../numerics/optimise/descent';
import { parabolicStep } from '../numerics/optimise/line-search';
import type { Evaluation, Problem } from '../numerics/optimise/problem';
import { masked, project } from '../numerics/optimise/problem';
import type { Vector } from '../numerics/optimise/vectors';
import { addScaled, dot, plusScaled } from '../numerics/optimise/vectors';
import { illuminationGain, meanWavelength } from './illumination';
import type { Lattice } from './lattice';
import { diffused, onEdge, roughness, TIKHONOV, TOTAL_VARIATION } from './lattice';

/** What is wanted of some shots besides their misfit. */
export interface Request {
  shots: number[];
  gradient?: boolean;
  illumination?: boolean;
  /** The gradient again, with each shot's weighted by the root of the distance from its source. */
  steered?: boolean;
  /** A perturbation, along which the second derivative is wanted. */
  along?: Vector;
}

/** One shot, for the user to look at. */
export interface ShownShot {
  id: number;
  /** Observed and modelled traces in alternate groups. */
  interleaved: Grid;
  /** In the stage's band and on the traces' axis, where the wavelet is estimated. */
  wavelets?: { given: Vector; estimated: Vector };
}

/** Sums over the shots. Derivatives are by the relative change of 1 / v². What was not asked for is zero or empty. */
export interface Response {
  value: number;
  gradient: Vector;
  illumination: Vector;
  steered: Vector;
  curvature: number;
  traces: number;
  skipped: number;
  shown?: ShownShot;
}

export type SurveyMisfit = (velocity: Float32Array, request: Request) => Promise<Response>;

export interface ModelSpace {
  lattice: Lattice;
  start: Float32Array;
  /** Needed only to invert for bulk modulus; by default constant. */
  density?: Float32Array;
  /** 1 where the velocity must not change. The grid's faces never do, since the absorbing layer continues them. */
  frozen: Uint8Array;
  bounds: Range;
}

export interface Strategy {
  parameter: 'velocity' | 'modulus';
  optimiser: Optimiser;
  step: 'search' | 'linearised' | 'parabolic';
  preconditioner: 'illumination' | 'distance' | 'depth' | 'none';
  /** In wavelengths. */
  smoothing: { horizontal: number; vertical: number };
  regularisation: { tikhonov: number; totalVariation: number };
}

/** The unknowns x: velocity or ρ v², over its mean at the start. */
export interface Unknowns {
  power: 1 | 2;
  start: Vector;
  lower: Vector;
  upper: Vector;
  velocityOf(x: Vector): Float32Array;
}

export function unknownsOf(space: ModelSpace, parameter: Strategy['parameter']): Unknowns {
  const power = parameter === 'velocity' ? 1 : 2;
  const density = (i: number): number => (power === 2 && space.density ? space.density[i] : 1);
  const mean = space.start.reduce((sum, v, i) => sum + density(i) * v ** power, 0) / space.start.length;
  const unknown = (velocity: number, i: number): number => (density(i) * velocity ** power) / mean;
  const start = Float64Array.from(space.start, unknown);
  const [lower, upper] = space.bounds.map((bound) =>
    start.map((x, i) => (space.frozen[i] || onEdge(space.lattice, i) ? x : unknown(bound, i))),
  );
  const velocityOf = (x: Vector): Float32Array =>
    space.start.map((v, i) => v * (x[i] / start[i]) ** (1 / power));
  return { power, start, lower, upper, velocityOf };
}

/** Turns a derivative by the relative change of 1 / v² into one by x, or a change of x into that relative change. */
function chained({ power }: Unknowns, x: Vector, values: Vector, factor = 1): Vector {
  return values.map((value, i) => (-2 * factor * value) / (power * x[i]));
}

/** What a stage settles at its start, as plain data. */
export interface Footing {
  /** The first misfit of all shots, by which the later ones are divided. */
  unit: number;
  wavelength: number;
  /** The root of the diagonal preconditioner. */
  gain: Vector;
}

export function footingOf(
  { space, unknowns, strategy }: Pick<StageSetting, 'space' | 'unknowns' | 'strategy'>,
  x: Vector,
  first: Response,
  frequency: number,
): Footing {
  const velocity = unknowns.velocityOf(x);
  const wavelength = meanWavelength(velocity, frequency);
  const free = x.map((_, i) => Number(unknowns.lower[i] < unknowns.upper[i]));
  const rows = space.lattice[space.lattice.length - 1].count;
  let gain: Vector = free;
  if (strategy.preconditioner === 'depth') gain = free.map((open, i) => open * (i % rows) ** 0.25);
  if (strategy.preconditioner === 'illumination') {
    gain = masked(illuminationGain(space.lattice, velocity, first.illumination, free, wavelength), x);
  }
  return { unit: first.value || 1, wavelength, gain };
}

export interface Fit extends Evaluation, Pick<Response, 'steered' | 'shown'> {
  /** Of the data alone, relative to the stage's first. */
  misfit: number;
  /** The share of the traces that are more than half a cycle off. */
  skipped: number;
}

export interface StageSetting {
  space: ModelSpace;
  unknowns: Unknowns;
  strategy: Strategy;
  footing: Footing;
  survey: SurveyMisfit;
  shots: number[];
  /** The share of all the shots that these are. */
  share: number;
}

/** A weight of 1 makes this relative change over each wavelength cost as much as the stage's first misfit. */
const UNIT_CONTRAST = 0.1;

function penalties({ space, unknowns, strategy, footing }: StageSetting, x: Vector): Evaluation {
  const total = { value: 0, gradient: new Float64Array(x.length) };
  const { tikhonov, totalVariation } = strategy.regularisation;
  const terms = [
    { weight: tikhonov, penalty: TIKHONOV, values: plusScaled(x, -1, unknowns.start) },
    { weight: totalVariation, penalty: TOTAL_VARIATION, values: x },
  ];
  for (const { weight, penalty, values } of terms.filter((term) => term.weight)) {
    const { value, gradient } = roughness(
      space.lattice,
      values,
      penalty,
      (unknowns.power * UNIT_CONTRAST) / footing.wavelength,
    );
    total.value += weight * value;
    addScaled(total.gradient, weight, gradient);
  }
  return total;
}

export function fitOf(setting: StageSetting, x: Vector, response: Response): Fit {
  const factor = 1 / (setting.footing.unit * setting.share);
  const penalty = penalties(setting, x);
  return {
    value: factor * response.value + penalty.value,
    gradient: addScaled(chained(setting.unknowns, x, response.gradient, factor), 1, penalty.gradient),
    steered: chained(setting.unknowns, x, response.steered, factor),
    misfit: factor * response.value,
    skipped: response.skipped / (response.traces || 1),
    shown: response.shown,
  };
}

/** `steered` is the current point's, and replaces its gradient under the paper's preconditioner. */
export function stageProblem(setting: StageSetting, steered: Vector): Problem<Fit> {
  const { space, unknowns, strategy, footing, shots } = setting;
  const ask = (x: Vector, request: Omit<Request, 'shots'> = {}): Promise<Response> =>
    setting.survey(unknowns.velocityOf(x), { shots, ...request });
  const byDistance = strategy.preconditioner === 'distance';
  const lengths = space.lattice.map(
    (_, axis) =>
      footing.wavelength * strategy.smoothing[axis === space.lattice.length - 1 ? 'vertical' : 'horizontal'],
  );
  const stepRules: Record<Strategy['step'], Problem<Fit>['stepLength']> = {
    search: undefined,
    async linearised({ x, gradient }, direction, guess) {
      const { curvature } = await ask(x, { along: chained(unknowns, x, direction) });
      return curvature > 0 ? (-dot(gradient, direction) * footing.unit * setting.share) / curvature : guess;
    },
    parabolic({ x, value }, direction, guess) {
      const valueAt = async (step: number): Promise<number> => {
        const trial = project(unknowns, plusScaled(x, step, direction));
        return fitOf(setting, trial, await ask(trial)).value;
      };
      return parabolicStep(valueAt, value, guess);
    },
  };
  return {
    lower: unknowns.lower,
    upper: unknowns.upper,
    evaluate: async (x) => fitOf(setting, x, await ask(x, { gradient: true, steered: byDistance })),
    precondition: (gradient) =>
      masked(
        diffused(space.lattice, masked(byDistance ? steered : gradient, footing.gain), lengths),
        footing.gain,
      ),
    stepLength: stepRules[strategy.step],
  };
}
