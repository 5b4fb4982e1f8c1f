/** First arrivals from one source, whichever solver found them, and their values between nodes. */
import type { Position, Space, Weights } from './space';
import { cornersOf, nodePosition, separation } from './space';

export interface TimeTable extends Space {
  source: Position;
  /** Seconds at the nodes; not finite where the wave does not arrive. */
  times: ArrayLike<number>;
}

/** The corners round a point at which time over distance from the source is known. */
export function timedCorners(table: TimeTable, point: Position): Weights {
  const apart = (node: number): boolean =>
    separation(nodePosition(table, node), table.source) > 1e-6 * table.z.step;
  return cornersOf(table, point, (node) => Number.isFinite(table.times[node]) && apart(node));
}

/** Time over distance from the source, which unlike time is smooth there. NaN where no corner has a time. */
export function meanSlownessAt(table: TimeTable, point: Position): number {
  const { nodes, weights } = timedCorners(table, point);
  const factor = (node: number): number =>
    table.times[node] / separation(nodePosition(table, node), table.source);
  return nodes.length ? nodes.reduce((sum, node, i) => sum + weights[i] * factor(node), 0) : NaN;
}

/** The time at any point; NaN where the wave does not arrive. */
export function timeAt(table: TimeTable, point: Position): number {
  const range = separation(point, table.source);
  return range < 1e-5 * table.z.step ? 0 : range * meanSlownessAt(table, point);
}
