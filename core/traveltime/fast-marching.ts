/**
 * Factored fast marching in 2D and 3D (Treister and Haber, 2017, equations 2.15 to 2.17). Time is T = r τ, with r
 * the distance from the source, and |r ∇τ + τ ∇r| = s is solved for τ by upwind differences of second order.
 *
 * The paper's source is on a node. Ours starts from the corners of its cell. Along a grid line that passes
 * within half a cell of it, no neighbour across the line is upwind: there the wave is given its straight-ray
 * direction across the line, which keeps a uniform medium exact.
 */
import type { Axis } from '../data/grid';
import { coordinates } from '../data/grid';
import { NodeHeap } from './heap';
import type { Position, SlownessModel, Weights } from './space';
import { crossAxis, nodePosition, separation, sourceCorners, spaceOf, weightedSum } from './space';
import type { TimeTable } from './table';

export interface MarchOptions {
  /** Of the differences; by default 2. */
  order?: 1 | 2;
  /** Nodes later than this many seconds are left infinite. */
  until?: number;
}

/** A table, with the record of the march that its derivative needs. */
export interface Arrivals extends TimeTable {
  times: Float64Array;
  /** The nodes in the order of acceptance. */
  sequence: Int32Array;
  /** For z, x and y, from the lowest, a digit in base 5: 2 plus the offset of the farthest node differenced. */
  stencils: Uint8Array;
  /** The corners of the source's cell, and their shares in its slowness. */
  start: Weights;
}

/** The stencil of a node that the march starts from. */
export const STARTING = 255;
const NO_STENCIL = 2 + 5 * 2 + 25 * 2;

/** One axis as a source sees it. */
export interface Bearing {
  count: number;
  stride: number;
  perStep: number;
  /** Each node's coordinate less the source's. */
  offsets: Float64Array;
  /** The squares of the offsets under half a cell, and otherwise 0. */
  asides: Float64Array;
}

/** The z, x and y axes. */
export function bearingsOf(table: Omit<TimeTable, 'times'>): Bearing[] {
  const bearing = (axis: Axis, from: number, stride: number): Bearing => {
    const offsets = Float64Array.from(coordinates(axis), (value) => value - from);
    const asides = offsets.map((offset) => (Math.abs(offset) < 0.500001 * axis.step ? offset * offset : 0));
    return { count: axis.count, stride, perStep: 1 / axis.step, offsets, asides };
  };
  const { x, y, z, source } = table;
  return [
    bearing(z, source.z, 1),
    bearing(x, source.x, z.count),
    bearing(crossAxis(table), y ? (source.y ?? 0) : 0, z.count * x.count),
  ];
}

/** The coefficient a of a node's own τ in r ∂T, for a difference of a signed length and r² = `squared`. */
export function ownShare({ perStep, offsets }: Bearing, i: number, length: number, squared: number): number {
  return (length & 1 ? 1 : 1.5) * squared * perStep - (length > 0 ? offsets[i] : -offsets[i]);
}

class Front {
  /** τ at an accepted node, and minus the slowness at any other: cache misses are most of a march's time. */
  readonly factor: Float64Array;
  readonly stencils: Uint8Array;
  readonly band: NodeHeap;
  private readonly z: Bearing;
  private readonly x: Bearing;
  private readonly y: Bearing;
  private readonly terms = new Float64Array(3);

  constructor(
    slowness: Float64Array,
    bearings: Bearing[],
    private readonly sourceSlowness: number,
    private readonly secondOrder: boolean,
  ) {
    [this.z, this.x, this.y] = bearings;
    this.factor = new Float64Array(slowness.length);
    for (let node = 0; node < slowness.length; node++) this.factor[node] = -slowness[node];
    this.stencils = new Uint8Array(slowness.length);
    this.band = new NodeHeap(slowness.length);
  }

  /** Gives a node a time that no neighbour will change. */
  fix(node: number, time: number): void {
    this.factor[node] = -Infinity;
    this.stencils[node] = STARTING;
    this.band.set(node, time);
  }

  /** Accepts the earliest node of the band, and returns it. */
  advance(): number {
    const { x, y, z, factor, band } = this;
    const time = band.earliest;
    const node = band.pop();
    const trace = (node / z.count) | 0;
    const iz = node - trace * z.count;
    const iy = y.count > 1 ? (trace / x.count) | 0 : 0;
    const ix = trace - iy * x.count;
    const range = Math.sqrt(x.offsets[ix] ** 2 + y.offsets[iy] ** 2 + z.offsets[iz] ** 2);
    if (range > 0) factor[node] = time / range;
    else factor[node] = this.sourceSlowness;
    if (iz > 0 && factor[node - 1] < 0) this.update(node - 1, ix, iy, iz - 1);
    if (iz < z.count - 1 && factor[node + 1] < 0) this.update(node + 1, ix, iy, iz + 1);
    if (ix > 0 && factor[node - x.stride] < 0) this.update(node - x.stride, ix - 1, iy, iz);
    if (ix < x.count - 1 && factor[node + x.stride] < 0) this.update(node + x.stride, ix + 1, iy, iz);
    if (iy > 0 && factor[node - y.stride] < 0) this.update(node - y.stride, ix, iy - 1, iz);
    if (iy < y.count - 1 && factor[node + y.stride] < 0) this.update(node + y.stride, ix, iy + 1, iz);
    return node;
  }

