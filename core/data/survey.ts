import type { Axis, Grid, Point } from './grid';
import { countingAxis } from './grid';

export type Samples = Float32Array | Float64Array;

/** The stations of one shot. */
export interface Spread {
  /** The number by which the user knows this shot. */
  id: number;
  source: Point;
  receivers: Point[];
}

/** One shot's record, time fastest: receiver r's sample i is samples[r * time.count + i]. */
export interface Gather<Values extends Samples = Float32Array> extends Spread {
  time: Axis;
  samples: Values;
}

/** Shots that share a time axis. Their samples stay on disk until they are read. */
export interface Survey {
  time: Axis;
  spreads: Spread[];
  read(index: number): Gather;
}

export function trace<Values extends Samples>(gather: Gather<Values>, receiver: number): Values {
  const { count } = gather.time;
  return gather.samples.subarray(receiver * count, (receiver + 1) * count) as Values;
}

/** A gather as a picture: against distance where the receivers are evenly spaced, else against trace number. */
export function gatherGrid({ receivers, time, samples }: Gather): Grid {
  const count = receivers.length;
  const origin = receivers[0].x;
  const step = (receivers[count - 1].x - origin) / (count - 1);
  const even = step > 0 && receivers.every(({ x }, i) => Math.abs(x - origin - i * step) < 0.05 * step);
  const x = even ? { label: 'Receiver x', unit: 'm', count, origin, step } : countingAxis('Trace', count);
  return { x, z: time, values: samples };
}
