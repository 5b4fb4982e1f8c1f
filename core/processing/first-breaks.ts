/**
 * First breaks by the modified Coppens method, which Treister and Haber (2017) use: the sharpest rise of
 * E(last period) / (E(since the start) + β), after edge-preserving smoothing.
 *
 * We depart from it in four ways. β follows each trace's noise, since first arrivals may be far weaker than
 * the ground roll. The picks of a spread are one path, found by dynamic programming, and are not corrected by
 * straight refractors afterwards. Each pick moves to the onset by Akaike's criterion, since the ratio rises a little
 * after it. And neighbouring traces vote on each other's onsets.
 */
import { clamp, coordinate, indexAt } from '../data/grid';
import { extent, largestMagnitude, median } from '../data/statistics';
import type { Gather } from '../data/survey';
import { trace } from '../data/survey';
import { norm } from '../numerics/optimise/vectors';
import { around, consistentOnsets } from './alignment';
import { dominantFrequency } from './spectra';
import { offsetsOf } from './traces';

/** β is this many times the energy of a quiet period, and no less than that of a share of the trace's peak. */
const NOISE = { factor: 2, quantile: 0.1, floor: 0.003 };
/** First arrivals are richer in high frequencies than the ground roll that fills a record. */
const PERIOD_SHARE = 0.75;
const STEPS_PER_PERIOD = 12;
/** The merit that a path loses for each period that it strays. */
const PENALTY = 2;
/** In periods before and after the rise: where the onset is sought. */
const ONSET_WINDOW = [1, 0.4];
/** A trace under this share of the median of so many others is an open channel, which records only crosstalk. */
const DEAD = { share: 0.1, among: 9 };

export interface PickOptions {
  /** Of the first arrival, in seconds. By default from the gather's spectrum. */
  period?: number;
}

/** The energy of the samples before each index. */
function cumulativeEnergy(samples: Float64Array): Float64Array {
  const energy = new Float64Array(samples.length + 1);
  samples.forEach((value, i) => (energy[i + 1] = energy[i] + value * value));
  return energy;
}

function energyRatio(samples: Float64Array, period: number): Float64Array {
  const energy = cumulativeEnergy(samples);
  const recent = samples.map((_, i) => energy[i + 1] - energy[Math.max(0, i + 1 - period)]);
  const quiet = recent.slice(period - 1).sort();
  const noise = quiet[Math.floor(NOISE.quantile * quiet.length)] ?? 0;
  const beta = NOISE.factor * noise + period * (NOISE.floor * largestMagnitude(samples)) ** 2;
  // Noise is taken to have filled the first period, and its own ratio is removed, or the record's start would be a rise.
  return recent.map((value, i) => {
    const unrecorded = noise * Math.max(0, 1 - (i + 1) / period);
    return (value + unrecorded) / (energy[i + 1] + unrecorded + beta) - noise / (noise + beta);
  });
}

/** Gives each sample the mean of the flattest window that holds it. Before the start all is zero. */
function edgePreserving(values: Float64Array, length: number): Float64Array {
  const [means, spreads] = [new Float64Array(values.length), new Float64Array(values.length)];
  let [sum, squares] = [0, 0];
  values.forEach((value, end) => {
    const leaving = values[end - length] ?? 0;
    sum += value - leaving;
    squares += value * value - leaving * leaving;
    means[end] = sum / length;
    spreads[end] = squares - (sum * sum) / length;
  });
  let best = -1;
  return values.map((_, i) => {
    const last = Math.min(values.length - 1, i + length - 1);
    if (best < i) for (let end = (best = i); end < last; end++) if (spreads[end] < spreads[best]) best = end;
    if (spreads[last] < spreads[best]) best = last;
    return means[best];
  });
}

/** At every `stride` samples: how much the ratio rises there, less the most that it has risen before. */
function merits(ratio: Float64Array, period: number, stride: number): Float64Array {
  const reach = Math.round(period / 4);
  const rises = Float64Array.from({ length: Math.ceil(ratio.length / stride) }, (_, k) => {
    const at = k * stride;
    return ratio[Math.min(ratio.length - 1, at + reach)] - (ratio[at - reach] ?? 0);
  });
  const gap = Math.ceil((2 * reach) / stride);
  let earlier = 0;
  return rises.map((rise, k) => {
    earlier = Math.max(earlier, rises[k - gap] ?? 0);
    return rise - earlier;
  });
}

/**
 * The path of most merit through traces of growing offset. From one to the next, a first arrival comes no earlier, and
 * no later than its mean slowness so far would bring it. Each step of `merits` beyond that costs `penalty`.
 */
