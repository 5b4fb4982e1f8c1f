/**
 * Padé approximants of a Stieltjes function f(λ) = Σ y / (λ + θ), as Borcea and Druskin (2002) use for optimal
 * grids. Each is a Gauss rule of the positive measure y in some variable, so it is found by the Lanczos process
 * and needs none of the extended precision that fitting samples would.
 */
import type { Range } from '../../data/grid';
import { blockLanczos, columnOf, symmetricEigen } from '../../numerics/dense';
import { logSpaced } from '../../reduction/shifts';
import type { Ladder } from './ladder';
import { ladderOf, losslessMode } from './ladder';
import type { Layer } from './layers';
import { layeredModes } from './layers';

export const SCHEMES = ['multipoint', 'one-point', 'chebyshev'] as const;
export type Scheme = (typeof SCHEMES)[number];

export type Measure = { theta: number; weight: number }[];

/** The approximant matches the moments of `factor` × y in the variable `to`(θ). */
interface Rule {
  to(theta: number): number;
  from(variable: number): number;
  factor(theta: number): number;
}

/** A measure's continuous part reaches this far beyond the interval, and is sampled this finely, in log θ. */
const TAIL_REACH = 60;
const TAIL_STEP = 0.05;
const LEAST_MODES = 2000;

function ruleOf(scheme: Scheme, [low, high]: Range, count: number): Rule {
  const centre = Math.sqrt(low * high);
  if (scheme === 'chebyshev') {
    // The Chebyshev coefficients of 1 / (λ + θ) are a geometric series.
    const root = (theta: number): number => Math.sqrt((theta + low) * (theta + high));
    return {
      to: (theta) => (high - low) / (2 * (theta + root(theta)) + low + high),
      from: (ratio) => ((high - low) * (1 - ratio) ** 2) / (4 * ratio) - low,
      factor: (theta) => 1 / root(theta),
    };
  }
  const points = scheme === 'multipoint' ? logSpaced(low, high, 2 * count) : [];
  return {
    to: (theta) => centre / (theta + centre),
    from: (variable) => centre / variable - centre,
    factor: (theta) =>
      points.reduce((product, point) => (product * (theta + centre)) / (theta + point), 1 / (theta + centre)),
  };
}

export function ladderOfMeasure(measure: Measure): Ladder {
  return ladderOf(measure.map(({ theta, weight }) => losslessMode(Math.sqrt(theta), weight / 2)));
}

/** The approximant with `count` poles, for λ in an interval. The measure must have at least as many. */
export function approximant(measure: Measure, scheme: Scheme, interval: Range, count: number): Measure {
  const rule = ruleOf(scheme, interval, count);
  const variables = Float64Array.from(measure, ({ theta }) => rule.to(theta));
  const start = Float64Array.from(measure, ({ theta, weight }) => Math.sqrt(weight * rule.factor(theta)));
  const total = start.reduce((sum, value) => sum + value * value, 0);
  const { tridiagonal } = blockLanczos(
    ({ re }) => columnOf(re.map((value, i) => value * variables[i])),
    columnOf(start),
    count,
  );
  const { values, vectors } = symmetricEigen(tridiagonal);
  return Array.from(values, (variable, j) => {
    const theta = rule.from(variable);
    return { theta, weight: (total * vectors.re[j] ** 2) / rule.factor(theta) };
  });
}

/** The measure dθ / (π σ √θ) of a half-space, from `first` to far above the interval. */
export function halfSpaceMeasure(
  conductivity: number,
  [low, high]: Range,
  first = low * Math.exp(-TAIL_REACH),
): Measure {
  const count = Math.ceil((Math.log(Math.max(1, high / first)) + TAIL_REACH) / TAIL_STEP);
  return Array.from({ length: count }, (_, i) => {
    const theta = first * Math.exp((i + 0.5) * TAIL_STEP);
    return { theta, weight: (4 * Math.sinh(TAIL_STEP / 4) * Math.sqrt(theta)) / (Math.PI * conductivity) };
  });
}

/** Of a stack of finite depth: its modes to well above the interval, then those of its top layer as a continuum. */
export function layeredMeasure(layers: Layer[], interval: Range): Measure {
  const spacing = Math.PI / layers.reduce((depth, { thickness }) => depth + thickness, 0);
  const count = Math.ceil(Math.max(LEAST_MODES, (10 * Math.sqrt(interval[1])) / spacing));
  return [
    ...layeredModes(layers, count).map(({ pole, residue }) => ({
      theta: pole.im ** 2,
      weight: 2 * residue.re,
    })),
    ...halfSpaceMeasure(layers[0].conductivity, interval, (count * spacing) ** 2),
  ];
}
