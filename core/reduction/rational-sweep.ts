/**
 * Responses over a band from the real and imaginary parts of a few solutions (Zimmerling et al., 2018, equations 16
 * to 18). Each source has a small model of its own, and all share the factorisations.
 */
import type { Complex } from '../numerics/complex';
import { complex } from '../numerics/complex';
import type { Matrix } from '../numerics/dense';
import { frobeniusNorm, matrixOf, multiply, subtract } from '../numerics/dense';
import { seededRandom } from '../numerics/random';
import type { SparseMatrix } from '../numerics/sparse/matrix';
import { nextLook } from './convergence';
import type { Solver } from './pencil';
import { applied, asRow, blockOf, joined, rowsOf } from './blocks';
import { Projection } from './projection';
import { spreadOut, worstOfGaps } from './shifts';

/** The residual's length is estimated from its products with this many random vectors. */
const PROBES = 6;
const FIRST_SHIFTS = 4;
/** Up to this many receivers join the basis, which squares the error. */
export const MOST_RECIPROCAL = 2;

/** A source, as one row, and its receivers. */
export interface Channel {
  source: SparseMatrix;
  receivers: SparseMatrix;
}

export interface Band {
  /** The values of s at which responses are wanted. */
  points: Complex[];
  /** How much each counts, as by a wavelet's spectrum. Shifts are chosen among those that count, in rising order. */
  weights: number[];
}

/** The vectors whose solutions span a channel's basis. */
function loadsOf({ source, receivers }: Channel): Matrix {
  return joined([source, ...(receivers.rows <= MOST_RECIPROCAL ? [receivers] : [])].map(blockOf));
}

/** rᵀ Q(s)⁻¹ b, with a row for each point and the channels' receivers side by side. */
export function directResponses(solver: Solver, channels: Channel[], points: Complex[]): Matrix {
  const sources = joined(channels.map(({ source }) => blockOf(source)));
  return joined(
    points.map((s) => {
      const fields = solver.inverseAt(s)(sources);
      return asRow(channels.map(({ receivers }, i) => applied(receivers, rowsOf(fields, i, 1))));
    }),
  );
}

export class RationalSweep {
  readonly shifts: Complex[] = [];
  private readonly models: Projection[];
  private readonly loads: Matrix[];
  private readonly probes: Matrix;

  constructor(
    private readonly solver: Solver,
    private readonly channels: Channel[],
  ) {
    this.models = channels.map(() => new Projection(solver.pencil));
    this.loads = channels.map(loadsOf);
    this.probes = matrixOf(PROBES, channels[0].source.columns, seededRandom(1).normal);
  }

  add(shifts: Complex[]): void {
    const loads = joined(this.loads);
    const fields = shifts.map((s) => this.solver.inverseAt(s)(loads));
    let first = 0;
    this.models.forEach(({ basis }, i) => {
      const { rows } = this.loads[i];
      basis.add(joined(fields.map((block) => rowsOf(block, first, rows))));
      first += rows;
    });
    this.shifts.push(...shifts);
  }

  /** As `directResponses`, and the greatest relative residual at each point. */
  evaluate(points: Complex[]): { responses: Matrix; residuals: number[] } {
    const residuals = points.map(() => 0);
    const parts = this.models.map((model, i) => {
      const source = rowsOf(this.loads[i], 0, 1);
      const load = model.coordinates(source);
      const readings = applied(this.channels[i].receivers, model.basis.vectors);
      const probed = model.testedBy(this.probes);
      const probedLoad = multiply(this.probes, source, 'NT');
      const size = frobeniusNorm(source) * Math.sqrt(PROBES);
      return points.map((s, k) => {
        const solution = model.solve(s, load);
        const residual = subtract(multiply(model.combine(s, probed), solution), probedLoad);
        residuals[k] = Math.max(residuals[k], frobeniusNorm(residual) / size);
        return multiply(solution, readings, 'TN');
      });
    });
    return { responses: joined(points.map((_, k) => asRow(parts.map((part) => part[k])))), residuals };
  }
}

/** Chooses shifts in rounds, given the residuals over the band so far. An empty round ends the sweep. */
export type ShiftRounds = (residuals?: ArrayLike<number>) => Complex[];

/** The midpoints of `count` equal parts of the band, in rounds that are each spread over all of it. */
export function equidistantRounds({ points, weights }: Band, count: number): ShiftRounds {
  const counting = points.filter((_, i) => weights[i] > 0);
  const [low, high] = [counting[0], counting[counting.length - 1]];
  const waiting = spreadOut(
    Array.from({ length: count }, (_, j) =>
      complex(low.re, low.im + ((j + 0.5) / count) * (high.im - low.im)),
    ),
  );
  return () => waiting.splice(0, roundSize(count - waiting.length, count));
}

function roundSize(done: number, most: number): number {
  return Math.min(most, done ? nextLook(done, FIRST_SHIFTS) : FIRST_SHIFTS) - done;
}

/** Each round takes the points of largest weighted residual, one from a gap. */
export function adaptiveRounds({ points, weights }: Band, most: number): ShiftRounds {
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
