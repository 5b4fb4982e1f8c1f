/**
 * Conductivity against depth from a sounding, without iteration (Borcea and Druskin, 2002, section 4). The data
 * and a uniform earth's are approximated alike by ladders, whose ratios are the conductivity.
 */
import type { Range } from '../../data/grid';
import { extent, median } from '../../data/statistics';
import { complex, div, sqrt } from '../../numerics/complex';
import { columnOf, matrixOf, multiply } from '../../numerics/dense';
import { seededRandom } from '../../numerics/random';
import { besselK } from '../../numerics/special';
import { logSpaced } from '../../reduction/shifts';
import type { Ladder } from './ladder';
import { layeredResponse } from './layers';
import { nonnegativeLeastSquares } from './nonnegative';
import type { Measure, Scheme } from './pade';
import { approximant, halfSpaceMeasure, ladderOfMeasure } from './pade';
import { vectorFit } from './vector-fit';

export interface SoundingFit {
  ladder: Ladder;
  /** What the fit makes of the readings. */
  predicted: number[];
}

export interface Sounding {
  values: number[];
  mostNodes: number;
  /** Undefined where no layered earth has the fit. */
  fit(values: number[], nodes: number): SoundingFit | undefined;
  /** The ladder of a unit conductivity. */
  grid(nodes: number): Ladder | undefined;
}

/** Double precision carries no more from samples off the poles. */
const MOST_KERNEL_NODES = 14;

function whole(measure: Measure, nodes: number): Ladder | undefined {
  const ladder = measure.every(({ theta, weight }) => theta > 0 && weight > 0)
    ? ladderOfMeasure(measure)
    : undefined;
  return ladder?.primary.length === nodes ? ladder : undefined;
}

/** Samples of f(λ) = u(0). With twice as many as nodes, the fit is their multipoint Padé approximant. */
export function kernelSounding(lambdas: number[], values: number[], depth: number): Sounding {
  const sizes = extent(lambdas.map(Math.abs).filter((size) => size > 0));
  const amongPoles = lambdas.some((lambda) => lambda < 0);
  function fit(readings: number[], nodes: number): SoundingFit | undefined {
    const floor = amongPoles ? median(readings.map(Math.abs)) : 0;
    const samples = lambdas.map((lambda, i) => ({
      s: complex(lambda),
      value: complex(readings[i]),
      weight: 1 / (Math.abs(readings[i]) + floor),
    }));
    const { modes } = vectorFit(
      samples,
      logSpaced(...sizes, nodes + 1)
        .slice(1)
        .map((size) => complex(-Math.SQRT1_2 * size)),
    );
    const measure = modes.map(({ pole, residue }) => ({
      theta: pole.im ? NaN : -pole.re,
      weight: residue.re,
    }));
    const ladder = whole(measure, nodes);
    return (
      ladder && {
        ladder,
        predicted: lambdas.map((lambda) =>
          measure.reduce((sum, { theta, weight }) => sum + weight / (lambda + theta), 0),
        ),
      }
    );
  }
  const uniform = lambdas.map((lambda) => {
    const s = sqrt(complex(lambda));
    return lambda ? div(layeredResponse([{ thickness: depth, conductivity: 1 }], s), s).re : depth;
  });
  const mostNodes = Math.min(lambdas.length >> 1, amongPoles ? 60 : MOST_KERNEL_NODES);
  return { values, mostNodes, fit, grid: (nodes) => fit(uniform, nodes)?.ladder };
}

/** The apparent resistivity that a pole at −θ = −k² adds, for AB/2 or the electrode spacing a. */
const ARRAYS = {
  schlumberger: (k: number, r: number): number => r * r * k * besselK(1, complex(k * r)).re,
  wenner: (k: number, a: number): number =>
    2 * a * (besselK(0, complex(k * a)).re - besselK(0, complex(2 * k * a)).re),
};

export type ElectrodeArray = keyof typeof ARRAYS;

const KNOTS_PER_DECADE = 4;
/** The weight of the spectrum's roughness against a reading's relative misfit, as a share of the noise. */
const SMOOTHING = 0.3;

/**
 * Apparent resistivities, which the paper does not treat. They are first fitted by a half-space's measure times a
 * density that is nowhere negative, and every such measure has a ladder.
 */
