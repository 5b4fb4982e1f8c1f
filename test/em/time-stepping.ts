/** Yee's leapfrog with convolutional absorbing layers: a reference that shares no code with the reduced models. */
import { rickerAt } from '../../core/data/wavelet';
import { LIGHT_SPEED, VACUUM_PERMEABILITY, VACUUM_PERMITTIVITY } from '../../core/em/constants';

const LAYER = 10;

export interface RadarCase {
  /** Nodes along x, y and z, from the origin. One along y makes it 2D. */
  counts: number[];
  step: number;
  /** Relative permittivity and conductivity at a node. */
  medium(x: number, y: number, z: number): [number, number];
  /** Nodes. Both antennas point along y. */
  source: number[];
  receiver: number[];
  frequency: number;
  sampleInterval: number;
  samples: number;
}

export function steppedTrace({
  counts,
  step,
  medium,
  source,
  receiver,
  frequency,
  sampleInterval,
  samples,
}: RadarCase): number[] {
  const flat = counts[1] === 1;
  const pads = counts.map((count) => (count > 1 ? LAYER : 0));
  const sizes = counts.map((count, a) => count + 2 * pads[a]);
  const strides = [sizes[1] * sizes[2], flat ? 0 : sizes[2], 1];
  const size = sizes[0] * sizes[1] * sizes[2];
  const each = Math.ceil((2 * sampleInterval * LIGHT_SPEED) / step);
  const dt = sampleInterval / each;
  const arrays = (count: number) => Array.from({ length: count }, () => new Float64Array(size));
  const [e, h, keep, gain, memory, fade] = [3, 3, 3, 3, 12, 6].map(arrays);
  const inner: number[] = [];
  for (let node = 0; node < size; node++) {
    const index = [Math.floor(node / strides[0]), Math.floor(node / sizes[2]) % sizes[1], node % sizes[2]];
    const at = (shifted: number) =>
      medium(
        ...(index.map(
          (i, a) => step * Math.max(0, Math.min(counts[a] - 1, i + Number(a === shifted) - pads[a])),
        ) as [number, number, number]),
      );
    for (let a = 0; a < 3; a++) {
      const [eps, sigma] = at(-1).map((value, k) => (2 * value * at(a)[k]) / (value + at(a)[k]) || 0);
      const loss = (sigma * dt) / (2 * eps * VACUUM_PERMITTIVITY);
      keep[a][node] = (1 - loss) / (1 + loss);
      gain[a][node] = dt / (eps * VACUUM_PERMITTIVITY * (1 + loss));
      for (const half of [0, 1]) {
        const depth =
          Math.max(0, pads[a] - index[a] - half / 2, index[a] + half / 2 - pads[a] - counts[a] + 1) / LAYER;
        fade[2 * a + half][node] = Math.exp((-2.4 * depth ** 3 * LIGHT_SPEED * dt) / step);
      }
    }
    if (index.every((i, a) => !pads[a] || (i > 0 && i < sizes[a] - 1))) inner.push(node);
  }
  function advance(magnetic: number): void {
    for (let a = 0; a < 3; a++) {
      if (flat && (a === 1) === Boolean(magnetic)) continue;
      const target = (magnetic ? h : e)[a];
      if (!magnetic) for (let node = 0; node < size; node++) target[node] *= keep[a][node];
      for (const turn of [1, 2]) {
        const axis = (a + turn) % 3;
        const from = (magnetic ? e : h)[(a + 3 - turn) % 3];
        const [psi, decay, own] = [
          memory[6 * magnetic + 2 * a + turn - 1],
          fade[2 * axis + magnetic],
          gain[a],
        ];
        const [ahead, behind] = magnetic ? [strides[axis], 0] : [0, strides[axis]];
        const sign = (turn === 1 ? 1 : -1) / step;
        for (let k = 0; k < inner.length; k++) {
          const node = inner[k];
          const slope = sign * (from[node + ahead] - from[node - behind]);
          psi[node] = decay[node] * (psi[node] + slope) - slope;
          target[node] += (magnetic ? -dt / VACUUM_PERMEABILITY : own[node]) * (slope + psi[node]);
        }
      }
    }
  }
  const edges = (node: number[]) =>
    [0, -strides[1]].map((back) => node.reduce((sum, i, a) => sum + (i + pads[a]) * strides[a], back));
  const trace: number[] = [];
  for (let n = -each * Math.ceil(0.3 / frequency / sampleInterval); trace.length < samples; n++) {
    if (n >= 0 && n % each === 0) trace.push(edges(receiver).reduce((sum, edge) => sum + e[1][edge] / 2, 0));
    advance(1);
    advance(0);
    const current = rickerAt(frequency, (n + 0.5) * dt - 1 / frequency) / step ** (flat ? 2 : 3);
    for (const edge of edges(source)) e[1][edge] -= (gain[1][edge] * current) / 2;
  }
  return trace;
}
