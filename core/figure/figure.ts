/** Panels in rows and columns. The window, its exports and `echolith plot` all draw through here. */
import { clamp, coordinate } from '../data/grid';
import type { Output } from '../data/outputs';
import { frameOf } from '../data/outputs';
import { formatNumber } from '../data/quantities';
import { FRAME, lettering } from './axes';
import type { CurvesPanel } from './curves-panel';
import { drawCurves } from './curves-panel';
import type { Painter, Rect, Theme } from './painter';
import { fitted, inset, outline } from './painter';
import type { ScenePanel } from './scene-panel';
import { drawScene } from './scene-panel';
import type { SectionPanel, Sharing } from './section-panel';
import { BAR, drawSection, keepsShape } from './section-panel';
import type { TablePanel } from './table-panel';
import { drawTable, tableHeight } from './table-panel';

export type Panel = SectionPanel | CurvesPanel | TablePanel | ScenePanel;

export interface Figure {
  title?: string;
  columns: number;
  panels: Panel[];
  /** Titled sections that share their axes, and are packed close. Each row may end in one colour bar. */
  linked?: { bar: boolean };
}

/** In pixels at 96 an inch. */
export interface Size {
  width: number;
  height: number;
}

const TITLE_HEIGHT = 30;
const MARGIN = 6;
const LINKED_GAP = 14;
const MOST_TABLE_HEIGHT = 720;

export function panelOf(output: Output): Panel {
  if (output.kind === 'grid') return { ...output, kind: 'section' };
  if (output.kind !== 'frames') return output;
  const { along, featured = along.count - 1 } = output;
  const title = `${output.title}, ${along.label.toLowerCase()} ${formatNumber(coordinate(along, featured))} ${along.unit}`;
  return { ...output, kind: 'section', title: title.trim(), grid: frameOf(output, featured) };
}

/** Outputs side by side. */
export function figureOf(outputs: Output[], columns = outputs.length > 1 ? 2 : 1): Figure {
  const shaped = (panel: Panel): Panel =>
    panel.kind === 'section' ? { ...panel, display: { trueAspect: keepsShape(panel.grid) } } : panel;
  return { columns, panels: outputs.map(panelOf).map(shaped) };
}

function naturalHeight(panel: Panel, width: number): number {
  if (panel.kind === 'table') return Math.min(MOST_TABLE_HEIGHT, tableHeight(panel));
  if (panel.kind === 'curves') return 0.55 * width;
  if (panel.kind === 'scene') return 0.72 * width;
  const { x, z } = panel.grid;
  const aspect = x.unit === z.unit ? Math.abs((z.count * z.step) / (x.count * x.step)) : 0.7;
  return 68 + (width - 150) * clamp(aspect, panel.display?.trueAspect ? 0.2 : 0.3, 1);
}

/** A size at which sections keep about their own shape. */
export function naturalSize({ title, columns, panels }: Figure): Size {
  const width = [900, 700, 520][columns - 1] ?? 420;
  const rowHeight = Math.max(...panels.map((panel) => naturalHeight(panel, width)));
  const height = Math.ceil(panels.length / columns) * rowHeight + (title ? TITLE_HEIGHT : 0);
  return { width: columns * width + 2 * MARGIN, height: Math.round(height) + 2 * MARGIN };
}

export function panelRects({ title, columns, panels, linked }: Figure, size: Size): Rect[] {
  const page = inset(
    { left: 0, top: 0, ...size },
    MARGIN,
    MARGIN + (title ? TITLE_HEIGHT : 0),
    MARGIN,
    MARGIN,
  );
  // The margins of linked panels reach under their neighbours.
  const [left, right, bottom] = linked ? [FRAME.left, BAR.room - LINKED_GAP, FRAME.bottom] : [0, 0, 0];
  const area = inset(page, left, 0, linked?.bar ? right : 0, bottom);
  const [width, height] = [area.width / columns, area.height / Math.ceil(panels.length / columns)];
  return panels.map((_, i) => {
    const cell = {
      left: area.left + (i % columns) * width,
      top: area.top + Math.floor(i / columns) * height,
      width,
      height,
    };
    return inset(cell, -left, 0, -right, -bottom);
  });
}

function sharingOf({ columns, panels, linked }: Figure, index: number): Sharing | undefined {
  const column = index % columns;
  const last = column === columns - 1 || index === panels.length - 1;
  const unlabelled = [
    ...(index + columns < panels.length ? ['x' as const] : []),
    ...(column ? ['y' as const] : []),
  ];
  return linked && { unlabelled, bar: linked.bar && last };
}

export function drawFigure(painter: Painter, theme: Theme, figure: Figure, size: Size): void {
  painter.path([outline({ left: 0, top: 0, width: size.width + 1, height: size.height + 1 })], {
    fill: theme.paper,
  });
  if (figure.title) {
    const style = lettering(theme, { size: 15, bold: true });
    painter.text(fitted(painter, figure.title, style, size.width - 20), size.width / 2, 20, style);
  }
  panelRects(figure, size).forEach((rect, i) => {
    const panel = figure.panels[i];
    if (panel.kind === 'section') drawSection(painter, theme, panel, rect, sharingOf(figure, i));
    else if (panel.kind === 'curves') drawCurves(painter, theme, panel, rect);
    else if (panel.kind === 'scene') drawScene(painter, theme, panel, rect);
    else drawTable(painter, theme, panel, rect);
  });
}