  /** Turns the factors into times, in place. */
  finish(): Float64Array {
    const { x, y, z, factor } = this;
    for (let iy = 0, node = 0; iy < y.count; iy++) {
      for (let ix = 0; ix < x.count; ix++) {
        const across = x.offsets[ix] ** 2 + y.offsets[iy] ** 2;
        for (let iz = 0; iz < z.count; iz++, node++) {
          factor[node] = factor[node] < 0 ? Infinity : factor[node] * Math.sqrt(across + z.offsets[iz] ** 2);
        }
      }
    }
    return factor;
  }

  /**
   * The signed length in nodes of the upwind difference along an axis, or 0 where there is none. It reads r² from
   * `terms` and leaves a and b there, since numbers that pass between functions are boxed.
   */
  private upwind(node: number, bearing: Bearing, i: number): number {
    const { factor, terms } = this;
    const { stride, count, offsets } = bearing;
    const before = i > 0 ? factor[node - stride] : -1;
    const after = i < count - 1 ? factor[node + stride] : -1;
    if (before < 0 && after < 0) return (terms[1] = terms[2] = 0);
    const squared = terms[0];
    const across = squared - offsets[i] ** 2;
    let side = after < 0 ? -1 : 1;
    if (before > 0 && after > 0) {
      side =
        before ** 2 * (across + offsets[i - 1] ** 2) < after ** 2 * (across + offsets[i + 1] ** 2) ? -1 : 1;
    }
    const near = side < 0 ? before : after;
    const end = i + 2 * side;
    const far = this.secondOrder && end >= 0 && end < count ? factor[node + 2 * side * stride] : -1;
    const wide =
      far > 0 &&
      far < 2 * near &&
      far ** 2 * (across + offsets[end] ** 2) <= near ** 2 * (across + offsets[i + side] ** 2);
    const length = wide ? 2 * side : side;
    terms[1] = ownShare(bearing, i, length, squared);
    terms[2] = squared * bearing.perStep * (wide ? 2 * near - 0.5 * far : near);
    return length;
  }

  /** Along each axis r ∂T is a τ − b, and their squares sum to r² s². An axis that is not upwind is dropped. */
  private update(node: number, ix: number, iy: number, iz: number): void {
    const { x, y, z, terms } = this;
    const s = -this.factor[node];
    if (s === Infinity) return;
    const squared = (terms[0] = x.offsets[ix] ** 2 + y.offsets[iy] ** 2 + z.offsets[iz] ** 2);
    let lx = this.upwind(node, x, ix);
    let ax = terms[1];
    let bx = terms[2];
    let lz = this.upwind(node, z, iz);
    let az = terms[1];
    let bz = terms[2];
    let ly = y.count > 1 ? this.upwind(node, y, iy) : 0;
    let ay = ly === 0 ? 0 : terms[1];
    let by = ly === 0 ? 0 : terms[2];
    while (lx | ly | lz) {
      const aside = (lx ? 0 : x.asides[ix]) + (ly ? 0 : y.asides[iy]) + (lz ? 0 : z.asides[iz]);
      const norm = ax * ax + ay * ay + az * az;
      // Lagrange's identity keeps the discriminant from cancelling.
      const skew = (ax * by - ay * bx) ** 2 + (ay * bz - az * by) ** 2 + (az * bx - ax * bz) ** 2;
      const root =
        (ax * bx + ay * by + az * bz + Math.sqrt(norm * s * s * (squared - aside) - skew)) * (1 / norm);
      if (ax * root >= bx && ay * root >= by && az * root >= bz) {
        this.stencils[node] = NO_STENCIL + lz + 5 * lx + 25 * ly;
        this.band.set(node, Math.sqrt(squared) * root);
        return;
      }
      // The axis that asks for the latest time goes.
      if (lx && bx * ay >= by * ax && bx * az >= bz * ax) ax = bx = lx = 0;
      else if (ly && by * az >= bz * ay) ay = by = ly = 0;
      else if (lz) az = bz = lz = 0;
      else return;
    }
  }
}

/** First arrivals at every node that the source is joined to through finite slowness. */
export function fastMarch(model: SlownessModel, source: Position, options: MarchOptions = {}): Arrivals {
  const { order = 2, until = Infinity } = options;
  const { slowness } = model;
  const start = sourceCorners(model, source);
  const space = { ...spaceOf(model), source };
  const sourceSlowness = weightedSum(start, slowness);
  const front = new Front(slowness, bearingsOf(space), sourceSlowness, order === 2);
  for (const node of start.nodes) {
    front.fix(node, (separation(nodePosition(model, node), source) * (sourceSlowness + slowness[node])) / 2);
  }
  const sequence = new Int32Array(slowness.length);
  let accepted = 0;
  while (front.band.size > 0 && front.band.earliest <= until) sequence[accepted++] = front.advance();
  const { stencils } = front;
  return { ...space, times: front.finish(), sequence: sequence.subarray(0, accepted), stencils, start };
}
