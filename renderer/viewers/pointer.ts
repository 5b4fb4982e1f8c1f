/** From the pointer's place on a figure to a section's coordinates, and the zooms that gestures make. */
import type { Point, Range } from '../../core/data/grid';
import type { Figure, Size } from '../../core/figure/figure';
import { panelRects } from '../../core/figure/figure';
import type { Rect } from '../../core/figure/painter';
import type { Extent } from '../../core/figure/raster';
import { fullExtent } from '../../core/figure/raster';
import type { SectionPanel } from '../../core/figure/section-panel';
import { sectionPlot } from '../../core/figure/section-panel';

export interface Pixel {
  x: number;
  y: number;
}

export interface Plot {
  index: number;
  panel: SectionPanel;
  rect: Rect;
  shown: Extent;
}

export function plotsOf(figure: Figure, size: Size): Plot[] {
  const rects = panelRects(figure, size);
  return figure.panels.flatMap((panel, index) =>
    panel.kind === 'section'
      ? [
          {
            index,
            panel,
            rect: sectionPlot(panel, rects[index]),
            shown: panel.shown ?? fullExtent(panel.grid),
          },
        ]
      : [],
  );
}

export function contains({ left, top, width, height }: Rect, { x, y }: Pixel): boolean {
  return x >= left && x <= left + width && y >= top && y <= top + height;
}

export function pointAt({ rect, shown: { x, z } }: Plot, pixel: Pixel): Point {
  return {
    x: x[0] + ((pixel.x - rect.left) / rect.width) * (x[1] - x[0]),
    z: z[0] + ((pixel.y - rect.top) / rect.height) * (z[1] - z[0]),
  };
}

export function pixelAt({ rect, shown: { x, z } }: Plot, point: Point): Pixel {
  return {
    x: rect.left + ((point.x - x[0]) / (x[1] - x[0])) * rect.width,
    y: rect.top + ((point.z - z[0]) / (z[1] - z[0])) * rect.height,
  };
}

/** Slides and shrinks a range until it lies within another. Either may run backwards. */
function confined([from, to]: Range, [start, end]: Range): Range {
  const share = Math.min(1, Math.max(1e-4, (to - from) / (end - start)));
  const offset = Math.min(1 - share, Math.max(0, (from - start) / (end - start)));
  return [start + offset * (end - start), start + (offset + share) * (end - start)];
}

export function panned({ x, z }: Extent, by: Point, whole: Extent): Extent {
  return {
    x: confined([x[0] + by.x, x[1] + by.x], whole.x),
    z: confined([z[0] + by.z, z[1] + by.z], whole.z),
  };
}

export function zoomed(shown: Extent, about: Point, factors: Point, whole: Extent): Extent {
  const along = (axis: 'x' | 'z'): Range =>
    confined(
      shown[axis].map((end) => about[axis] + (end - about[axis]) * factors[axis]) as Range,
      whole[axis],
    );
  return { x: along('x'), z: along('z') };
}

export function boxed(plot: Plot, a: Pixel, b: Pixel, whole: Extent): Extent {
  const [from, to] = [Math.min, Math.max].map((pick) =>
    pointAt(plot, { x: pick(a.x, b.x), y: pick(a.y, b.y) }),
  );
  return { x: confined([from.x, to.x], whole.x), z: confined([from.z, to.z], whole.z) };
}