export function electrodeSounding(
  spacings: number[],
  values: number[],
  { array, scheme, noise }: { array: ElectrodeArray; scheme: Scheme; noise: number },
): Sounding {
  const [shortest, longest] = extent(spacings);
  const interval: Range = [longest ** -2, shortest ** -2];
  const uniform = halfSpaceMeasure(1, interval);
  const [first, last] = [Math.log10(interval[0]) - 2, Math.log10(interval[1]) + 1];
  const knots = Math.ceil(KNOTS_PER_DECADE * (last - first)) + 1;
  const hats = matrixOf(uniform.length, knots, (i, j) => {
    const place = Math.min(knots - 1, Math.max(0, KNOTS_PER_DECADE * (Math.log10(uniform[i].theta) - first)));
    return Math.max(0, 1 - Math.abs(place - j));
  });
  const ofPoles = matrixOf(
    spacings.length,
    uniform.length,
    (i, j) => uniform[j].weight * ARRAYS[array](Math.sqrt(uniform[j].theta), spacings[i]),
  );
  const response = multiply(ofPoles, hats);
  const level = (knot: number): number => {
    const misses = spacings.map((spacing) =>
      Math.abs(2 * Math.log10(spacing) + first + knot / KNOTS_PER_DECADE),
    );
    return values[misses.indexOf(Math.min(...misses))];
  };
  const densities = new Map<number[], Float64Array>();
  function densityOf(readings: number[]): Float64Array {
    const system = matrixOf(readings.length + knots - 1, knots, (i, j) => {
      const knot = i - readings.length;
      if (knot < 0) return response.re[i * knots + j] / readings[i];
      return ((j === knot ? -1 : j === knot + 1 ? 1 : 0) * SMOOTHING * noise) / level(knot);
    });
    return nonnegativeLeastSquares(system, new Float64Array(system.rows).fill(1, 0, readings.length));
  }
  const ladder = (measure: Measure, nodes: number): Ladder | undefined =>
    whole(approximant(measure, scheme, interval, nodes), nodes);
  return {
    values,
    mostNodes: Math.min(spacings.length >> 1, 10),
    grid: (nodes) => ladder(uniform, nodes),
    fit(readings, nodes) {
      const density = densities.get(readings) ?? densityOf(readings);
      densities.set(readings, density);
      const factors = multiply(hats, columnOf(density)).re;
      const fitted = ladder(
        uniform.map(({ theta, weight }, i) => ({ theta, weight: weight * factors[i] })),
        nodes,
      );
      return fitted && { ladder: fitted, predicted: Array.from(multiply(response, columnOf(density)).re) };
    },
  };
}

/** The rms of the readings' relative misfits. */
export function soundingMisfit({ values }: Sounding, { predicted }: SoundingFit): number {
  return (
    Math.hypot(...predicted.map((value, i) => (value - values[i]) / Math.hypot(value, values[i]))) *
    Math.sqrt(2 / values.length)
  );
}

/** From the misfit of the largest fit that a layered earth has; 0 where that one has no readings to spare. */
export function estimateNoise(sounding: Sounding): number {
  for (let nodes = sounding.mostNodes; nodes > 0; nodes--) {
    const fit = sounding.fit(sounding.values, nodes);
    const spare = sounding.values.length - 2 * nodes;
    if (fit) return spare ? soundingMisfit(sounding, fit) * Math.sqrt(sounding.values.length / spare) : 0;
  }
  return 0;
}

export interface SoundingInversion extends SoundingFit {
  grid: Ladder;
  /** The rms change of the logarithm of the least certain conductivity, when noise is added to the readings. */
  uncertainty: number;
}

const TRIALS = 6;

/** The most nodes, up to `mostNodes`, whose conductivities the noise moves by no more than `tolerance`. */
export function invertSounding(
  sounding: Sounding,
  { noise, tolerance, mostNodes }: { noise: number; tolerance: number; mostNodes: number },
): SoundingInversion | undefined {
  const random = seededRandom(1);
  const trials = Array.from({ length: TRIALS }, () =>
    sounding.values.map((value) => value * Math.exp(noise * random.normal())),
  );
  const logs = ({ primary, dual }: Ladder): number[] => [...primary, ...dual].map(Math.log);
  for (let nodes = Math.min(mostNodes, sounding.mostNodes); nodes > 0; nodes--) {
    const fit = sounding.fit(sounding.values, nodes);
    const grid = fit && sounding.grid(nodes);
    if (!fit || !grid) continue;
    const moved = trials
      .map((readings) => sounding.fit(readings, nodes))
      .map((trial) => trial && logs(trial.ladder));
    const spreads = logs(fit.ladder).map((own, j) =>
      Math.hypot(...moved.map((other) => (other ? other[j] - own : Infinity))),
    );
    const uncertainty = Math.max(...spreads) / Math.sqrt(TRIALS);
    if (uncertainty <= tolerance) return { ...fit, grid, uncertainty };
  }
  return undefined;
}
