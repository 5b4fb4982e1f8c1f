/** Lining up the first arrivals of traces by their shape, which noise disturbs less than it does their onsets. */
import type { Range } from '../data/grid';
import { clamp } from '../data/grid';
import { correlation, median } from '../data/statistics';

/** In periods before and after an onset: the stretch that is compared. */
const SHAPE_WINDOW = [0.5, 0.6];
/** In periods: how far a shape is sought beyond where it is expected. */
const SLACK = 0.3;
/** Shapes that correlate less are not the same wave. */
const LEAST_LIKENESS = 0.8;
/** How many neighbouring traces vote on each onset, its own among them. */
const VOTERS = 5;

/** A trace, and the place of its first arrival in samples. */
export interface Marked {
  samples: ArrayLike<number>;
  at: number;
}

interface Onset extends Marked {
  offset: number;
}

/** So many items with the i-th in their middle, or as near to it as the ends allow. */
export function around<Item>(items: Item[], i: number, count: number): Item[] {
  const first = clamp(i - (count >> 1), 0, Math.max(0, items.length - count));
  return items.slice(first, first + count);
}

/** Outside the record a trace is zero. */
function stretchOf(samples: ArrayLike<number>, first: number, count: number): Float64Array {
  return Float64Array.from({ length: count }, (_, i) => samples[first + i] ?? 0);
}

/**
 * Where in `samples`, within a range of them, the shape round the mark of `pilot` recurs. NaN where it does not, or does so
 * better with its sign reversed, as on a geophone that is wired backwards.
 */
export function recurrence(
  pilot: Marked,
  samples: ArrayLike<number>,
  [from, to]: Range,
  period: number,
): number {
  const [before, after, slack] = [...SHAPE_WINDOW, SLACK].map((share) => Math.ceil(share * period));
  const count = before + after + 1;
  const [mark, earliest, latest] = [Math.round(pilot.at), Math.round(from) - slack, Math.round(to) + slack];
  const shape = stretchOf(pilot.samples, mark - before, count);
  const searched = stretchOf(samples, earliest - before, count + latest - earliest);
  const likeness = Array.from({ length: latest - earliest + 1 }, (_, k) =>
    correlation(shape, searched.subarray(k, k + count)),
  );
  const best = likeness.indexOf(Math.max(...likeness));
  const [left, peak, right] = [likeness[best - 1], likeness[best], likeness[best + 1]];
  if (peak < Math.max(LEAST_LIKENESS, -Math.min(...likeness))) return NaN;
  // The top of a parabola, which is NaN at either end of the search.
  return earliest + best + (right - left) / (2 * (2 * peak - left - right)) + pilot.at - mark;
}

/** In samples. With offset a first arrival comes no earlier, and no later than its mean slowness so far would bring it. */
function delayBetween(near: Onset, far: Onset, zero: number, period: number): number {
  const slowest = near.offset ? zero + ((near.at - zero) * far.offset) / near.offset : Infinity;
  const latest = Math.max(near.at, Math.min(far.at, slowest));
  return recurrence(near, far.samples, [near.at, latest], period) - near.at;
}

/**
 * The onsets of traces of growing offset, each as the median of its own and of its neighbours', carried over by the
 * delays between their shapes. A delay of the ground under one geophone is so kept, where a smoothed curve would lose
 * it. `zero` is the sample of the shot.
 */
export function consistentOnsets(traces: Onset[], zero: number, period: number): number[] {
  const runs: { at: number; delay: number }[][] = [];
  let delay = NaN;
  traces.forEach((onset, i) => {
    if (i) delay += delayBetween(traces[i - 1], onset, zero, period);
    if (Number.isNaN(delay)) {
      runs.push([]);
      delay = 0;
    }
    runs[runs.length - 1].push({ at: onset.at, delay });
  });
  return runs.flatMap((run) =>
    run.map((own, i) => own.delay + median(around(run, i, VOTERS).map((voter) => voter.at - voter.delay))),
  );
}
