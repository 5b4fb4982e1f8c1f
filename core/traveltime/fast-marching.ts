/**
 * Factored fast marching in 2D and 3D (Treister and Haber, 2017, equations 2.15 to 2.17). Time is T = r τ, with r
 * the distance from the source, and |r ∇τ + τ ∇r| = s is solved for τ by upwind differences of second order.
 *
 * The paper's source is on a node. Ours starts from the corners of its cell. Along a grid line that passes
 * within half a cell of it, no neighbour across the line is upwind: there the wave is given its straight-ray
 * direction across the line, which keeps a uniform medium exact.
 */
import { InputError } from '../data/errors';
import type { Axis } from '../data/grid';
import { coordinates } from '../data/grid';
import { formatNumber } from '../data/quantities';
import { NodeHeap } from './heap';
import type { Position, SlownessModel, Weights } from './space';
import { cornersOf, crossAxis, nodePosition, separation, spaceOf, weightedSum } from './space';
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
  /** τ, the mean slowness from the source. */
  factor: Float64Array;
  /** Each node's place in the order of acceptance, or UNREACHED. */
  rank: Int32Array;
  /** For z, x and y, from the lowest, a digit in base 5: 2 plus the offset of the farthest node differenced. */
  stencils: Uint8Array;
  /** The corners of the source's cell, and their shares in its slowness. */
  start: Weights;
}

export const UNREACHED = 2 ** 31 - 1;
/** The stencil of a node that the march starts from. */
export const STARTING = 255;
const NO_STENCIL = 2 + 5 * 2 + 25 * 2;

/** One axis as a source sees it. */
export interface Bearing {
  count: number;
  stride: number;
  perStep: number;
  /** What its digit counts in a stencil. */
  digit: number;
  /** Each node's coordinate less the source's. */
  offsets: Float64Array;
  /** The squares of the offsets under half a cell, and otherwise 0. */
  asides: Float64Array;
}

/** The z, x and y axes. */
export function bearingsOf(table: Omit<TimeTable, 'times'>): Bearing[] {
  const bearing = (axis: Axis, from: number, stride: number, digit: number): Bearing => {
    const offsets = Float64Array.from(coordinates(axis), (value) => value - from);
    const asides = offsets.map((offset) => (Math.abs(offset) < 0.500001 * axis.step ? offset * offset : 0));
    return { count: axis.count, stride, perStep: 1 / axis.step, digit, offsets, asides };
  };
  const { x, y, z, source } = table;
  return [
    bearing(z, source.z, 1, 1),
    bearing(x, source.x, z.count, 5),
    bearing(crossAxis(table), y ? (source.y ?? 0) : 0, z.count * x.count, 25),
  ];
}

class Front {
  readonly factor: Float64Array;
  readonly rank: Int32Array;
  readonly stencils: Uint8Array;
  readonly band: NodeHeap;
  private readonly z: Bearing;
  private readonly x: Bearing;
  private readonly y: Bearing;
  /** For each upwind axis of the node in hand, whose derivative of T is a τ − b: a, b, aside and stencil step. */
  private readonly terms = new Float64Array(12);

  constructor(
    private readonly slowness: Float64Array,
    bearings: Bearing[],
    private readonly secondOrder: boolean,
  ) {
    [this.z, this.x, this.y] = bearings;
    this.factor = new Float64Array(slowness.length);
    this.rank = new Int32Array(slowness.length).fill(UNREACHED);
    this.stencils = new Uint8Array(slowness.length);
    this.band = new NodeHeap(slowness.length);
  }

  accept(node: number, place: number): void {
    const { x, y, z, rank } = this;
    rank[node] = place;
    const trace = (node / z.count) | 0;
    const iz = node - trace * z.count;
    const iy = (trace / x.count) | 0;
    const ix = trace - iy * x.count;
    if (iz > 0 && rank[node - 1] === UNREACHED) this.update(node - 1, ix, iy, iz - 1);
    if (iz < z.count - 1 && rank[node + 1] === UNREACHED) this.update(node + 1, ix, iy, iz + 1);
    if (ix > 0 && rank[node - x.stride] === UNREACHED) this.update(node - x.stride, ix - 1, iy, iz);
    if (ix < x.count - 1 && rank[node + x.stride] === UNREACHED) this.update(node + x.stride, ix + 1, iy, iz);
    if (iy > 0 && rank[node - y.stride] === UNREACHED) this.update(node - y.stride, ix, iy - 1, iz);
    if (iy < y.count - 1 && rank[node + y.stride] === UNREACHED) this.update(node + y.stride, ix, iy + 1, iz);
  }

