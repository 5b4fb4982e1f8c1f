/**
 * The P slowness surface of transversely isotropic rock, as the intersection or union of the ellipses
 * (1 − α) p_r² + α p_z² = μ(α) (Desquilbet, Métivier and Mirebeau, 2022, theorem 1.3 and corollary 1.4).
 */
import type { Triple } from '../vectors';
import { inner, plus, times } from '../vectors';

/** Stiffnesses over density, in m²/s². */
export interface Stiffness {
  c11: number;
  c13: number;
  c33: number;
  c44: number;
}

export interface Thomsen {
  vp: number;
  vs: number;
  epsilon: number;
  delta: number;
}

/** c13 is NaN where δ is too low for any rock. */
export function stiffnessOf({ vp, vs, epsilon, delta }: Thomsen): Stiffness {
  const c33 = vp * vp;
  const c44 = vs * vs;
  const c13 = Math.sqrt((c33 - c44) * (c33 * (1 + 2 * delta) - c44)) - c44;
  return { c11: c33 * (1 + 2 * epsilon), c13, c33, c44 };
}

/**
 * The condition of equation 8 that a stiffness breaks, if any. Fluids and the acoustic approximation lie on the
 * edge of that set, and pass. So does c13 + c44 < 0, whose sign P times do not see (remark 2.9).
 */
export function inadmissibility({ c11, c13, c33, c44 }: Stiffness): string | undefined {
  if (!(c44 >= 0)) return 'c44 ≥ 0';
  if (!(c33 > c44)) return 'c33 > c44';
  if (!(c11 > c44)) return 'c11 > c44';
  if (!(Math.abs(c13 + c44) > 0)) return '(c13 + c44)² > 0';
  if (!((Math.abs(c13 + c44) - c44) ** 2 <= c11 * c33 * (1 + 1e-6))) return 'c13² ≤ c11 c33';
  return undefined;
}

/** A range of α narrower than this is one ellipse. */
const NARROWEST = 1e-5;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

export interface Objective {
  valueAt(alpha: number): number;
}

/** Where a function with one minimum in an interval has it, by golden section. */
export function goldenSection(objective: Objective, from: number, to: number, tolerance: number): number {
  let low = from;
  let high = to;
  let left = high - GOLDEN * (high - low);
  let right = low + GOLDEN * (high - low);
  let leftValue = objective.valueAt(left);
  let rightValue = objective.valueAt(right);
  while (high - low > tolerance) {
    if (leftValue < rightValue) {
      high = right;
      right = left;
      rightValue = leftValue;
      left = high - GOLDEN * (high - low);
      leftValue = objective.valueAt(left);
    } else {
      low = left;
      left = right;
      leftValue = rightValue;
      right = low + GOLDEN * (high - low);
      rightValue = objective.valueAt(right);
    }
  }
  return leftValue < rightValue ? left : right;
}

/** The family of ellipses of one rock. It can be set again, so that a solver needs only one. */
export class Envelope {
  low = 0.5;
  high = 0.5;
  /** 1 for an intersection (the max case, ε > δ), where the earliest time counts; −1 for a union. */
  sense = 1;
  /** The coefficients a to e of equation 7, and s = 2 det Q + lᵀ adj(Q) l. */
  private a = 0;
  private b = 0;
  private c = 0;
  private d = 0;
  private e = 0;
  private s = 0;
  /** μ, where there is only one ellipse. */
  private single = 0;

  /** `elliptic` keeps the middle ellipse alone (remark 5.1). */
  set({ c11, c13, c33, c44 }: Stiffness, elliptic = false): this {
    const coupling = (c13 + c44) ** 2;
    const across = 1 - c11 / (c11 + c44 + coupling / (c11 - c44));
    const along = c33 / (c33 + c44 + coupling / (c33 - c44));
    this.sense = along >= across ? 1 : -1;
    this.low = Math.min(across, along);
    this.high = Math.max(across, along);
    const a = (this.a = -c11 * c44);
    const b = (this.b = -c33 * c44);
    const c = (this.c = coupling - c44 * c44 - c11 * c33);
    const d = (this.d = c11 + c44);
    const e = (this.e = c33 + c44);
    this.s = 2 * (4 * a * b - c * c + b * d * d - c * d * e + a * e * e);
    this.single = 0;
    if (this.high - this.low < NARROWEST) {
      this.low = this.high = c33 / (c11 + c33);
      this.single = 1 / (c11 + c33);
    } else if (elliptic) this.low = this.high = (across + along) / 2;
    return this;
  }

  /** μ(α). Equation 44 is garbled in print; this is equation 43 with its denominator cleared. */
  size(alpha: number): number {
    if (this.single) return this.single;
    const { a, b, c, d, e, s } = this;
    const rest = 1 - alpha;
    const first = 2 * b * rest - c * alpha;
    const second = 2 * a * alpha - c * rest;
    const form = rest * first + alpha * second;
    const root = Math.sqrt(Math.abs(s * form));
    return ((rest * e - alpha * d) ** 2 + 2 * form) / ((s < 0 ? -root : root) + first * d + second * e);
  }

  /** The time to cover an offset in uniform rock with this symmetry axis, and the slowness on the way (equation 12). */
  travel(offset: Triple, axis: Triple): { time: number; slowness: Triple } {
    const along = inner(offset, axis);
    const radial = plus(offset, axis, -along);
    const across = inner(radial, radial);
    const squared = (alpha: number): number =>
      this.size(alpha) * (across / (1 - alpha) + (along * along) / alpha);
    const alpha = this.best((value) => this.sense * squared(value));
    const time = Math.sqrt(squared(alpha));
    const direction = plus(times(radial, 1 / (1 - alpha)), axis, along / alpha);
    return { time, slowness: times(direction, time && this.size(alpha) / time) };
  }

  /** The group velocity of the plane wave whose normal is `normal` (equations 11 and 12). */
  groupVelocity(normal: Triple, axis: Triple): Triple {
    const along = inner(normal, axis);
    const radial = plus(normal, axis, -along);
    const across = inner(radial, radial);
    const squared = (alpha: number): number =>
      ((1 - alpha) * across + alpha * along * along) / this.size(alpha);
    const alpha = this.best((value) => -this.sense * squared(value));
    const direction = plus(times(radial, 1 - alpha), axis, alpha * along);
    return times(direction, 1 / (this.size(alpha) * Math.sqrt(squared(alpha))));
  }

  private best(valueAt: (alpha: number) => number): number {
    return goldenSection({ valueAt }, this.low, this.high, 1e-7);
  }
}
