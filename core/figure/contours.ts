import { scaleLinear } from 'd3-scale';
import type { Grid, Point } from '../data/grid';
import { coordinate } from '../data/grid';
import { extent } from '../data/statistics';

/** About `count` round levels within a grid's range. */
export function contourLevels({ values }: Grid, count = 12): number[] {
  return scaleLinear(extent(values), [0, 1]).ticks(count);
}

const CORNERS = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];

/** Segments of the lines on which a grid takes the given levels, by marching squares. */
export function contourLines(grid: Grid, levels = contourLevels(grid)): Point[][] {
  const { x, z, values } = grid;
  const segments: Point[][] = [];
  for (let ix = 0; ix < x.count - 1; ix++) {
    for (let iz = 0; iz < z.count - 1; iz++) {
      const corners = CORNERS.map(([i, j]) => values[(ix + i) * z.count + iz + j]);
      const [low, high] = [Math.min(...corners), Math.max(...corners)];
      if (!Number.isFinite(low + high)) continue;
      for (const level of levels) {
        if (level <= low || level > high) continue;
        const crossings = CORNERS.flatMap(([i, j], k): Point[] => {
          const next = (k + 1) % 4;
          if (corners[k] < level === corners[next] < level) return [];
          const t = (level - corners[k]) / (corners[next] - corners[k]);
          return [
            {
              x: coordinate(x, ix + i + t * (CORNERS[next][0] - i)),
              z: coordinate(z, iz + j + t * (CORNERS[next][1] - j)),
            },
          ];
        });
        for (let k = 0; k < crossings.length; k += 2) segments.push(crossings.slice(k, k + 2));
      }
    }
  }
  return segments;
}