  private update(node: number, ix: number, iy: number, iz: number): void {
    const { x, y, z, terms, rank, factor } = this;
    const s = this.slowness[node];
    if (s === Infinity || this.stencils[node] === STARTING) return;
    const squared = x.offsets[ix] ** 2 + y.offsets[iy] ** 2 + z.offsets[iz] ** 2;
    const range = Math.sqrt(squared);
    let aside = 0;
    let used = 0;
    for (let k = y.count > 1 ? 2 : 1; k >= 0; k--) {
      const axis = k === 0 ? z : k === 1 ? x : y;
      const i = k === 0 ? iz : k === 1 ? ix : iy;
      const before = i > 0 ? rank[node - axis.stride] : UNREACHED;
      const after = i < axis.count - 1 ? rank[node + axis.stride] : UNREACHED;
      const side = before < after ? -1 : 1;
      // Every term is multiplied by r, which spares a division.
      const reach = squared * axis.perStep;
      const a = reach - side * axis.offsets[i];
      if (before === after || a <= 0) {
        aside += axis.asides[i];
        continue;
      }
      const near = node + side * axis.stride;
      const far = near + side * axis.stride;
      const inside = i + 2 * side >= 0 && i + 2 * side < axis.count;
      const wide = this.secondOrder && inside && rank[far] < rank[near] && factor[far] < 2 * factor[near];
      terms[used] = wide ? a + 0.5 * reach : a;
      terms[used + 1] = reach * (wide ? 2 * factor[near] - 0.5 * factor[far] : factor[near]);
      terms[used + 2] = axis.asides[i];
      terms[used + 3] = axis.digit * (wide ? 2 * side : side);
      used += 4;
    }
    while (used > 0) {
      let aa = 0;
      let ab = 0;
      let bb = 0;
      let stencil = NO_STENCIL;
      let latest = 0;
      for (let k = 0; k < used; k += 4) {
        aa += terms[k] * terms[k];
        ab += terms[k] * terms[k + 1];
        stencil += terms[k + 3];
        if (terms[k + 1] * terms[latest] > terms[latest + 1] * terms[k]) latest = k;
        // Lagrange's identity, which does not cancel as ab² − aa bb would.
        for (let j = 0; j < k; j += 4) bb += (terms[k] * terms[j + 1] - terms[j] * terms[k + 1]) ** 2;
      }
      const root = (ab + Math.sqrt(aa * s * s * (squared - aside) - bb)) / aa;
      if (root * terms[latest] >= terms[latest + 1]) {
        factor[node] = root;
        this.stencils[node] = stencil;
        this.band.set(node, range * root);
        return;
      }
      aside += terms[latest + 2];
      used -= 4;
      for (let k = 0; k < 4; k++) terms[latest + k] = terms[used + k];
    }
  }
}

/** First arrivals at every node that the source is joined to through finite slowness. */
export function fastMarch(model: SlownessModel, source: Position, options: MarchOptions = {}): Arrivals {
  const { order = 2, until = Infinity } = options;
  const { slowness } = model;
  const start = cornersOf(model, source, (node) => slowness[node] < Infinity);
  if (!start.nodes.length) {
    throw new InputError(
      `The source at x = ${formatNumber(source.x)} m, z = ${formatNumber(source.z)} m is in the air. Lower it into the ground.`,
    );
  }
  const space = { ...spaceOf(model), source };
  const front = new Front(slowness, bearingsOf(space), order === 2);
  const { band, factor, rank, stencils } = front;
  for (const node of start.nodes) {
    factor[node] = (weightedSum(start, slowness) + slowness[node]) / 2;
    stencils[node] = STARTING;
    band.set(node, factor[node] * separation(nodePosition(model, node), source));
  }
  const times = new Float64Array(slowness.length).fill(Infinity);
  for (let place = 0; band.size > 0 && band.earliest <= until; place++) {
    const time = band.earliest;
    const node = band.pop();
    times[node] = time;
    front.accept(node, place);
  }
  return { ...space, times, factor, rank, stencils, start };
}
