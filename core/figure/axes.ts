/** The frame of a plot: title, ticks and labels. */
import { scaleLinear, scaleLog } from 'd3-scale';
import type { Range } from '../data/grid';
import { clamp } from '../data/grid';
import type { Quantity } from '../data/outputs';
import { formatNumber, withUnit } from '../data/quantities';
import type { Lettering, Painter, Rect, Theme } from './painter';
import { fitted, outline } from './painter';

export const TICK = 4;
const MOST_TICKS = 12;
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
  const even = scaleLinear(domain, pixels);
  const scale = log ? scaleLog(domain, pixels) : even;
  const count = clamp(Math.floor(Math.abs(pixels[1] - pixels[0]) / spacing), 3, MOST_TICKS);
  const usual = scale.ticks(count).filter((value) => !log || scale.tickFormat(count)(value) !== '');
  // One label alone gives no scale.
  const labelled = usual.length > 1 ? usual : even.ticks(count + 2);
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
  /** The width that the title may take, by default the plot's. */
  titleRoom?: number;
  x: Quantity & Ruler;
  y: Quantity & Ruler;
  /** The axes whose labels a neighbouring panel carries. */
  unlabelled?: ('x' | 'y')[];
}

export function drawTitle(painter: Painter, theme: Theme, plot: Rect, title: string): void {
  const style = lettering(theme, { size: 12.5, bold: true, align: 'left' });
  painter.text(fitted(painter, title, style, plot.width), plot.left, plot.top - 12, style);
}

/** Every tick, or every second or third, so that their labels stay apart. `size` is a label's, along the axis. */
export function legible(ticks: Ruler['ticks'], size: (text: string) => number): Ruler['ticks'] {
  for (let every = 1; ; every++) {
    const kept = ticks.filter((_, i) => i % every === 0);
    const isClear = (tick: Ruler['ticks'][number], i: number): boolean =>
      Math.abs(tick.position - kept[i].position) >= (size(tick.text) + size(kept[i].text)) / 2;
    if (kept.slice(1).every(isClear)) return kept;
  }
}

export function drawFrame(
  painter: Painter,
  theme: Theme,
  plot: Rect,
  { title, titleRoom = plot.width, x, y, unlabelled }: Frame,
): void {
  const bottom = plot.top + plot.height;
  const marks = [
    ...x.ticks.map(({ position }) => [position, bottom, position, bottom + TICK]),
    ...y.ticks.map(({ position }) => [plot.left - TICK, position, plot.left, position]),
  ];
  painter.path([outline(plot), ...marks], { stroke: theme.ink, width: 0.75 });
  if (title) drawTitle(painter, theme, { ...plot, width: titleRoom }, title);
  const small = lettering(theme);
  const label = lettering(theme, { size: 11.5 });
  if (!unlabelled?.includes('x')) {
    const inside = x.ticks.filter(({ position }) => !unlabelled || position < plot.left + plot.width - 12);
    for (const { position, text } of legible(inside, (one) => painter.measure(one, small) + 6))
      painter.text(text, position, bottom + 13, small);
    painter.text(
      fitted(painter, withUnit(x), label, plot.width + 60),
      plot.left + plot.width / 2,
      bottom + 30,
      label,
    );
  }
  if (unlabelled?.includes('y')) return;
  for (const { position, text } of legible(y.ticks, () => small.size + 1))
    painter.text(text, plot.left - 7, position, { ...small, align: 'right' });
  const widest = Math.max(0, ...y.ticks.map(({ text }) => painter.measure(text, small)));
  const left = plot.left - Math.min(FRAME.left - 7, widest + 19);
  painter.text(fitted(painter, withUnit(y), label, plot.height + 50), left, plot.top + plot.height / 2, {
    ...label,
    upright: true,
  });
}
