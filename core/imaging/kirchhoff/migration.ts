/**
 * Kirchhoff migration of one shot. The receivers' field, continued by Rayleigh's integral, is divided by the source's:
 *
 *   R(x) = 2 Σ Δr (cos θ / v) (A_r / A_s) [|ω| u](T_s + T_r),
 *
 * where θ and v are the ray's angle and the velocity at the receiver. As in a uniform medium A is taken as 1 / √T,
 * unless the tables bring amplitudes. Times and weights are found at the coarse nodes, and interpolated in each cell.
 */
import type { Grid, GridShape } from '../../data/grid';
import { clamp, indexAt, valueAt } from '../../data/grid';
import type { Gather } from '../../data/survey';
import { trace } from '../../data/survey';
import { receiverLengths, receiverSpacing } from '../receiver-patch';
import type { Tables } from './tables';
import { Leg } from './tables';
import type { TraceBank, TraceOptions } from './traces';
import { LONGEST_TRIANGLE, traceBank } from './traces';

export interface KirchhoffSettings extends TraceOptions {
  image: GridShape;
  /** On the tables' grid. */
  velocity: Grid;
  sources: Tables;
  receivers: Tables;
  weights: 'reflectivity' | 'none';
  /** From the midpoint, in metres. */
  aperture: number;
  /** Of reflection and of dip, in degrees. */
  maxAngle: number;
  maxDip: number;
  /** The triangle filter's half-length, in moveouts from trace to trace. */
  antiAlias: number;
  /** The share of the receiver line that fades out at each end. */
  taper: number;
}

/** The limits fade in over this share of the aperture, and this many degrees. */
const APERTURE_FADE = 0.2;
const ANGLE_FADE = 15;
/** Keeps a source's shadow from being amplified without bound. */
const SHADOW = 0.3;

/** cos × |cos|, which falls steadily up to 180°. */
function signedSquare(degrees: number): number {
  const cosine = Math.cos((degrees * Math.PI) / 180);
  return cosine * Math.abs(cosine);
}

export class KirchhoffMigrator {
  private readonly bank: TraceBank;
  private readonly down: Leg;
  private readonly up: Leg;
  /** For the trace in hand, at the coarse nodes: its sample, and that sample's weight. */
  private readonly sample: Float64Array;
  private readonly weight: Float64Array;

  constructor(private readonly settings: KirchhoffSettings) {
    const { velocity, sources, receivers } = settings;
    this.bank = traceBank(settings);
    this.down = new Leg(velocity, sources);
    this.up = new Leg(velocity, receivers);
    this.sample = new Float64Array(velocity.values.length);
    this.weight = new Float64Array(velocity.values.length);
  }

  /** Adds each trace to the image that `imageOf` gives for it, on the settings' image grid. */
  migrate(
    gather: Gather,
    imageOf: (receiver: number) => Float32Array,
    progress?: (share: number) => void,
  ): void {
    const { velocity, aperture, taper, antiAlias, image } = this.settings;
    const { x } = velocity;
    const { source, receivers } = gather;
    const lengths = receiverLengths(receivers, taper, image.x.step);
    const spacing = receiverSpacing(receivers, image.x.step);
    this.down.moveTo(source, 0, x.count - 1);
    receivers.forEach((receiver, r) => {
      const midpoint = (source.x + receiver.x) / 2;
      const first = clamp(Math.floor(indexAt(x, midpoint - aperture)), 0, x.count - 2);
      const last = clamp(Math.ceil(indexAt(x, midpoint + aperture)), first + 1, x.count - 1);
      const local = valueAt(velocity, receiver.x, receiver.z);
      this.up.moveTo(receiver, first, last);
      this.bank.load(trace(gather, r), local);
      this.weigh(first, last, { midpoint, length: lengths[r], slowness: 1 / local });
      this.spread(first, last, (antiAlias * spacing) / this.bank.step, imageOf(r));
      progress?.((r + 1) / receivers.length);
    });
  }

