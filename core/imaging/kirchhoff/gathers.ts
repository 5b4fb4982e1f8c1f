/** Common-image gathers: the image at some positions, kept apart by offset. */
import type { Axis, Grid, GridShape, Point } from '../../data/grid';
import { clamp, coordinate, nearestIndex, zeroGrid } from '../../data/grid';
import type { Spread } from '../../data/survey';

export interface GatherLayout {
  image: GridShape;
  /** The middles of the classes of absolute offset. */
  offsets: Axis;
  /** Columns of the image. */
  positions: Axis;
  /** Values in all gathers: gather after gather, each z fastest. */
  size: number;
}

const DEFAULT_GATHERS = 16;

export function gatherLayout(
  { x, z }: GridShape,
  spreads: Spread[],
  given: { offsets: number; spacing?: number },
): GatherLayout {
  const longest = spreads.reduce(
    (most, { source, receivers }) =>
      receivers.reduce((far, receiver) => Math.max(far, Math.abs(receiver.x - source.x)), most),
    x.step,
  );
  const width = longest / given.offsets;
  const every = clamp(
    Math.round(given.spacing ? given.spacing / x.step : x.count / DEFAULT_GATHERS),
    1,
    x.count,
  );
  const count = Math.ceil((x.count - (every >> 1)) / every);
  return {
    image: { x, z },
    offsets: { label: 'Offset', unit: 'm', count: given.offsets, origin: width / 2, step: width },
    positions: { ...x, count, origin: coordinate(x, every >> 1), step: every * x.step },
    size: count * given.offsets * z.count,
  };
}

export function offsetClass({ offsets }: GatherLayout, source: Point, receiver: Point): number {
  return nearestIndex(offsets, Math.abs(receiver.x - source.x));
}

/** From an image for each offset class. */
export function takeGathers({ image, positions, size }: GatherLayout, classes: Float32Array[]): Float32Array {
  const gathers = new Float32Array(size);
  const depth = image.z.count;
  for (let i = 0; i < positions.count; i++) {
    const top = nearestIndex(image.x, coordinate(positions, i)) * depth;
    classes.forEach((values, k) =>
      gathers.set(values.subarray(top, top + depth), (i * classes.length + k) * depth),
    );
  }
  return gathers;
}

/** The gathers side by side, each centred on its position, with an empty trace between them. */
export function gatherPanel({ image, offsets, positions }: GatherLayout, gathers: Float32Array): Grid {
  const step = positions.step / (offsets.count + 1);
  const origin = positions.origin - (step * (offsets.count - 1)) / 2;
  const panel = zeroGrid({
    x: { ...positions, count: positions.count * (offsets.count + 1) - 1, origin, step },
    z: image.z,
  });
  const length = offsets.count * image.z.count;
  panel.values.fill(NaN);
  for (let i = 0; i < positions.count; i++) {
    panel.values.set(gathers.subarray(i * length, (i + 1) * length), i * (length + image.z.count));
  }
  return panel;
}
