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
  const shares = new Map<string, Share>();
  cells.forEach(({ inner, outer, along, azimuth }, cell) => {
    const upwards = (radius + (inner + outer) / 2) * Math.cos(station.azimuth + azimuth);
    const across = (station.depth + along) * Math.cos(deviation) - upwards * Math.sin(deviation);
    const bed = boundaries.findLastIndex((boundary) => boundary <= across) + 1;
    const key = `${bed} ${inner} ${outer}`;
    const share = shares.get(key) ?? { bed, inner, outer, sensitivities: sensitivities.map(() => 0) };
    sensitivities.forEach((table, k) => (share.sensitivities[k] += table[cell]));
    shares.set(key, share);
  });
  return { ...station, shares: [...shares.values()] };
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

/** The counts in all of the detector's time bins. */
export function countsOf(view: View, beds: Bed[]): number[] {
  const { sigmas, times, logCounts } = view.detector;
  const background = sensed(
    view,
    beds,
    sigmas.map(() => 1),
  ).mean;
  const weights = interpolation(sigmas, background);
  const { total, mean } = sensed(view, beds, weights);
  const factor = 1 + (total * (mean - background)) / background;
  return times.map(
    (_, bin) => factor * Math.exp(weights.reduce((sum, weight, k) => sum + weight * logCounts[k][bin], 0)),
  );
}

/** The Σ of the uniform rock that gives as many counts in some bins, by bisection. */
export function apparentSigma({ sigmas, logCounts }: Detector, bins: number[], total: number): number {
  let [low, high] = [0, 2 * sigmas[sigmas.length - 1]];
  while (high - low > 1e-3) {
    const weights = interpolation(sigmas, (low + high) / 2);
    const counts = bins.reduce(
      (sum, bin) =>
        sum +
        Math.exp(
          dot(
            weights,
            logCounts.map((row) => row[bin]),
          ),
        ),
      0,
    );
    if (counts > total) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  return (low + high) / 2;
}
