/**
 * The first-order model of a sigma log (Zimmerling, 2018, equation B.1) for a centred tool in a straight well:
 *
 *   n(t) = n_B(t, Σ_B) (1 + Σ FSF(x, Σ_B) (Σ(x) − Σ_B) / Σ_B).
 *
 * The thesis does not say how Σ_B is chosen. Here it is the mean that a detector senses, which keeps the second term small.
 */
import { dot } from '../../numerics/optimise/vectors';
import type { Detector } from './tables';
import { interpolation } from './tables';

export interface Well {
  /** From the beds' normal, in radians. */
  deviation: number;
  radius: number;
}

export interface Bed {
  virginSigma: number;
  /** Of the invaded zone; absent where the bed is not invaded. */
  invadedSigma?: number;
  /** From the borehole wall. */
  invasion: number;
}

export interface Station {
  /** Along the well. */
  depth: number;
  /** Of the sector, from the well's high side, in radians. */
  azimuth: number;
  detector: Detector;
}

/** What a station senses of one ring of one bed, at each tabulated Σ. */
interface Share {
  bed: number;
  inner: number;
  outer: number;
  sensitivities: number[];
}

export interface View extends Station {
  shares: Share[];
}

/** `boundaries` are the depths, across the beds, at which each bed after the first begins. */
export function viewOf(station: Station, { deviation, radius }: Well, boundaries: number[]): View {
  const { cells, sensitivities } = station.detector;
  const shares: Share[] = [];
  let share: Share | undefined;
  cells.forEach(({ inner, outer, along, azimuth }, cell) => {
    const upwards = (radius + (inner + outer) / 2) * Math.cos(station.azimuth + azimuth);
    const across = (station.depth + along) * Math.cos(deviation) - upwards * Math.sin(deviation);
    const bed = boundaries.findLastIndex((boundary) => boundary <= across) + 1;
    const holds = (one?: Share): boolean => one?.bed === bed && one.inner === inner && one.outer === outer;
    // Tables mostly list a ring's cells together.
    if (!holds(share)) share = shares.find(holds);
    if (!share) {
      share = { bed, inner, outer, sensitivities: sensitivities.map(() => 0) };
      shares.push(share);
    }
    for (let k = 0; k < sensitivities.length; k++) share.sensitivities[k] += sensitivities[k][cell];
  });
  return { ...station, shares };
}

/** The sum of the sensitivities, and the Σ that they weigh to. */
function sensed({ shares }: View, beds: Bed[], weights: number[]): { total: number; mean: number } {
  let [total, sum] = [0, 0];
  for (const { bed, inner, outer, sensitivities } of shares) {
    const { virginSigma, invadedSigma = virginSigma, invasion } = beds[bed];
    const invaded = Math.max(0, Math.min(1, (invasion - inner) / (outer - inner)));
    const sensitivity = dot(sensitivities, weights);
    total += sensitivity;
    sum += sensitivity * (virginSigma + invaded * (invadedSigma - virginSigma));
  }
  return { total, mean: sum / total };
}

/** In uniform rock, at the Σ that the weights interpolate. */
function uniformCounts({ logCounts }: Detector, weights: number[], bin: number): number {
  return Math.exp(weights.reduce((sum, weight, k) => sum + weight * logCounts[k][bin], 0));
}

/** The counts in all of the detector's time bins. */
export function countsOf(view: View, beds: Bed[]): number[] {
  const { sigmas, times } = view.detector;
  const background = sensed(view, beds, Array(sigmas.length).fill(1)).mean;
  const weights = interpolation(sigmas, background);
  const { total, mean } = sensed(view, beds, weights);
  const factor = 1 + (total * (mean - background)) / background;
  return times.map((_, bin) => factor * uniformCounts(view.detector, weights, bin));
}

/** The Σ of the uniform rock that gives as many counts in some bins, by bisection. */
export function apparentSigma(
  detector: Detector,
  { bins, counts }: { bins: number[]; counts: number[] },
): number {
  const { sigmas } = detector;
  let [low, high] = [0, 2 * sigmas[sigmas.length - 1]];
  while (high - low > 1e-3) {
    const middle = (low + high) / 2;
    const weights = interpolation(sigmas, middle);
    const excess = bins.reduce((sum, bin, i) => sum + uniformCounts(detector, weights, bin) - counts[i], 0);
    if (excess > 0) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}
