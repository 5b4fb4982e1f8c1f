/**
 * Selling's decomposition D = Σ ρ e eᵀ, with ρ ≥ 0 and whole offsets e, and its breakpoints along a line of
 * matrices (Desquilbet, Métivier and Mirebeau, 2022, appendix B). A symmetric matrix is xx, yy, zz, xy, xz, yz.
 */
import type { Triple } from '../vectors';
import { cross, plus, times } from '../vectors';

/** Weights under this share of the trace are rounding errors. */
const ROUNDING = 1e-12;

/** Lattice vectors that sum to zero. Each pair of them gives an offset and a weight. */
export class Superbase {
  /** x, y and z of each pair's offset. */
  readonly offsets: Int32Array;
  readonly pairs: number;
  /** For each pair, the six factors of D in its weight −v_iᵀ D v_j. */
  private readonly factors: Float64Array;
  private readonly orders: Triple[][] = [];
  private readonly flips: Superbase[] = [];

  private constructor(
    vectors: Triple[],
    private readonly family: Map<string, Superbase>,
  ) {
    vectors.forEach((first, i) => {
      for (const second of vectors.slice(i + 1)) {
        this.orders.push([first, second, ...vectors.filter((other) => other !== first && other !== second)]);
      }
    });
    this.pairs = this.orders.length;
    this.offsets = Int32Array.from(
      this.orders.flatMap(([, , third, fourth]) => cross(third, fourth ?? [0, 1, 0])),
    );
    this.factors = Float64Array.from(
      this.orders.flatMap(([[a, b, c], [x, y, z]]) => [
        a * x,
        b * y,
        c * z,
        a * y + b * x,
        a * z + c * x,
        b * z + c * y,
      ]),
      (factor) => -factor,
    );
  }

  /** The superbase of the axes: x and z in 2D. */
  static ofAxes(dimensions: 2 | 3): Superbase {
    const axes: Triple[] = [
      [1, 0, 0],
      [0, 0, 1],
    ];
    if (dimensions === 3) axes.push([0, 1, 0]);
    return new Superbase([...axes, [-1, 2 - dimensions, -1]], new Map());
  }

  /** A pair's weight for the matrix that starts at `at`. */
  weight(pair: number, matrices: Float64Array, at: number): number {
    let sum = 0;
    for (let k = 0; k < 6; k++) sum += this.factors[6 * pair + k] * matrices[at + k];
    return sum;
  }

  /** Selling's step, for a pair whose weight is negative. Steps are remembered, since few superbases occur. */
  flipped(pair: number): Superbase {
    if (!this.flips[pair]) {
      const [first, second, ...others] = this.orders[pair];
      const share = others.length === 1 ? 2 : 1;
      const vectors = [times(first, -1), second, ...others.map((other) => plus(other, first, share))];
      const key = vectors.map(String).sort().join(' ');
      this.flips[pair] = this.family.get(key) ?? new Superbase(vectors, this.family);
      this.family.set(key, this.flips[pair]);
    }
    return this.flips[pair];
  }
}

/** The weight below which a pair of the line at `at` is taken to have none. */
export function negligibleWeight(line: Float64Array, at: number): number {
  return ROUNDING * (line[at] + line[at + 1] + line[at + 2]);
}

/**
 * Cuts a range of α into the intervals on which one superbase decomposes D(α) = D₀ + α D′ (algorithm 2), where
 * `line` holds D₀ and then D′ from `at`. Any superbase will do as a `guess`; a neighbour's is quickest.
 */
export function sellingIntervals(
  line: Float64Array,
  at: number,
  { low, high }: { low: number; high: number },
  guess: Superbase,
  found: (superbase: Superbase, end: number) => void,
): void {
  const tolerance = negligibleWeight(line, at);
  for (let superbase = guess, alpha = low; ;) {
    let end = high;
    let next = -1;
    for (let pair = 0; pair < superbase.pairs && end >= alpha; pair++) {
      const start = superbase.weight(pair, line, at);
      const slope = superbase.weight(pair, line, at + 6);
      if (start + end * slope >= -tolerance && start + alpha * slope >= -tolerance) continue;
      end = start + alpha * slope <= tolerance ? -Infinity : -start / slope;
      next = pair;
    }
    if (end >= alpha) {
      found(superbase, end);
      alpha = end;
    }
    if (next < 0) return;
    superbase = superbase.flipped(next);
  }
}
