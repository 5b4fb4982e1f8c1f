/** Cubic convolution (Catmull-Rom) on a 2D or 3D grid: its slope is continuous, and it is exact for quadratics. */
import type { Axis } from '../../data/grid';
import { clamp, indexAt } from '../../data/grid';
import type { Space } from '../space';
import { crossAxis, nodeCount, nodePosition } from '../space';

export type SmoothField = (x: number, y: number, z: number) => number;

/** The field keeps its slope for this many cells beyond the grid, and is level from there on. */
const REACH = 2;

/** The nodes of one axis that a coordinate takes its value from. */
class Taps {
  readonly weights = Float64Array.of(1, 0, 0, 0);
  /** The weights from `low` to `high` belong to the nodes from `first + low`. */
  first = 0;
  low = 0;
  high = 0;

  constructor(
    private readonly axis: Axis,
    private readonly varies: boolean,
  ) {}

  place(value: number): void {
    if (!this.varies) return;
    const { weights: w, axis } = this;
    const index = clamp(indexAt(axis, value), -REACH, axis.count - 1 + REACH);
    const cell = clamp(Math.floor(index), 0, axis.count - 2);
    const t = axis.count > 2 ? clamp(index - cell, 0, 1) : 0;
    const beyond = index - cell - t;
    w[0] = ((2 - t) * t - 1) * t * 0.5 + beyond * ((2 - 1.5 * t) * t - 0.5);
    w[1] = (1.5 * t - 2.5) * t * t + 1 + beyond * (4.5 * t - 5) * t;
    w[2] = ((2 - 1.5 * t) * t + 0.5) * t + beyond * ((4 - 4.5 * t) * t + 0.5);
    w[3] = (t - 1) * t * t * 0.5 + beyond * (1.5 * t - 1) * t;
    this.first = cell - 1;
    this.low = cell === 0 ? 1 : 0;
    this.high = cell === axis.count - 2 ? 2 : 3;
    if (axis.count === 2) w.set([0, 1 - beyond, beyond, 0]);
    else if (this.low === 1) this.extrapolate(0, 1);
    else if (this.high === 2) this.extrapolate(3, -1);
  }

  /** Replaces a node beyond the grid by the parabola through the three next to it. */
  private extrapolate(ghost: number, inwards: number): void {
    const w = this.weights;
    w[ghost + inwards] += 3 * w[ghost];
    w[ghost + 2 * inwards] -= 3 * w[ghost];
    w[ghost + 3 * inwards] += w[ghost];
  }
}

function variesAlong(values: ArrayLike<number>, count: number, stride: number): boolean {
  for (let node = stride; node < values.length; node++) {
    if (Math.floor(node / stride) % count > 0 && values[node] !== values[node - stride]) return true;
  }
  return false;
}

/** Axes along which the values do not change cost nothing, so layered models are quick. */
export function smoothField(space: Space, values: ArrayLike<number>): SmoothField {
  const [nx, nz] = [space.x.count, space.z.count];
  const taps = (axis: Axis, stride: number): Taps => new Taps(axis, variesAlong(values, axis.count, stride));
  const [across, along, down] = [taps(crossAxis(space), nx * nz), taps(space.x, nz), taps(space.z, 1)];
  return (x, y, z) => {
    across.place(y);
    along.place(x);
    down.place(z);
    let sum = 0;
    for (let j = across.low; j <= across.high; j++) {
      for (let i = along.low; i <= along.high; i++) {
        const trace = ((across.first + j) * nx + along.first + i) * nz + down.first;
        let part = 0;
        for (let k = down.low; k <= down.high; k++) part += down.weights[k] * values[trace + k];
        sum += across.weights[j] * along.weights[i] * part;
      }
    }
    return sum;
  };
}

/** Values of one grid at the nodes of another. */
export function resampled(from: Space, values: ArrayLike<number>, to: Space): Float64Array {
  const valueAt = smoothField(from, values);
  return new Float64Array(nodeCount(to)).map((_, node) => {
    const { x, y = 0, z } = nodePosition(to, node);
    return valueAt(x, y, z);
  });
}
