import type { Axis, Grid, Point } from './grid';
import { countingAxis } from './grid';
import type { MapPoint } from './map-line';
import type { Overlay } from './outputs';
import { counted, formatNumber } from './quantities';
import { extent } from './statistics';

const MOST_DRAWN_RECEIVERS = 2000;

export type Samples = Float32Array | Float64Array;

/** A source or receiver. One that was projected onto the line keeps its place on the map. */
export interface Station extends Point {
  /** In a 3D model. */
  y?: number;
  map?: MapPoint;
}

/** The stations of one shot. */
export interface Spread {
  /** The number by which the user knows this shot. */
  id: number;
  source: Station;
  receivers: Station[];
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

/** Such as "Shot 3, x = 1200 m". */
export function shotTitle({ id, source: { x, y } }: Spread): string {
  return `Shot ${id}, x = ${formatNumber(x, 7)} m${y === undefined ? '' : `, y = ${formatNumber(y, 7)} m`}`;
}

/** Such as "18 shots of 130 to 241 traces". */
export function shotsFact(spreads: Spread[]): string {
  const [fewest, most] = extent(spreads.map(({ receivers }) => receivers.length));
  return `${counted(spreads.length, 'shot')} of ${fewest < most ? `${fewest} to ` : ''}${counted(most, 'trace')}`;
}

/** Such as "2 s, every 4 ms". */
export function recordFact({ count, step }: Axis): string {
  return `${formatNumber((count - 1) * step)} s, every ${formatNumber(1000 * step)} ms`;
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

/** The distinct sources and receivers of some shots, to draw on a model. */
export function stationOverlays(spreads: Spread[]): Overlay[] {
  const receivers = new Map<string, Point>();
  for (const spread of spreads) {
    for (const point of spread.receivers)
      receivers.set([point.x, point.y ?? 0, point.z].map(Math.round).join(), point);
  }
  const every = Math.ceil(receivers.size / MOST_DRAWN_RECEIVERS);
  const drawn = [...receivers.values()].filter((_, i) => i % every === 0);
  return [
    { kind: 'points', label: 'Receivers', marker: 'receiver', points: drawn },
    { kind: 'points', label: 'Sources', marker: 'source', points: spreads.map(({ source }) => source) },
  ];
}
