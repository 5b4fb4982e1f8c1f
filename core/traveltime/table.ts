/** First arrivals from one source, whichever solver found them, and their values between nodes. */
import type { Position, Space } from './space';
import { cornersOf, nodePosition, separation } from './space';

export interface TimeTable extends Space {
  source: Position;
  /** Seconds at the nodes; not finite where the wave does not arrive. */
  times: ArrayLike<number>;
}

/** Time over distance from the source, which unlike time is smooth there. NaN where no corner has a time. */
export function meanSlownessAt(table: TimeTable, point: Position): number {
  const range = (node: number): number => separation(nodePosition(table, node), table.source);
  const { nodes, weights } = cornersOf(
    table,
    point,
    (node) => Number.isFinite(table.times[node]) && range(node) > 1e-6 * table.z.step,
  );
  if (!nodes.length) return NaN;
  return nodes.reduce((sum, node, i) => sum + (weights[i] * table.times[node]) / range(node), 0);
}

/** The time at any point; NaN where the wave does not arrive. */
export function timeAt(table: TimeTable, point: Position): number {
  const range = separation(point, table.source);
  return range < 1e-5 * table.z.step ? 0 : range * meanSlownessAt(table, point);
}
