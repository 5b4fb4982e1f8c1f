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

/** A line of the grid has four entries in a table: its offset's square, its offset, its aside, and 1 / step. */
const LINE = 4;

/** Whether a second difference may use the far node: each is given by its τ and its r². */
function isBehind(far: number, farSquared: number, near: number, nearSquared: number): boolean {
  return far > 0 && far < 2 * near && far * far * farSquared <= near * near * nearSquared;
}

class Front {
  /** τ at an accepted node, and minus the slowness at any other. */
  readonly factor: Float64Array;
  readonly stencils: Uint8Array;
  readonly band: NodeHeap;
  /** The lines of z, x and y, with two spare at each end. They share one array, since each array costs its own checks. */
  private readonly lines: Float64Array;
  private readonly nz: number = 0;
  private readonly nx: number = 0;
  private readonly ny: number = 0;

  constructor(
    slowness: Float64Array,
    bearings: Bearing[],
    private readonly sourceSlowness: number,
    private readonly secondOrder: boolean,
  ) {
    [this.nz, this.nx, this.ny] = bearings.map(({ count }) => count);
    const entries = bearings.flatMap(({ offsets, asides, perStep }) =>
      [...offsets].flatMap((offset, i) => [offset * offset, offset, asides[i], perStep]),
    );
    const spare = new Array<number>(2 * LINE).fill(0);
    this.lines = Float64Array.from([...spare, ...entries, ...spare]);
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
    const { nx, ny, nz, lines, factor, band } = this;
    const time = band.earliest;
    const node = band.pop();
    const trace = (node / nz) | 0;
    const iz = node - trace * nz;
    const iy = ny > 1 ? (trace / nx) | 0 : 0;
    const ix = trace - iy * nx;
    const range = Math.sqrt(
      lines[LINE * (2 + nz + ix)] + lines[LINE * (2 + nz + nx + iy)] + lines[LINE * (2 + iz)],
    );
    if (range > 0) factor[node] = time / range;
    else factor[node] = this.sourceSlowness;
    if (iz > 0 && factor[node - 1] < 0) this.update(node - 1, ix, iy, iz - 1);
    if (iz < nz - 1 && factor[node + 1] < 0) this.update(node + 1, ix, iy, iz + 1);
    if (ix > 0 && factor[node - nz] < 0) this.update(node - nz, ix - 1, iy, iz);
    if (ix < nx - 1 && factor[node + nz] < 0) this.update(node + nz, ix + 1, iy, iz);
    if (iy > 0 && factor[node - nx * nz] < 0) this.update(node - nx * nz, ix, iy - 1, iz);
    if (iy < ny - 1 && factor[node + nx * nz] < 0) this.update(node + nx * nz, ix, iy + 1, iz);
    return node;
  }

  /** Turns the factors into times, in place. */
  finish(): Float64Array {
    const { nx, ny, nz, lines, factor } = this;
    for (let iy = 0, node = 0; iy < ny; iy++) {
      for (let ix = 0; ix < nx; ix++) {
        const across = lines[LINE * (2 + nz + ix)] + lines[LINE * (2 + nz + nx + iy)];
        for (let iz = 0; iz < nz; iz++, node++) {
          factor[node] =
            factor[node] < 0 ? Infinity : factor[node] * Math.sqrt(across + lines[LINE * (2 + iz)]);
        }
      }
    }
    return factor;
  }

  /** Of two accepted neighbours on the lines beside `j`, whether the one before is the earlier. */
  private isEarlierBefore(node: number, stride: number, j: number, across: number): boolean {
    const { factor, lines } = this;
    const before = factor[node - stride] ** 2 * (across + lines[j - LINE]);
    return before < factor[node + stride] ** 2 * (across + lines[j + LINE]);
  }

  /** Along each axis r ∂T is a τ − b, and their squares sum to r² s². An axis that is not upwind is dropped. */
  private update(node: number, ix: number, iy: number, iz: number): void {
    const { nx, ny, nz, lines, factor, secondOrder } = this;
    const s = -factor[node];
    if (s === Infinity) return;
    const jz = LINE * (2 + iz),
      jx = LINE * (2 + nz + ix),
      jy = LINE * (2 + nz + nx + iy);
    const squared = lines[jx] + lines[jy] + lines[jz];
    // Each axis's a and b, and the signed length in nodes of its upwind difference, or 0 where there is none.
    let lx = 0,
      ly = 0,
      lz = 0,
      ax = 0,
      ay = 0,
      az = 0,
      bx = 0,
      by = 0,
      bz = 0;
    // The axes are written out: a loop or a call for each makes the march a tenth slower.
    let before = iz > 0 ? factor[node - 1] : -1;
    let after = iz < nz - 1 ? factor[node + 1] : -1;
    if (before > 0 || after > 0) {
      const across = squared - lines[jz];
      lz = after < 0 || (before > 0 && this.isEarlierBefore(node, 1, jz, across)) ? -1 : 1;
      const near = lz < 0 ? before : after;
      const far = secondOrder && (lz < 0 ? iz > 1 : iz < nz - 2) ? factor[node + 2 * lz] : -1;
      const wide = isBehind(far, across + lines[jz + 2 * LINE * lz], near, across + lines[jz + LINE * lz]);
      az = (wide ? 1.5 : 1) * squared * lines[jz + 3] - lz * lines[jz + 1];
      bz = squared * lines[jz + 3] * (wide ? 2 * near - 0.5 * far : near);
      if (wide) lz *= 2;
    }
    before = ix > 0 ? factor[node - nz] : -1;
    after = ix < nx - 1 ? factor[node + nz] : -1;
    if (before > 0 || after > 0) {
      const across = squared - lines[jx];
      lx = after < 0 || (before > 0 && this.isEarlierBefore(node, nz, jx, across)) ? -1 : 1;
      const near = lx < 0 ? before : after;
      const far = secondOrder && (lx < 0 ? ix > 1 : ix < nx - 2) ? factor[node + 2 * lx * nz] : -1;
      const wide = isBehind(far, across + lines[jx + 2 * LINE * lx], near, across + lines[jx + LINE * lx]);
      ax = (wide ? 1.5 : 1) * squared * lines[jx + 3] - lx * lines[jx + 1];
      bx = squared * lines[jx + 3] * (wide ? 2 * near - 0.5 * far : near);
      if (wide) lx *= 2;
    }
    before = iy > 0 ? factor[node - nx * nz] : -1;
    after = iy < ny - 1 ? factor[node + nx * nz] : -1;
    if (before > 0 || after > 0) {
      const across = squared - lines[jy];
      ly = after < 0 || (before > 0 && this.isEarlierBefore(node, nx * nz, jy, across)) ? -1 : 1;
      const near = ly < 0 ? before : after;
      const far = secondOrder && (ly < 0 ? iy > 1 : iy < ny - 2) ? factor[node + 2 * ly * nx * nz] : -1;
      const wide = isBehind(far, across + lines[jy + 2 * LINE * ly], near, across + lines[jy + LINE * ly]);
      ay = (wide ? 1.5 : 1) * squared * lines[jy + 3] - ly * lines[jy + 1];
      by = squared * lines[jy + 3] * (wide ? 2 * near - 0.5 * far : near);
      if (wide) ly *= 2;
    }
    while (lx | ly | lz) {
      const aside = (lx ? 0 : lines[jx + 2]) + (ly ? 0 : lines[jy + 2]) + (lz ? 0 : lines[jz + 2]);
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
