/** A model, image or gather, with its axes, colour bar and overlays. */
import type { Grid, GridShape, Range } from '../data/grid';
import { countingAxis } from '../data/grid';
import type { SectionNotes } from '../data/outputs';
import { withUnit } from '../data/quantities';
import { extent } from '../data/statistics';
import { drawFrame, FRAME, lettering, ruler, TICK } from './axes';
import type { Display } from './display';
import { defaultDisplay, histogramOf, limitsOf } from './display';
import { groundLine, raisedIntoAir, skyOutline } from './ground';
import type { Rulers } from './marks';
import { drawOverlay, drawWiggles } from './marks';
import type { Painter, Rect, Theme } from './painter';
import { fitted, inset, outline } from './painter';
import type { Colouring, Extent } from './raster';
import { fullExtent, rasterOf } from './raster';

export const BAR = { gap: 10, width: 11, room: 88 };
/** Widths over heights. */
const TRUE_SHAPES: Range = [0.25, 7];

export interface SectionPanel extends SectionNotes {
  kind: 'section';
  title?: string;
  grid: Grid;
  display?: Partial<Display>;
  /** By default all of the grid. */
  shown?: Extent;
  /** A model whose colours tint the section. */
  tint?: Grid;
  /** A second section that covers the first, to the right of a share of the plot's width. */
  wipe?: { grid: Grid; limits: Range; from: number };
}

export function displayOf(panel: Pick<SectionPanel, 'role' | 'display'>): Display {
  return { ...defaultDisplay(panel.role), ...panel.display };
}

/** Whether an overview draws a grid in its true shape: where its axes share a unit, unless that is a sliver. */
export function keepsShape({ x, z }: GridShape): boolean {
  const aspect = Math.abs((x.count * x.step) / (z.count * z.step));
  return x.unit !== '' && x.unit === z.unit && aspect >= TRUE_SHAPES[0] && aspect <= TRUE_SHAPES[1];
}

/** Where in `rect` the values are drawn. */
export function sectionPlot(panel: SectionPanel, rect: Rect): Rect {
  const plot = inset(rect, FRAME.left, panel.title ? FRAME.title : FRAME.untitled, BAR.room, FRAME.bottom);
  if (!displayOf(panel).trueAspect || panel.grid.x.unit !== panel.grid.z.unit) return plot;
  const { x, z } = panel.shown ?? fullExtent(panel.grid);
  const aspect = Math.abs((x[1] - x[0]) / (z[1] - z[0]));
  const width = Math.min(plot.width, plot.height * aspect);
  const [spareX, spareZ] = [(plot.width - width) / 2, (plot.height - width / aspect) / 2];
  return inset(plot, spareX, spareZ, spareX, spareZ);
}

function drawColourBar(
  painter: Painter,
  theme: Theme,
  plot: Rect,
  label: string,
  { colours, limits }: Colouring,
): void {
  const bar = { ...plot, left: plot.left + plot.width + BAR.gap, width: BAR.width };
  const ramp = { x: countingAxis('', 1), z: countingAxis('', 2), values: Float32Array.of(1, 0) };
  painter.image(rasterOf(ramp, { x: [1, 1], z: [1, 2] }, [1, 256], { colours, limits: [0, 1] }), bar);
  const right = bar.left + bar.width;
  const { ticks } = ruler(limits, [bar.top + bar.height, bar.top], 48);
  const marks = ticks.map(({ position }) => [right, position, right + TICK - 1, position]);
  painter.path([outline(bar), ...marks], { stroke: theme.ink, width: 0.75 });
  const small = lettering(theme, { size: 10, align: 'left' });
  for (const { position, text } of ticks) painter.text(text, right + 6, position, small);
  const widest = Math.max(0, ...ticks.map(({ text }) => painter.measure(text, small)));
  const style = lettering(theme, { upright: true });
  painter.text(
    fitted(painter, label, style, bar.height + 40),
    right + Math.min(60, widest + 17),
    bar.top + bar.height / 2,
    style,
  );
}

/** What a panel leaves out, where it shares its axes with its neighbours. */
export interface Sharing {
  unlabelled: ('x' | 'y')[];
  bar: boolean;
}

export function drawSection(
  painter: Painter,
  theme: Theme,
  panel: SectionPanel,
  rect: Rect,
  sharing?: Sharing,
): void {
  const display = displayOf(panel);
  const { grid } = panel;
  const limits = panel.limits ?? limitsOf(histogramOf(grid.values, panel.role), panel.role, display);
  const colouring = { colours: display.colours, limits };
  const shown = panel.shown ?? fullExtent(grid);
  const plot = sectionPlot(panel, rect);
  const rulers: Rulers = {
    x: ruler(shown.x, [plot.left, plot.left + plot.width], 85),
    z: ruler(shown.z, [plot.top, plot.top + plot.height], 50),
  };
  const pixels = [plot.width, plot.height].map((length) =>
    Math.max(1, Math.round(length * painter.pixelRatio)),
  );
  const ground = groundLine(grid, panel.overlays);
  const filled = (one: Grid): Grid => (ground ? raisedIntoAir(one, ground) : one);

  painter.clip(plot, () => {
    if (display.mode === 'density') painter.image(rasterOf(filled(grid), shown, pixels, colouring), plot);
    else drawWiggles(painter, theme, { grid, shown, limits, area: display.mode === 'area' }, rulers);
    if (panel.wipe) {
      const covered = inset(plot, panel.wipe.from * plot.width, 0, 0, 0);
      const raster = rasterOf(filled(panel.wipe.grid), shown, pixels, {
        ...colouring,
        limits: panel.wipe.limits,
      });
      painter.clip(covered, () => painter.image(raster, plot));
      painter.path([[covered.left, plot.top, covered.left, plot.top + plot.height]], {
        stroke: '#ff9f0a',
        width: 2,
      });
    }
    if (panel.tint) {
      const raster = rasterOf(panel.tint, shown, pixels, {
        colours: 'turbo',
        limits: extent(panel.tint.values),
      });
      for (let i = 3; i < raster.data.length; i += 4) raster.data[i] *= 0.3;
      painter.image(raster, plot);
    }
    if (ground) painter.path([skyOutline(ground, plot, rulers)], { fill: theme.paper });
  });
  drawFrame(painter, theme, plot, {
    title: panel.title,
    titleRoom: rect.left + rect.width - plot.left - (sharing ? BAR.room : 0),
    unlabelled: sharing?.unlabelled,
    x: { ...grid.x, ...rulers.x },
    y: { ...grid.z, ...rulers.z },
  });
  for (const overlay of panel.overlays ?? []) {
    // A station on the model's edge shows whole.
    const spill = overlay.kind === 'points' ? -5 : 0;
    painter.clip(inset(plot, spill, spill, spill, spill), () => drawOverlay(painter, overlay, rulers));
  }
  if (display.mode === 'density' && sharing?.bar !== false)
    drawColourBar(painter, theme, plot, withUnit(panel.quantity), colouring);
}