  private weigh(
    first: number,
    last: number,
    own: { midpoint: number; length: number; slowness: number },
  ): void {
    const { sample, weight, down, up, bank } = this;
    const { velocity, aperture, maxAngle, maxDip, wavelet, weights } = this.settings;
    const { x, z, values } = velocity;
    const nz = z.count;
    const [perStep, lastSample] = [1 / bank.step, bank.zero + bank.latest / bank.step];
    for (let at = first * nz; at < (last + 1) * nz; at++)
      sample[at] = bank.zero + (down.time[at] + up.time[at]) * perStep;
    const [angleEnd, dipEnd] = [maxAngle, maxDip].map(signedSquare);
    const [angleRate, dipRate] = [maxAngle, maxDip].map(
      (end) => 1 / (signedSquare(Math.max(0, end - ANGLE_FADE)) - signedSquare(end)),
    );
    const nearField = 0.25 / wavelet.peakFrequency;
    for (let ix = first; ix <= last; ix++) {
      const beyond = Math.abs(x.origin + ix * x.step - own.midpoint) / aperture;
      const scale = 2 * own.length * clamp((1 - beyond) / APERTURE_FADE, 0, 1);
      const [left, right] = [ix > first ? nz : 0, ix < last ? nz : 0];
      const perX = bank.step / (left && right ? 2 * x.step : x.step);
      const perZ = bank.step / (2 * z.step);
      for (let iz = 0, at = ix * nz; iz < nz; iz++, at++) {
        weight[at] = 0;
        if (!(sample[at] < lastSample)) continue;
        const gx = (sample[at + right] - sample[at - left]) * perX;
        const gz =
          perZ *
          (iz === 0
            ? 2 * (sample[at + 1] - sample[at])
            : iz === nz - 1
              ? 2 * (sample[at] - sample[at - 1])
              : sample[at + 1] - sample[at - 1]);
        // The gradient of the total time is normal to the reflector, and 2 cos(angle) / v long.
        const squared = gx * gx + gz * gz;
        const angle = (0.25 * squared * values[at] ** 2 - angleEnd) * angleRate;
        const dip = ((gz * Math.abs(gz)) / squared - dipEnd) * dipRate;
        if (!(angle > 0 && dip > 0)) continue;
        let amplitude = own.slowness;
        if (weights === 'reflectivity') {
          const obliquity = Math.max(0, own.slowness ** 2 - up.slope[at] ** 2);
          const lit = down.strength[at];
          amplitude = Math.sqrt((obliquity * (down.time[at] + nearField)) / (up.time[at] + nearField));
          if (lit !== 1) amplitude *= (up.strength[at] * lit * (1 + SHADOW ** 2)) / (lit * lit + SHADOW ** 2);
        }
        weight[at] = scale * amplitude * (angle < 1 ? angle : 1) * (dip < 1 ? dip : 1);
      }
    }
  }

  /** `reach` turns a slope into the triangle's half-length in samples. */
  private spread(first: number, last: number, reach: number, image: Float32Array): void {
    const { sample, weight, bank, down, up } = this;
    const { velocity, image: shape, sources, antiAlias } = this.settings;
    const nz = velocity.z.count;
    const [everyX, everyZ] = [velocity.x.step / shape.x.step, velocity.z.step / shape.z.step].map(Math.round);
    const [perX, perZ] = [1 / everyX, 1 / everyZ];
    const [imageColumns, imageRows] = [shape.x.count, shape.z.count];
    const lateral = antiAlias * perX;
    const lossy = sources.layers[0].loss !== undefined;
    let summed = bank.summed(0);
    const end = summed.length - LONGEST_TRIANGLE - 1;
    for (let ix = first; ix < last; ix++) {
      // The last cell also takes the nodes on its far side.
      const columns = ix === velocity.x.count - 2 ? imageColumns - ix * everyX : everyX;
      for (let iz = 0, at = ix * nz; iz < nz - 1; iz++, at++) {
        const next = at + nz;
        if (weight[at] + weight[at + 1] + weight[next] + weight[next + 1] === 0) continue;
        const latest = Math.max(sample[at], sample[at + 1], sample[next], sample[next + 1]);
        const earliest = Math.min(sample[at], sample[at + 1], sample[next], sample[next + 1]);
        if (!(latest < end && earliest >= LONGEST_TRIANGLE)) continue;
        if (lossy)
          summed = bank.summed((down.loss[at] + up.loss[at] + down.loss[next + 1] + up.loss[next + 1]) / 2);
        // The moveout from trace to trace may alias, and so may that from column to column of the image.
        const moveout = Math.max(
          reach * Math.abs(up.slope[at] + up.slope[next + 1]),
          lateral * Math.abs(sample[next] - sample[at]),
        );
        const half = clamp((0.5 * moveout + 0.5) | 0, 1, LONGEST_TRIANGLE);
        const norm = 1 / (half * half);
        const rows = iz === nz - 2 ? imageRows - iz * everyZ : everyZ;
        for (let cx = 0; cx < columns; cx++) {
          const share = cx * perX;
          let t = sample[at] + share * (sample[next] - sample[at]);
          let w = weight[at] + share * (weight[next] - weight[at]);
          const dt = (sample[at + 1] + share * (sample[next + 1] - sample[at + 1]) - t) * perZ;
          const dw = (weight[at + 1] + share * (weight[next + 1] - weight[at + 1]) - w) * perZ;
          const top = (ix * everyX + cx) * imageRows + iz * everyZ;
          for (let node = top; node < top + rows; node++, t += dt, w += dw) {
            const i = (t + 0.5) | 0;
            image[node] += norm * w * (2 * summed[i] - summed[i - half] - summed[i + half]);
          }
        }
      }
    }
  }
}
