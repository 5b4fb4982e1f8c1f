/** Complex values along one marching surface, as real and imaginary parts in turn. NaN marks a gap. */
import { InputError } from '../../../data/errors';
import type { Point } from '../../../data/grid';
import type { Complex } from '../../../numerics/complex';
import { complex } from '../../../numerics/complex';
import { positionText } from '../../space';

/** Ripples that turn the slowness by more than this share of it are taken for instability. */
export const MOST_RIPPLE = 0.003;

export function entry(line: Float64Array, i: number): Complex {
  return complex(line[2 * i], line[2 * i + 1]);
}

export function lineOf(count: number, valueAt: (i: number) => Complex): Float64Array {
  const line = new Float64Array(2 * count);
  for (let i = 0; i < count; i++) {
    const { re, im } = valueAt(i);
    line[2 * i] = re;
    line[2 * i + 1] = im;
  }
  return line;
}

/** Differences from the three nearest points: centred, and one-sided at an end. No boundary condition is imposed. */
export function lateralDerivative(line: Float64Array, spacing: number): Float64Array {
  return line.map((value, at) => {
    const before = at >= 2 ? line[at - 2] : NaN;
    const after = at + 2 < line.length ? line[at + 2] : NaN;
    if (Number.isNaN(value)) return NaN;
    if (Number.isNaN(before)) return (4 * after - 3 * value - line[at + 4]) / (2 * spacing);
    if (Number.isNaN(after)) return (3 * value - 4 * before + line[at - 4]) / (2 * spacing);
    return (after - before) / (2 * spacing);
  });
}

/** The height of a ripple four points long, the one that grows fastest, from the fourth difference at a point. */
export function rippleAt(line: Float64Array, i: number): number {
  if (i < 2 || 2 * i + 4 >= line.length) return 0;
  const fourth = (at: number): number =>
    line[at - 4] + line[at + 4] - 4 * (line[at - 2] + line[at + 2]) + 6 * line[at];
  return Math.hypot(fourth(2 * i), fourth(2 * i + 1)) / 4;
}

export function instability(place: Point, remedy: string): InputError {
  return new InputError(
    `The march became unstable at ${positionText(place)}. The problem is ill-posed: ripples along a marching surface ` +
      `grow, the faster the shorter they are, so finer sampling makes it worse. ${remedy}`,
  );
}
