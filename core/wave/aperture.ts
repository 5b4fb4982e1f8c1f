/** The columns of the model that one shot needs. */
import type { Axis } from '../data/grid';
import { clamp, indexAt } from '../data/grid';
import { extent } from '../data/statistics';
import type { Spread } from '../data/survey';

export interface Columns {
  first: number;
  count: number;
}

/** From `margin` metres before the shot's first station to as far beyond its last. */
export function apertureOf(x: Axis, { source, receivers }: Spread, margin: number): Columns {
  const [low, high] = extent([source.x, ...receivers.map((receiver) => receiver.x)]);
  const first = clamp(Math.floor(indexAt(x, low - margin)), 0, x.count - 1);
  const last = clamp(Math.ceil(indexAt(x, high + margin)), first, x.count - 1);
  return { first, count: last - first + 1 };
}
