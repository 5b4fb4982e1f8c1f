/** A wave takes no time to go no distance. So what the nearest picks point to at zero offset is a delay of them all. */
import { dot, median } from '../../data/statistics';
import { separation } from '../../traveltime/space';
import type { PickedShot } from './pick-misfit';

/** A straight line is fitted to this many of a shot's picks. */
const NEAREST = 6;
/** It is followed back for at most this many times the span of their offsets. */
const REACH = 1;

export interface Intercept {
  /** At zero offset, in seconds. */
  time: number;
  /** The nearest pick's time and error. */
  nearest: number;
  error: number;
}

function shotIntercept({ source, receivers, times, errors }: PickedShot): Intercept[] {
  const all = receivers.map((receiver) => separation(source, receiver));
  const near = [...all.keys()].sort((a, b) => all[a] - all[b]).slice(0, NEAREST);
  const [offsets, picked] = [all, times].map((values) => near.map((r) => values[r]));
  if (near.length < NEAREST || offsets[0] > REACH * (offsets[NEAREST - 1] - offsets[0])) return [];
  const [middle, mean] = [offsets, picked].map((values) => values.reduce((a, b) => a + b) / NEAREST);
  const centred = offsets.map((offset) => offset - middle);
  const slowness = dot(centred, picked) / dot(centred, centred);
  return [{ time: mean - slowness * middle, nearest: picked[0], error: errors[near[0]] }];
}

/** The medians over the shots that have receivers close by. NaN where none has. */
export function zeroOffsetIntercept(shots: PickedShot[]): Intercept {
  const each = shots.flatMap(shotIntercept);
  const usual = (key: keyof Intercept): number => median(each.map((intercept) => intercept[key]));
  return { time: usual('time'), nearest: usual('nearest'), error: usual('error') };
}
