/**
 * The squared Wasserstein distance on a line, ∫ (t − T(t))² f(t) dt, where T carries f onto g in order. Both are
 * constant over each sample, so the integral and its derivative are exact.
 */
import type { Vector } from '../numerics/optimise/vectors';
import { dot } from '../numerics/optimise/vectors';

/** The masses are positive, and each is scaled to a total of 1. The derivative is by `from`, before scaling. */
export function transportCost(from: Vector, to: Vector): { cost: number; derivative: Vector } {
  const [fromTotal, toTotal] = [from, to].map((masses) => masses.reduce((sum, mass) => sum + mass, 0));
  const last = from.length - 1;
  /** Each sample's mean of Kantorovich's potential, whose slope is 2 (t − T(t)). */
  const means = new Float64Array(from.length);
  let [cost, potential, gap] = [0, 0, 0];
  let j = 0;
  let room = to[0] / toTotal;
  for (let i = 0; i <= last; i++) {
    const mass = from[i] / fromTotal;
    for (let left = mass; left > 0;) {
      if (room <= 0 && j < last) room = to[++j] / toTotal;
      const moved = j < last ? Math.min(left, room) : left;
      const width = moved / mass;
      const nextGap = gap + width - (moved * toTotal) / to[j];
      cost += (moved * (gap * gap + gap * nextGap + nextGap * nextGap)) / 3;
      means[i] += width * (potential + (width * (2 * gap + nextGap)) / 3);
      potential += width * (gap + nextGap);
      gap = nextGap;
      left -= moved;
      room -= moved;
    }
  }
  const level = dot(means, from) / fromTotal;
  return { cost, derivative: means.map((mean) => (mean - level) / fromTotal) };
}
