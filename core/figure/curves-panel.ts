import type { Range } from '../data/grid';
import type { CurveAxis, Curves, Series } from '../data/outputs';
import { extent } from '../data/statistics';
import type { Ruler } from './axes';
import { drawFrame, FRAME, lettering, ruler } from './axes';
import { markerAt } from './marks';
import type { Painter, Rect, Theme } from './painter';
import { fitted, inset } from './painter';

const LEGEND = { row: 16, key: 26, widest: 220 };

export interface CurvesPanel extends Curves {
  kind: 'curves';
  title?: string;
}

function domainOf({ log, reversed }: CurveAxis, values: number[]): Range {
  const [low, high] = extent(log ? values.map(Math.log10) : values);
  const margin = high > low ? 0.03 * (high - low) : log ? 0.5 : 0.05 * Math.abs(low);
  const blank = !(low <= high) || (!log && !low && !high);
  const ends = blank ? [-0.03, 1] : [low - margin, high + margin];
  const [from, to] = log ? ends.map((power) => 10 ** power) : ends;
  return reversed ? [to, from] : [from, to];
}

/** A series as runs of pixels, broken where a value cannot be shown. */
function runsOf(series: Series, x: Ruler, y: Ruler): number[][] {
  const runs: number[][] = [[]];
  series.x.forEach((value, i) => {
    const point = [x.at(value), y.at(series.y[i] ?? NaN)];
    if (point.every(Number.isFinite)) runs[runs.length - 1].push(...point);
    else runs.push([]);
  });
  return runs.filter((run) => run.length);
}

function drawRuns(painter: Painter, runs: number[][], style: Series['style'], colour: string): void {
  const dotted = runs.filter((run) => style === 'points' || run.length === 2);
  const dots = dotted.flatMap((run) =>
    run.flatMap((x, i) => (i % 2 ? [] : [markerAt('dot', x, run[i + 1])])),
  );
  painter.path(dots, { fill: colour });
  if (style !== 'points')
    painter.path(runs, { stroke: colour, width: 1.5, dash: style === 'dashed' ? [5, 4] : [] });
}

export function drawCurves(painter: Painter, theme: Theme, panel: CurvesPanel, rect: Rect): void {
  const { series } = panel;
  const small = lettering(theme, { align: 'left' });
  const names = series.map(({ name }) =>
    series.length > 1 ? fitted(painter, name, small, Math.min(LEGEND.widest, rect.width / 4)) : '',
  );
  const legendWidth = Math.max(
    0,
    ...names.map((name) => (name ? painter.measure(name, small) + LEGEND.key + 8 : 0)),
  );
  const plot = inset(
    rect,
    FRAME.left,
    panel.title ? FRAME.title : FRAME.untitled,
    18 + legendWidth,
    FRAME.bottom,
  );
  const [right, bottom] = [plot.left + plot.width, plot.top + plot.height];
  const xs = series.flatMap((one) => one.x);
  const ys = series.flatMap((one) => one.y);
  const x = ruler(domainOf(panel.x, xs), [plot.left, right], 80, panel.x.log);
  const y = ruler(domainOf(panel.y, ys), [bottom, plot.top], 45, panel.y.log);
  // There is no iteration 1.5.
  if (!panel.x.unit && xs.every(Number.isInteger))
    x.ticks = x.ticks.filter(({ text }) => !/^[^e]*\.\d+$/.test(text));
  const rules = [
    ...x.ticks.map(({ position }) => [position, plot.top, position, bottom]),
    ...y.ticks.map(({ position }) => [plot.left, position, right, position]),
  ];
  painter.path(rules, { stroke: theme.rule, width: 0.75 });
  const room = Math.floor((plot.height + FRAME.bottom / 2) / LEGEND.row);
  const listed = series.length > room ? room - 1 : series.length;
  const rowOf = (i: number): number => plot.top + (i + 0.5) * LEGEND.row;
  series.forEach((one, i) => {
    const colour = theme.series[i % theme.series.length];
    painter.clip(plot, () => drawRuns(painter, runsOf(one, x, y), one.style, colour));
    if (!names[i] || i >= listed) return;
    const ends = one.style === 'points' ? [LEGEND.key - 4] : [10, LEGEND.key + 2];
    drawRuns(painter, [ends.flatMap((end) => [right + end, rowOf(i)])], one.style, colour);
    painter.text(names[i], right + LEGEND.key + 8, rowOf(i), small);
  });
  if (legendWidth && listed < series.length)
    painter.text(`and ${series.length - listed} more`, right + 10, rowOf(listed), small);
  drawFrame(painter, theme, plot, {
    title: panel.title,
    titleRoom: plot.width + legendWidth,
    x: { ...panel.x, ...x },
    y: { ...panel.y, ...y },
  });
}
