/** One shot's filtered traces against the observed ones: weights and window, then the source, then the misfit. */
import { coordinate } from '../data/grid';
import type { Samples } from '../data/survey';
import { masked } from '../numerics/optimise/problem';
import type { Vector } from '../numerics/optimise/vectors';
import { dot, norm } from '../numerics/optimise/vectors';
import { fade } from '../processing/traces';
import type { Discrepancy, MisfitId } from './misfits';
import { MISFITS } from './misfits';
import type { Passband, Selection } from './selection';
import type { SourceEstimate, SourceFit } from './source-estimate';
import { SOURCE_ESTIMATORS } from './source-estimate';

export interface Weighting {
  /** Traces are multiplied by these powers of offset and time. */
  offsetPower: number;
  timePower: number;
  /** Divides by the observed strength of each, as by a standard deviation. */
  balance: 'none' | 'shots' | 'traces';
}

export interface Criterion {
  selection: Selection;
  weights: Weighting;
  source: SourceEstimate;
  misfit: MisfitId;
}

/** `observed` has passed through the band. */
export function sampleWeights(
  observed: Vector,
  offsets: number[],
  { time, frequency }: Passband,
  { selection, weights: { offsetPower, timePower, balance } }: Pick<Criterion, 'selection' | 'weights'>,
): Vector {
  const { minTime = -Infinity, maxTime = Infinity, reductionVelocity = Infinity } = selection;
  const gains = Float64Array.from(
    { length: time.count },
    (_, i) => Math.max(0, coordinate(time, i)) ** timePower,
  );
  const weights = new Float64Array(observed.length);
  offsets.forEach((offset, r) => {
    const strength = (offset / 1000) ** offsetPower;
    for (let i = 0; i < time.count; i++) {
      const t = coordinate(time, i) - offset / reductionVelocity;
      weights[r * time.count + i] =
        strength * gains[i] * fade(2 * frequency * Math.min(t - minTime, maxTime - t));
    }
  });
  if (balance === 'none') return weights;
  const weighted = masked(observed, weights);
  const length = balance === 'traces' ? time.count : observed.length;
  for (let at = 0; at < observed.length; at += length) {
    const strength = norm(weighted.subarray(at, at + length)) / Math.sqrt(length) || Infinity;
    for (let i = at; i < at + length; i++) weights[i] /= strength;
  }
  return weights;
}

export interface Comparison {
  /** Weighted. */
  observed: Vector;
  /** `matched` is the modelled gather, weighted and with the fitted source. */
  measure(modelled: Samples): Discrepancy & Omit<SourceFit, 'pullBack'>;
}

export function comparisonWith(
  traces: Vector,
  offsets: number[],
  band: Passband,
  criterion: Criterion,
): Comparison {
  const weights = sampleWeights(traces, offsets, band, criterion);
  const observed = masked(traces, weights);
  const length = band.time.count;
  const misfit = MISFITS[criterion.misfit];
  const fitSource =
    SOURCE_ESTIMATORS[criterion.source === 'scale' && !misfit.inPhase ? 'energy' : criterion.source];
  return {
    observed,
    measure(modelled) {
      const { pullBack, ...fit } = fitSource(masked(weights, modelled), observed, length);
      const { value, adjointSource } = misfit.measure(fit.matched, observed, length);
      return { ...fit, value, adjointSource: masked(pullBack(adjointSource), weights) };
    },
  };
}

/** Traces that correlate this well as they stand are in phase, and no shift is tried. */
const IN_PHASE = 0.8;

/** Whether a trace would fit best if shifted by more than half its own period. */
function skipsCycle(u: Vector, d: Vector): boolean {
  const energy = dot(d, d);
  if (dot(u, d) >= IN_PHASE * Math.sqrt(energy) * norm(u)) return false;
  const period = (2 * Math.PI) / Math.acos(dot(d.subarray(1), d) / energy);
  let near = 0;
  for (let lag = 0; lag <= Math.min(d.length, 2 * period); lag++) {
    const likeness = Math.max(dot(d.subarray(lag), u), dot(u.subarray(lag), d));
    if (lag <= period / 2) near = Math.max(near, likeness);
    else if (likeness > near) return true;
  }
  return false;
}

/** How many traces least squares would pull towards the wrong cycle. */
export function skippedTraces(modelled: Vector, observed: Vector, length: number): number {
  let skipped = 0;
  for (let at = 0; at < observed.length; at += length) {
    skipped += Number(skipsCycle(modelled.subarray(at, at + length), observed.subarray(at, at + length)));
  }
  return skipped;
}
