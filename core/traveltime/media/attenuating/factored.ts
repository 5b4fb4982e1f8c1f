/**
 * The elliptic eikonal equation vx² t_x² + vz² t_z² = F by factored sweeps, and linear transport along its rays
 * (Hao, Waheed and Alkhalifah, equations 8 to 16).
 *
 * The paper factors only the time. We write every transported term as κ times a factor too, with the time's own
 * stencil, so that absorption is as accurate beside the source as the phase is.
 */
import { InputError } from '../../../data/errors';
import type { GridShape, Point } from '../../../data/grid';
import { coordinate } from '../../../data/grid';
import { formatNumber } from '../../../data/quantities';
import { NodeHeap } from '../../heap';
import { cornersOf, weightedSum } from '../../space';
import { sweep } from '../../sweeping';

export interface Elliptic extends GridShape {
  /** Velocities at the nodes; NaN in air. */
  vx: ArrayLike<number>;
  vz: ArrayLike<number>;
}

/** A field with its upwind derivatives. */
export interface Term {
  values: Float64Array;
  x: Float64Array;
  z: Float64Array;
}

/** The equation a u_x + b u_z = f at a node, as [a, b, f]. */
export type Transport = (node: number) => [number, number, number];

const MOST_TRANSPORT_PASSES = 50;

/** The differences of one axis: the derivative of κτ at a node is own τ − other τ(neighbour). */
class Differences {
  /** For each node, the direction of travel along the axis, or 0 where no neighbour is upwind. */
  readonly signs: Int8Array;
  /** The derivative of κ. */
  readonly slopes: Float64Array;

  constructor(
    readonly stride: number,
    private readonly step: number,
    private readonly kappa: Float64Array,
    private readonly seeded: Uint8Array,
  ) {
    this.signs = new Int8Array(kappa.length);
    this.slopes = new Float64Array(kappa.length);
  }

  own(node: number, sign = this.signs[node]): number {
    return sign || this.seeded[node] ? this.slopes[node] + (sign * this.kappa[node]) / this.step : 0;
  }

  /** The neighbour's part, given the unfactored values. */
  other(node: number, values: Float64Array, sign = this.signs[node]): number {
    const neighbour = node - sign * this.stride;
    return sign && (sign * this.kappa[node] * values[neighbour]) / (this.step * this.kappa[neighbour]);
  }
}

export class FactoredEikonal {
  private readonly kappa: Float64Array;
  /** Nodes within a cell of the source, which straight rays reach. */
  private readonly seeded: Uint8Array;
  private readonly x: Differences;
  private readonly z: Differences;
  /** The nodes that the last solution reached, earliest first, and its times. */
  private order?: Int32Array;
  private times = new Float64Array(0);

  constructor(
    private readonly medium: Elliptic,
    source: Point,
  ) {
    const { x, z } = medium;
    const corners = cornersOf({ x, z }, source, (node) => medium.vz[node] > 0);
    if (!corners.nodes.length) {
      throw new InputError(
        `The source at x = ${formatNumber(source.x)} m, z = ${formatNumber(source.z)} m is in the air. Lower it into the ground.`,
      );
    }
    const [vx, vz] = [medium.vx, medium.vz].map((velocity) => weightedSum(corners, velocity));
    this.kappa = new Float64Array(x.count * z.count);
    this.seeded = new Uint8Array(x.count * z.count);
    this.x = new Differences(z.count, x.step, this.kappa, this.seeded);
    this.z = new Differences(1, z.step, this.kappa, this.seeded);
    for (let node = 0; node < this.kappa.length; node++) {
      const across = coordinate(x, Math.floor(node / z.count)) - source.x;
      const down = coordinate(z, node % z.count) - source.z;
      const kappa = (this.kappa[node] = Math.sqrt((across / vx) ** 2 + (down / vz) ** 2));
      this.x.slopes[node] = kappa && across / (vx * vx * kappa);
      this.z.slopes[node] = kappa && down / (vz * vz * kappa);
      this.seeded[node] = Number(Math.abs(across) < 1.001 * x.step && Math.abs(down) < 1.001 * z.step);
    }
  }

  /** Solves from scratch, since a larger F must be able to raise the times. */
  solve(right: Float64Array): Term {
    const { medium, kappa, seeded, x, z } = this;
    const [nx, nz] = [medium.x.count, medium.z.count];
    const times = kappa.map((value, node) => {
      if (!seeded[node] || !(medium.vz[node] > 0)) return Infinity;
      return (
        value &&
        (value * Math.sqrt(right[node])) /
          Math.hypot(medium.vx[node] * x.own(node), medium.vz[node] * z.own(node))
      );
    });
    sweep(
      { nx, nz, dx: medium.x.step, dz: medium.z.step },
      times,
      (ix, iz, signX, signZ) => {
        const node = ix * nz + iz;
        if (seeded[node]) return Infinity;
        const vx = signX * medium.vx[node];
        const vz = signZ * medium.vz[node];
        // With the signs taken in, the equation is (a τ − b)² + (c τ − d)² = F, and causal where both are positive.
        const a = vx * x.own(node, signX);
        const c = vz * z.own(node, signZ);
        const b = ix - signX >= 0 && ix - signX < nx && a > 0 ? vx * x.other(node, times, signX) : Infinity;
        const d = iz - signZ >= 0 && iz - signZ < nz && c > 0 ? vz * z.other(node, times, signZ) : Infinity;
        const alongX = b < Infinity ? (b + Math.sqrt(right[node])) / a : Infinity;
        const alongZ = d < Infinity ? (d + Math.sqrt(right[node])) / c : Infinity;
        const square = a * a + c * c;
        const both = (a * b + c * d + Math.sqrt(square * right[node] - (a * d - b * c) ** 2)) / square;
        const causal = a * both >= b && c * both >= d;
        const time = kappa[node] * (causal ? both : Math.min(alongX, alongZ));
        if (time < times[node]) {
          x.signs[node] = causal || alongX <= alongZ ? signX : 0;
          z.signs[node] = causal || alongX > alongZ ? signZ : 0;
        }
        return time;
      },
      1e-12,
    );
    this.times = times;
    this.order = undefined;
    return this.differenced(times);
  }

  /** The solution of a transport equation that is zero at the source, along the rays of the last `solve`. */
  transport(equation: Transport): Term {
    const { kappa, x, z } = this;
    const values = new Float64Array(kappa.length);
    this.order ??= this.earliestFirst();
    // One pass nearly does. The rows on either side of a source between nodes lean on each other.
    for (let pass = 0, settled = false; !settled && pass < MOST_TRANSPORT_PASSES; pass++) {
      settled = true;
      for (const node of this.order) {
        const [a, b, f] = equation(node);
        const factor =
          (f + a * x.other(node, values) + b * z.other(node, values)) / (a * x.own(node) + b * z.own(node));
        if (Math.abs(kappa[node] * factor - values[node]) > 1e-9 * kappa[node]) settled = false;
        values[node] = kappa[node] * factor;
      }
    }
    return this.differenced(values);
  }

  private earliestFirst(): Int32Array {
    const heap = new NodeHeap(this.times.length);
    this.times.forEach((time, node) => time > 0 && time < Infinity && heap.set(node, time));
    return new Int32Array(heap.size).map(() => heap.pop());
  }

  private differenced(values: Float64Array): Term {
    const [x, z] = [this.x, this.z].map((axis) =>
      values.map((value, node) => {
        const slope = (axis.own(node) * value) / this.kappa[node] - axis.other(node, values);
        return Number.isFinite(slope) ? slope : 0;
      }),
    );
    return { values, x, z };
  }
}
