/** How much of a line, or in 3D of the surface, each receiver stands for. The edges fade out. */
import { distance } from '../data/grid';
import { extent, median } from '../data/statistics';
import type { Station } from '../data/survey';
import { fade } from '../processing/traces';

function gapsOf(line: Station[]): number[] {
  return line.slice(1).map((next, i) => distance(next, line[i]));
}

const alongLine = (a: Station, b: Station): number => a.x - b.x || a.z - b.z;

/** The usual gap between receivers, or `cell` where they are all in one place. */
export function receiverSpacing(receivers: Station[], cell: number): number {
  return median(gapsOf(receivers.toSorted(alongLine)).filter((gap) => gap > 0)) || cell;
}

/**
 * A receiver stands for half of the gap on each side, up to a spacing. The line fades over the share `taper` of its
 * length at each end.
 */
export function receiverLengths(receivers: Station[], taper: number, cell: number): number[] {
  const order = [...receivers.keys()].sort((a, b) => alongLine(receivers[a], receivers[b]));
  const line = order.map((r) => receivers[r]);
  const gaps = gapsOf(line);
  const ends = [line[0], line[line.length - 1]];
  const spacing = receiverSpacing(line, cell);
  const half = (gap = spacing): number => Math.min(gap / 2, spacing);
  const lengths = receivers.map(() => 0);
  order.forEach((r, i) => {
    const inside = Math.min(...ends.map((end) => distance(end, line[i]))) + spacing;
    lengths[r] =
      (half(gaps[i - 1]) + half(gaps[i])) * fade(inside / (taper * distance(ends[0], ends[1]) + spacing));
  });
  return lengths;
}

/**
 * The receivers share evenly the rectangle that holds them, which fades out over the share `taper` of its length
 * and width. A single receiver stands for a square of side `cell`.
 */
export function receiverAreas(receivers: Station[], taper: number, cell: number): number[] {
  const positions = [receivers.map(({ x }) => x), receivers.map(({ y = 0 }) => y)];
  const ranges = positions.map(extent);
  const [length, width] = ranges.map(([low, high]) => high - low);
  // With half a spacing s beyond each edge, (length + s) (width + s) = count × s².
  const [half, gaps] = [(length + width) / 2, receivers.length - 1];
  const spacing = (half + Math.sqrt(half ** 2 + gaps * length * width)) / gaps || cell;
  return receivers.map((_, r) =>
    ranges.reduce((area, [low, high], axis) => {
      const inside = Math.min(positions[axis][r] - low, high - positions[axis][r]) + spacing;
      return area * fade(inside / (taper * (high - low) + spacing));
    }, spacing ** 2),
  );
}
