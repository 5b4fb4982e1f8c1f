/**
 * Adaptive shifts (Druskin, Simoncini and Zaslavsky, 2010): the next goes where the reduced model's residual is
 * largest. For a linear pencil that is the maximum of 1 / |r(s)|, r(s) = Π (s − λⱼ) / (s − sⱼ), over the mirrored
 * spectrum. Unlike the paper's step 11, r holds the newest shift too, so that it is not chosen again.
 */
import type { Range } from '../data/grid';
import type { Complex } from '../numerics/complex';
import { abs, complex, sub } from '../numerics/complex';

const SAMPLES_PER_GAP = 20;
/** A shift that is nearer the real axis than this is taken as real, which costs a quarter. */
const NEARLY_REAL = 1e-3;

export interface ShiftSearch {
  /** The reduced model's poles λⱼ. */
  poles: Complex[];
  /** One for each basis vector that came from a solve: conjugates and repeats included. */
  used: Complex[];
  /** Rough magnitudes of the least and the greatest eigenvalue. */
  bounds: Range;
  /** Searches the convex hull of the mirrored poles, in place of their real interval. */
  complex?: boolean;
}

/** The boundary above the real axis of the convex hull of points that are symmetric about it. */
function upperHull(points: Complex[]): Complex[] {
  const hull: Complex[] = [];
  for (const point of points.toSorted((a, b) => a.re - b.re || a.im - b.im)) {
    while (hull.length > 1) {
      const [a, b] = hull.slice(-2);
      if ((b.re - a.re) * (point.im - a.im) <= (b.im - a.im) * (point.re - a.re)) break;
      hull.pop();
    }
    hull.push(point);
  }
  return hull;
}

/** Points along each edge of a path, geometrically spaced in their real parts. */
function sampled(path: Complex[]): Complex[] {
  return path.slice(1).flatMap((to, i) => {
    const from = path[i];
    return Array.from({ length: SAMPLES_PER_GAP + 1 }, (_, k) => {
      const re = from.re * (to.re / from.re) ** (k / SAMPLES_PER_GAP);
      const share = to.re > 1.001 * from.re ? (re - from.re) / (to.re - from.re) : k / SAMPLES_PER_GAP;
      return complex(re, from.im + share * (to.im - from.im));
    });
  });
}

const realIfNearly = (s: Complex): Complex => (s.im < NEARLY_REAL * s.re ? complex(s.re) : s);

/** Points along the convex hull of some poles' mirror images, as many in each decade of it. */
export function hullShifts(poles: Complex[], count: number): Complex[] {
  const hull = upperHull(poles.map(({ re, im }) => complex(Math.abs(re), Math.abs(im))));
  const path = [hull[0], ...sampled(hull)];
  const lengths = [0];
  path.slice(1).forEach((s, i) => lengths.push(lengths[i] + abs(sub(s, path[i])) / abs(s)));
  const whole = lengths[lengths.length - 1];
  return Array.from({ length: count }, (_, j) =>
    realIfNearly(path[lengths.findIndex((length) => length >= (whole * (j + 0.5)) / count)]),
  );
}

export function nextShift({ poles, used, bounds, complex: offAxis }: ShiftSearch): Complex {
  const stable = poles.map(({ re, im }) => complex(-Math.abs(re), im));
  const knots = [...bounds, ...used.map(({ re }) => re)].map((re) => complex(re));
  const mirrored = offAxis ? stable.map(({ re, im }) => complex(-re, Math.abs(im))) : [];
  const logDistance = (s: Complex, points: Complex[]): number =>
    points.reduce((sum, { re, im }) => sum + Math.log((s.re - re) ** 2 + (s.im - im) ** 2), 0);
  let best = { s: complex(bounds[0]), size: -Infinity };
  for (const s of sampled(upperHull([...knots, ...mirrored.filter(({ re }) => re > 0)]))) {
    const size = logDistance(s, used) - logDistance(s, stable);
    if (size > best.size) best = { s, size };
  }
  return realIfNearly(best.s);
}

/**
 * The same rule where s enters nonlinearly and the residual has no product form, so that it is sampled along the
 * band. Returns the indices of up to `count` samples: the worst of each gap between used ones, worst first.
 */
export function worstOfGaps(residuals: ArrayLike<number>, used: Set<number>, count: number): number[] {
  const peaks = [-1];
  for (let i = 0; i < residuals.length; i++) {
    const last = peaks.length - 1;
    if (used.has(i)) peaks.push(-1);
    else if (residuals[i] > (residuals[peaks[last]] ?? 0)) peaks[last] = i;
  }
  return peaks
    .filter((i) => i >= 0)
    .sort((i, j) => residuals[j] - residuals[i])
    .slice(0, count);
}

/** Reorders a list so that each beginning of it is spread over the whole, by reversed binary digits. */
export function spreadOut<Item>(items: Item[]): Item[] {
  const reversed = (index: number): number => (index ? ((index & 1) + reversed(index >> 1)) / 2 : 0);
  return [...items.keys()].sort((i, j) => reversed(i) - reversed(j)).map((index) => items[index]);
}

export function logSpaced(first: number, last: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) => first * (last / first) ** (i / (count - 1)));
}
