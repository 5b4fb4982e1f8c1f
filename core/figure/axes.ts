/** The frame of a plot: title, ticks and labels. */
import { scaleLinear, scaleLog } from 'd3-scale';
import type { Range } from '../data/grid';
import type { Quantity } from '../data/outputs';
import { formatNumber, withUnit } from '../data/quantities';
import type { Lettering, Painter, Rect, Theme } from './painter';
import { fitted, outline } from './painter';

export const TICK = 4;
/** The room that a frame needs around its plot. */
export const FRAME = { left: 62, title: 26, untitled: 10, bottom: 42 };

/** Where values lie along one side of a plot. */
export interface Ruler {
  at(value: number): number;
  ticks: { position: number; text: string }[];
}

export function tickText(value: number, largest: number): string {
  if (value === 0) return '0';
  const text =
    largest >= 1e7 || largest < 1e-3
      ? value.toExponential(5).replace(/\.?0*e\+?/, 'e')
      : formatNumber(value, 8);
  return text.replace(/^-/, '−');
}

/** `spacing` is the least room between ticks, in pixels. */
export function ruler(domain: Range, pixels: Range, spacing: number, log = false): Ruler {
  const scale = log ? scaleLog(domain, pixels) : scaleLinear(domain, pixels);
  const count = Math.max(3, Math.floor(Math.abs(pixels[1] - pixels[0]) / spacing));
  const all = scale.ticks(count);
  const labelled = log ? all.filter((value) => scale.tickFormat(count)(value) !== '') : all;
  const largest = Math.max(...domain.map(Math.abs));
  const ticks = labelled.map((value) => ({
    position: scale(value),
    text: tickText(value, log ? value : largest),
  }));
  return { at: scale, ticks };
}

export function lettering(theme: Theme, changes: Partial<Lettering> = {}): Lettering {
  return { size: 11, colour: theme.ink, align: 'center', ...changes };
}

export interface Frame {
  title?: string;
  x: Quantity & Ruler;
  y: Quantity & Ruler;
  /** The axes whose labels a neighbouring panel carries. */
  unlabelled?: ('x' | 'y')[];
}

export function drawTitle(painter: Painter, theme: Theme, plot: Rect, title: string): void {
  const style = lettering(theme, { size: 12.5, bold: true, align: 'left' });
  painter.text(fitted(painter, title, style, plot.width), plot.left, plot.top - 12, style);
}

export function drawFrame(
  painter: Painter,
  theme: Theme,
  plot: Rect,
  { title, x, y, unlabelled }: Frame,
): void {
  const bottom = plot.top + plot.height;
  const marks = [
    ...x.ticks.map(({ position }) => [position, bottom, position, bottom + TICK]),
    ...y.ticks.map(({ position }) => [plot.left - TICK, position, plot.left, position]),
  ];
  painter.path([outline(plot), ...marks], { stroke: theme.ink, width: 0.75 });
  if (title) drawTitle(painter, theme, plot, title);
  const small = lettering(theme);
  const label = lettering(theme, { size: 11.5 });
  if (!unlabelled?.includes('x')) {
    const inside = x.ticks.filter(({ position }) => !unlabelled || position < plot.left + plot.width - 12);
    for (const { position, text } of inside) painter.text(text, position, bottom + 13, small);
    painter.text(
      fitted(painter, withUnit(x), label, plot.width + 60),
      plot.left + plot.width / 2,
      bottom + 30,
      label,
    );
  }
  if (unlabelled?.includes('y')) return;
  for (const { position, text } of y.ticks)
    painter.text(text, plot.left - 7, position, { ...small, align: 'right' });
  const widest = Math.max(0, ...y.ticks.map(({ text }) => painter.measure(text, small)));
  const left = plot.left - Math.min(FRAME.left - 7, widest + 19);
  painter.text(fitted(painter, withUnit(y), label, plot.height + 50), left, plot.top + plot.height / 2, {
    ...label,
    upright: true,
  });
}
