/** Choosing, weighting and resampling the traces of a gather. */
import type { Axis } from '../data/grid';
import { coordinate, indexAt } from '../data/grid';
import type { Gather, Spread } from '../data/survey';
import { trace } from '../data/survey';
import { sincTaps } from '../numerics/sinc';

/** Rises smoothly from 0 at 0 to 1 at 1. */
export function fade(position: number): number {
  return position >= 1 ? 1 : position <= 0 ? 0 : Math.sin((Math.PI / 2) * position) ** 2;
}

export function offsetsOf({ source, receivers }: Spread): number[] {
  return receivers.map(({ x, y = 0, z }) => Math.hypot(x - source.x, y - (source.y ?? 0), z - source.z));
}

export function withReceivers(gather: Gather, kept: number[]): Gather {
  if (kept.length === gather.receivers.length) return gather;
  const samples = new Float32Array(kept.length * gather.time.count);
  kept.forEach((r, i) => samples.set(trace(gather, r), i * gather.time.count));
  return { ...gather, receivers: kept.map((r) => gather.receivers[r]), samples };
}

/** Multiplies each sample by a weight that depends on its time and its trace's offset. */
export function weighted(gather: Gather, weightFor: (offset: number) => (time: number) => number): Gather {
  const result = { ...gather, samples: gather.samples.slice() };
  offsetsOf(gather).forEach((offset, r) => {
    const [weight, values] = [weightFor(offset), trace(result, r)];
    for (let i = 0; i < values.length; i++) values[i] *= weight(coordinate(gather.time, i));
  });
  return result;
}

/** The traces at other times, by sinc interpolation. They must hold nothing that the new axis would alias. */
export function interpolated(gather: Gather, time: Axis): Gather {
  const samples = new Float32Array(gather.receivers.length * time.count);
  const taps = Array.from({ length: time.count }, (_, i) =>
    sincTaps(indexAt(gather.time, coordinate(time, i))),
  );
  gather.receivers.forEach((_, r) => {
    const values = trace(gather, r);
    taps.forEach(({ first, weights }, i) => {
      let sum = 0;
      for (let k = Math.max(0, -first); k < Math.min(weights.length, values.length - first); k++)
        sum += weights[k] * values[first + k];
      samples[r * time.count + i] = sum;
    });
  });
  return { ...gather, time, samples };
}
