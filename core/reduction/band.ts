/** A band of frequencies, and the choice of shifts and of checks along it. */
import type { Complex } from '../numerics/complex';
import { complex } from '../numerics/complex';
import type { Matrix } from '../numerics/dense';
import { rowsOf, scaledRows } from './blocks';
import { nextLook } from './convergence';
import { spreadOut, worstOfGaps } from './shifts';

const FIRST_SHIFTS = 4;

export interface Band {
  /** The values of s at which responses are wanted. */
  points: Complex[];
  /** How much each counts, as by a wavelet's spectrum. Shifts are chosen among those that count, in rising order. */
  weights: number[];
}

/** Points between those of a band, which no shift falls on, weighted as their neighbours are. */
export function checkBand({ points, weights }: Band, count: number): Band {
  const places = Array.from({ length: count }, (_, j) =>
    Math.floor(((j + 0.5) / count) * (points.length - 1)),
  );
  const distinct = [...new Set(places)];
  return {
    points: distinct.map((i) => complex(points[i].re, 0.618 * points[i].im + 0.382 * points[i + 1].im)),
    weights: distinct.map((i) => weights[i]),
  };
}

/** The first rows of some responses, each times its point’s weight. */
export function weighted({ points, weights }: Band, responses: Matrix): Matrix {
  return scaledRows(
    rowsOf(responses, 0, points.length),
    weights.map((weight) => complex(weight)),
  );
}

/** Chooses shifts in rounds, given the residuals over the band so far. An empty round ends the sweep. */
type ShiftRounds = (residuals?: ArrayLike<number>) => Complex[];

/** From end to end of the band, since a model extrapolates badly towards zero, in rounds that are each spread over all of it. */
function equidistantRounds({ points, weights }: Band, count: number): ShiftRounds {
  const counting = points.filter((_, i) => weights[i] > 0);
  const [low, high] = [counting[0], counting[counting.length - 1]];
  const waiting = spreadOut(
    Array.from({ length: count }, (_, j) =>
      complex(low.re, low.im + (count > 1 ? j / (count - 1) : 0.5) * (high.im - low.im)),
    ),
  );
  return () => waiting.splice(0, roundSize(count - waiting.length, count));
}

function roundSize(done: number, most: number): number {
  return Math.min(most, done ? nextLook(done, FIRST_SHIFTS) : FIRST_SHIFTS) - done;
}

/** Each round takes the points of largest weighted residual, one from a gap. */
function adaptiveRounds({ points, weights }: Band, most: number): ShiftRounds {
  const used = new Set<number>();
  const counting = [...points.keys()].filter((i) => weights[i] > 0);
  return (residuals) => {
    const count = roundSize(used.size, most);
    const chosen = residuals
      ? worstOfGaps(
          weights.map((weight, i) => weight * residuals[i]),
          used,
          count,
        )
      : [
          ...new Set(
            Array.from(
              { length: count },
              (_, j) => counting[Math.floor(((j + 0.5) / count) * counting.length)],
            ),
          ),
        ];
    for (const index of chosen) used.add(index);
    return chosen.map((index) => points[index]);
  };
}

export const SHIFT_ROUNDS = { adaptive: adaptiveRounds, equidistant: equidistantRounds };
