/** A wave takes as long from one shot to another as back. The difference shows bad picks and late triggers, with no model. */
import type { Position } from '../../traveltime/space';
import { separation } from '../../traveltime/space';
import type { PickedShot } from './pick-misfit';

export interface ReciprocalPair {
  sources: [Position, Position];
  /** From the first to the second, and back, in seconds. */
  times: [number, number];
  /** The deviation of their difference. */
  error: number;
}

/** The way between two receivers may be this much longer through a point that counts as lying between them. */
const DETOUR = 1.05;
/** In metres. */
const SAME_PLACE = 0.001;

/** A shot's pick at a point: that of a receiver there, or between the two nearest if it lies between them. */
function pickAt(shot: PickedShot, point: Position): { time: number; error: number } | undefined {
  const { source, receivers, times, errors } = shot;
  const gaps = receivers.map((receiver) => separation(receiver, point));
  const nearest = (except?: number): number =>
    gaps.reduce((best, gap, r) => (r !== except && !(gap >= gaps[best]) ? r : best), -1);
  const a = nearest();
  if (gaps[a] < SAME_PLACE) return { time: times[a], error: errors[a] };
  const b = nearest(a);
  const span = b < 0 ? 0 : separation(receivers[a], receivers[b]);
  // Close to the source the times bend too much to be interpolated.
  if (!span || gaps[a] + gaps[b] > DETOUR * span || separation(source, point) < 2 * span) return undefined;
  const share = gaps[a] / (gaps[a] + gaps[b]);
  return { time: times[a] + share * (times[b] - times[a]), error: Math.max(errors[a], errors[b]) };
}

export function reciprocalPairs(shots: PickedShot[]): ReciprocalPair[] {
  return shots.flatMap((first, k) =>
    shots.slice(k + 1).flatMap((second): ReciprocalPair[] => {
      const there = pickAt(first, second.source);
      const back = there && pickAt(second, first.source);
      if (!there || !back) return [];
      const error = Math.hypot(there.error, back.error);
      return [{ sources: [first.source, second.source], times: [there.time, back.time], error }];
    }),
  );
}