function track(scores: Float64Array[], offsets: number[], zero: number, penalty: number): number[] {
  const count = scores[0].length;
  const parents: Int32Array[] = [];
  let totals = scores[0];
  for (let r = 1; r < scores.length; r++) {
    const reached = totals.slice();
    const from = Int32Array.from(totals, (_, k) => k);
    const relax = (k: number, neighbour: number): void => {
      if (reached[neighbour] - penalty > reached[k])
        [reached[k], from[k]] = [reached[neighbour] - penalty, from[neighbour]];
    };
    for (let k = 1; k < count; k++) relax(k, k - 1);
    for (let k = count - 2; k >= 0; k--) relax(k, k + 1);
    const share = offsets[r] ? offsets[r - 1] / offsets[r] : 1;
    const parent = new Int32Array(count);
    let best = 0;
    totals = scores[r].map((score, k) => {
      const first = Math.min(k, Math.max(0, Math.floor(zero + share * (k - zero))));
      if (best < first) for (let j = (best = first); j < k; j++) if (reached[j] > reached[best]) best = j;
      if (reached[k] > reached[best]) best = k;
      parent[k] = from[best];
      return score + reached[best];
    });
    parents.push(parent);
  }
  const path = [totals.indexOf(extent(totals)[1])];
  for (const parent of parents.reverse()) path.push(parent[path[path.length - 1]]);
  return path.reverse();
}

/** The sample that best parts a window into a quiet stretch and a loud one. */
function onset(samples: Float64Array, first: number, end: number): number {
  const window = samples.subarray(Math.max(0, Math.round(first)), Math.round(end));
  const count = window.length;
  const energy = cumulativeEnergy(window);
  const sums = new Float64Array(count + 1);
  window.forEach((value, i) => (sums[i + 1] = sums[i] + value));
  const floor = (1e-4 * energy[count]) / count;
  const cost = (from: number, to: number): number =>
    (to - from) *
    Math.log(
      (energy[to] - energy[from]) / (to - from) - ((sums[to] - sums[from]) / (to - from)) ** 2 + floor,
    );
  let [best, least] = [NaN, Infinity];
  for (let k = 1; k < count - 1; k++) {
    const criterion = cost(0, k) + cost(k, count);
    if (criterion < least) [best, least] = [k, criterion];
  }
  return best + Math.max(0, Math.round(first));
}

/** In order of offset, the traces that are neither zero nor far fainter than others at like offsets. */
function liveTraces(traces: Float64Array[], offsets: number[]): number[] {
  const order = [...traces.keys()].filter((r) => traces[r].some(Boolean));
  order.sort((a, b) => offsets[a] - offsets[b]);
  const sizes = traces.map(norm);
  return order.filter((r, i) => {
    // Spreading excuses a trace for being fainter than nearer ones.
    const expected = around(order, i, DEAD.among).map(
      (other) => sizes[other] * Math.min(1, offsets[other] / offsets[r] || 0),
    );
    return sizes[r] >= DEAD.share * median(expected);
  });
}

/** The time of each trace's first break, or NaN where it has none. */
export function pickFirstBreaks(gather: Gather, options: PickOptions = {}): number[] {
  const { time, source, receivers } = gather;
  const period = clamp(
    Math.round((options.period ?? PERIOD_SHARE / dominantFrequency(gather)) / time.step),
    4,
    time.count,
  );
  const offsets = offsetsOf(gather);
  // What was recorded long before the shot would only swell the ratio's denominator.
  const start = clamp(Math.floor(indexAt(time, 0)) - period, 0, time.count - 1);
  const zero = Math.max(0, indexAt(time, 0) - start);
  const traces = receivers.map((_, r) => {
    const samples = Float64Array.from(trace(gather, r).subarray(start));
    const bias = median(samples);
    return samples.map((value) => value - bias);
  });
  const stride = Math.ceil(period / STEPS_PER_PERIOD);
  const picks = receivers.map(() => NaN);
  const live = liveTraces(traces, offsets);
  for (const left of [true, false]) {
    const side = live.filter((r) => receivers[r].x < source.x === left);
    if (!side.length) continue;
    const scores = side.map((r) =>
      merits(edgePreserving(energyRatio(traces[r], period), Math.round(1.5 * period)), period, stride),
    );
    const path = track(
      scores,
      side.map((r) => offsets[r]),
      zero / stride,
      (PENALTY * stride) / period,
    );
    const found = side.flatMap((r, i) => {
      const rough = path[i] * stride;
      const at = onset(traces[r], rough - ONSET_WINDOW[0] * period, rough + ONSET_WINDOW[1] * period);
      return scores[i][path[i]] > 0 && at >= 0 ? [{ r, samples: traces[r], at, offset: offsets[r] }] : [];
    });
    consistentOnsets(found, zero, period).forEach((at, i) => (picks[found[i].r] = at));
  }
  return picks.map((pick) => Math.max(0, coordinate(time, start + pick)));
}
