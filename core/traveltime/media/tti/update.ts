/**
 * The time at one node from its neighbours: the extremum over α of the roots of
 * Σ ρ_i(α) max(0, u − u(q ± e_i))² = μ(α) (Desquilbet, Métivier and Mirebeau, 2022, equations 18 to 23 and 80).
 */
import { crossAxis } from '../../space';
import type { Objective } from './rock';
import { Envelope, goldenSection } from './rock';
import type { Scheme } from './scheme';
import type { Superbase } from './selling';
import { negligibleWeight } from './selling';

/** The time u* in the source's own rock, and its gradient per cell: four numbers a node. Zeros factor nothing. */
export type Factor = Float64Array;

const ALPHA_TOLERANCE = 1e-4;
/** A second difference above this share of the time across its offset marks a kink, and is not used. */
const KINK = 0.5;

export class Update implements Objective {
  private readonly envelope = new Envelope();
  private readonly nx: number;
  private readonly ny: number;
  private readonly nz: number;
  /** The upwind terms of the interval in hand, earliest first: (start + α slope) (u − from)². */
  private readonly from = new Float64Array(6);
  private readonly start = new Float64Array(6);
  private readonly slope = new Float64Array(6);
  private terms = 0;

  /** `ellipses` is the number of samples of α, or 0 for golden section. */
  constructor(
    readonly scheme: Scheme,
    readonly factor: Factor,
    private readonly ellipses: number,
  ) {
    this.nx = scheme.space.x.count;
    this.ny = crossAxis(scheme.space).count;
    this.nz = scheme.space.z.count;
  }

  /** A node's lag u − u*, from the lags of its neighbours, which are infinite where they are not to be used. */
  lag(node: number, lags: Float64Array, secondOrder: boolean): number {
    const { stiffness, first, ends, superbases, elliptic } = this.scheme;
    const at = 4 * node;
    const rock = {
      c11: stiffness[at],
      c13: stiffness[at + 1],
      c33: stiffness[at + 2],
      c44: stiffness[at + 3],
    };
    const { low, high, sense } = this.envelope.set(rock, elliptic);
    const spacing = (high - low) / (this.ellipses - 1);
    let best = Infinity;
    for (let interval = first[node], from = low, sample = 0; interval < first[node + 1]; interval++) {
      const to = ends[interval];
      this.gather(node, superbases[interval], lags, secondOrder);
      if (low === high) best = this.valueAt(low);
      else if (!this.ellipses) best = Math.min(best, this.least(from, to));
      for (; spacing > 0 && sample < this.ellipses && low + sample * spacing <= to + 1e-12; sample++) {
        best = Math.min(best, this.valueAt(low + sample * spacing));
      }
      if (best === -Infinity) break;
      from = to;
    }
    return node % this.nz ? sense * best : Math.min(sense * best, this.crept(node, lags));
  }

  /** The lag of a wave that runs along the top. */
  private crept(node: number, lags: Float64Array): number {
    const { factor } = this;
    let earliest = Infinity;
    for (const { from, time } of this.scheme.creeps[node / this.nz])
      earliest = Math.min(earliest, lags[from] + factor[4 * from] + time);
    return earliest - factor[4 * node];
  }

  /** The root for one ellipse, negated for a union: so that in either case the least is wanted. */
  valueAt(alpha: number): number {
    const { from, start, slope, terms, envelope } = this;
    const size = envelope.size(alpha);
    let a = 0;
    let b = 0;
    let c = -size;
    for (let k = 0; k < terms; k++) {
      const delay = from[k] - from[0];
      if ((a * delay - 2 * b) * delay + c >= 0) break;
      const weight = Math.max(0, start[k] + alpha * slope[k]);
      a += weight;
      b += weight * delay;
      c += weight * delay * delay;
    }
    return envelope.sense * (a > 0 ? from[0] + (b + Math.sqrt(Math.max(0, b * b - a * c))) / a : Infinity);
  }

  /** Within an interval the root has one extremum (theorem 1.11), so the slopes at the ends show where it is. */
  private least(from: number, to: number): number {
    const first = this.valueAt(from);
    const last = this.valueAt(to);
    const better = Math.min(first, last);
    if (this.terms === 0 || to - from <= ALPHA_TOLERANCE) return better;
    const inside = first < last ? from + ALPHA_TOLERANCE / 4 : to - ALPHA_TOLERANCE / 4;
    if (this.valueAt(inside) > better || better === -Infinity) return better;
    return Math.min(better, this.valueAt(goldenSection(this, from, to, ALPHA_TOLERANCE)));
  }

  private gather(node: number, superbase: Superbase, lags: Float64Array, secondOrder: boolean): void {
    const { nx, nz, factor, from, start, slope } = this;
    const { lines } = this.scheme;
    const { offsets } = superbase;
    const iz = node % nz;
    const ix = ((node / nz) | 0) % nx;
    const iy = (node / (nz * nx)) | 0;
    let terms = 0;
    for (let pair = 0; pair < superbase.pairs; pair++) {
      const x = offsets[3 * pair];
      const y = offsets[3 * pair + 1];
      const z = offsets[3 * pair + 2];
      const stride = (y * nx + x) * nz + z;
      const rise = factor[4 * node + 1] * x + factor[4 * node + 2] * y + factor[4 * node + 3] * z;
      const ahead = this.holds(ix + x, iy + y, iz + z) ? lags[node + stride] + rise : Infinity;
      const behind = this.holds(ix - x, iy - y, iz - z) ? lags[node - stride] - rise : Infinity;
      let time = Math.min(ahead, behind);
      if (time === Infinity) continue;
      let weight = superbase.weight(pair, lines, 12 * node);
      let change = superbase.weight(pair, lines, 12 * node + 6);
      if (Math.abs(weight) + Math.abs(change) <= negligibleWeight(lines, 12 * node)) continue;
      const side = ahead < behind ? 1 : -1;
      if (secondOrder && this.holds(ix + 2 * side * x, iy + 2 * side * y, iz + 2 * side * z)) {
        const near = lags[node + side * stride];
        const far = lags[node + 2 * side * stride];
        if (Math.abs(lags[node] - 2 * near + far) < KINK * (lags[node] - time)) {
          time = (4 * near - far + 2 * side * rise) / 3;
          weight *= 2.25;
          change *= 2.25;
        }
      }
      let k = terms++;
      for (; k > 0 && from[k - 1] > time; k--) {
        from[k] = from[k - 1];
        start[k] = start[k - 1];
        slope[k] = slope[k - 1];
      }
      from[k] = time;
      start[k] = weight;
      slope[k] = change;
    }
    this.terms = terms;
  }

  private holds(ix: number, iy: number, iz: number): boolean {
    return ix >= 0 && ix < this.nx && iy >= 0 && iy < this.ny && iz >= 0 && iz < this.nz;
  }
}
