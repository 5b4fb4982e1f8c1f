/**
 * The derivative of a march's times at its receivers by the logarithm of slowness (Treister and Haber, 2017,
 * equations 2.18 and 2.19). In the order of acceptance the system is triangular, so one sweep applies it or
 * its transpose. Rows are rebuilt as they are needed, from 72 bits a node: τ, the order and the stencil.
 *
 * The paper's matrix is that of τ: here it is multiplied by distance, and the starting nodes have rows too.
 */
import type { Arrivals, Bearing } from './fast-marching';
import { bearingsOf, STARTING } from './fast-marching';
import type { Position, Weights } from './space';
import { separation, weightedSum } from './space';
import { timedCorners } from './table';

/** The coefficient a of a node's own τ in r ∂T, for a difference of a signed length and r² = `squared`. */
function ownShare({ perStep, offsets }: Bearing, i: number, length: number, squared: number): number {
  return (length & 1 ? 1 : 1.5) * squared * perStep - (length > 0 ? offsets[i] : -offsets[i]);
}

/** The signed lengths of the differences along z, x and y, for each stencil. */
const LENGTHS = Int8Array.from({ length: 3 * 125 }, (_, i) => (Math.floor(i / 3 / 5 ** (i % 3)) % 5) - 2);

export class Sensitivity {
  private readonly bearings: Bearing[];
  private readonly factor: Float32Array | Float64Array;
  private readonly stencils: Uint8Array;
  /** Only the nodes that some receiver depends on. */
  private readonly sequence: Int32Array;
  private readonly receivers: Weights[];
  /** For each starting node, δτ in terms of δ ln s. */
  private readonly starts = new Map<number, Weights>();
  /** The row in hand: δτ = own × δ ln s + Σ weights × δτ at the parents. */
  private own = 0;
  private readonly parents = new Int32Array(6);
  private readonly weights = new Float64Array(6);

  /** Double precision takes 104 bits a node, and is exact to rounding. */
  constructor(
    arrivals: Arrivals,
    slowness: Float64Array,
    receivers: Position[],
    precision: 'f32' | 'f64' = 'f32',
  ) {
    const { start, source, times, sequence } = arrivals;
    this.bearings = bearingsOf(arrivals);
    this.stencils = arrivals.stencils;
    this.factor = new (precision === 'f32' ? Float32Array : Float64Array)(times.length);
    const [z, x, y] = this.bearings;
    for (let iy = 0, node = 0; iy < y.count; iy++) {
      for (let ix = 0; ix < x.count; ix++) {
        for (let iz = 0; iz < z.count; iz++, node++) {
          const range = Math.sqrt(x.offsets[ix] ** 2 + y.offsets[iy] ** 2 + z.offsets[iz] ** 2);
          this.factor[node] = range > 0 ? times[node] / range : slowness[node];
        }
      }
    }
    const atSource = start.nodes.map((node, i) => (start.weights[i] * slowness[node]) / 2);
    for (const node of start.nodes) {
      this.starts.set(node, { nodes: [...start.nodes, node], weights: [...atSource, slowness[node] / 2] });
    }
    this.receivers = receivers.map((receiver) => {
      const { nodes, weights } = timedCorners(arrivals, receiver);
      const range = separation(receiver, source);
      return { nodes, weights: weights.map((weight) => weight * range) };
    });
    const needed = new Uint8Array(times.length);
    for (const { nodes } of this.receivers) for (const node of nodes) needed[node] = 1;
    for (let i = sequence.length - 1; i >= 0; i--) {
      if (!needed[sequence[i]] || this.stencils[sequence[i]] === STARTING) continue;
      for (let k = this.row(sequence[i]) - 1; k >= 0; k--) needed[this.parents[k]] = 1;
    }
    this.sequence = sequence.filter((node) => needed[node] && this.stencils[node] !== STARTING);
  }

  /** The change of each receiver's time for a change of ln s at the nodes. `work` is as long, and is overwritten. */
  forward(change: Float64Array, work: Float64Array): number[] {
    const { sequence, parents, weights } = this;
    for (const [node, row] of this.starts) work[node] = weightedSum(row, change);
    for (let i = 0; i < sequence.length; i++) {
      const node = sequence[i];
      const count = this.row(node);
      let sum = this.own * change[node];
      for (let k = 0; k < count; k++) sum += weights[k] * work[parents[k]];
      work[node] = sum;
    }
    return this.receivers.map((corners) => weightedSum(corners, work));
  }

  /** Adds the transpose, applied to a value at each receiver, to `sum`. */
  addAdjoint(values: ArrayLike<number>, sum: Float64Array, work: Float64Array): void {
    const { sequence, parents, weights } = this;
    const spread = ({ nodes, weights: shares }: Weights, value: number, into: Float64Array): void =>
      nodes.forEach((node, i) => (into[node] += shares[i] * value));
    work.fill(0);
    this.receivers.forEach((corners, r) => spread(corners, values[r], work));
    for (let i = sequence.length - 1; i >= 0; i--) {
      const node = sequence[i];
      const value = work[node];
      const count = this.row(node);
      sum[node] += this.own * value;
      for (let k = 0; k < count; k++) work[parents[k]] += weights[k] * value;
    }
    for (const [node, row] of this.starts) spread(row, work[node], sum);
  }

  /** With g = a τ − b along each axis, Σ g² is a constant times s². Returns the number of parents. */
  private row(node: number): number {
    const { bearings, factor, parents, weights } = this;
    const trace = (node / bearings[0].count) | 0;
    const iz = node - trace * bearings[0].count;
    const iy = (trace / bearings[1].count) | 0;
    const ix = trace - iy * bearings[1].count;
    const squared =
      bearings[0].offsets[iz] ** 2 + bearings[1].offsets[ix] ** 2 + bearings[2].offsets[iy] ** 2;
    let count = 0;
    let energy = 0;
    let pivot = 0;
    for (let k = 0; k < 3; k++) {
      const length = LENGTHS[3 * this.stencils[node] + k];
      if (length === 0) continue;
      const axis = bearings[k];
      const reach = squared * axis.perStep;
      const a = ownShare(axis, k === 0 ? iz : k === 1 ? ix : iy, length, squared);
      const far = node + length * axis.stride;
      const near = length & 1 ? far : node + (length >> 1) * axis.stride;
      const g = a * factor[node] - reach * (length & 1 ? factor[far] : 2 * factor[near] - 0.5 * factor[far]);
      energy += g * g;
      pivot += g * a;
      parents[count] = near;
      weights[count++] = (length & 1 ? 1 : 2) * g * reach;
      if (length & 1) continue;
      parents[count] = far;
      weights[count++] = -0.5 * g * reach;
    }
    const inverse = 1 / pivot;
    for (let k = 0; k < count; k++) weights[k] *= inverse;
    this.own = energy * inverse;
    return count;
  }
}
