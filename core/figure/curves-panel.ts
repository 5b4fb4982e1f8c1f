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
  const margin = high > low ? 0.03 * (high - low) : 0.05 * Math.abs(low) || 1;
  const ends = low <= high ? [low - margin, high + margin] : [0, 1];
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
  const x = ruler(
    domainOf(
      panel.x,
      series.flatMap((one) => one.x),
    ),
    [plot.left, right],
    80,
    panel.x.log,
  );
  const y = ruler(
    domainOf(
      panel.y,
      series.flatMap((one) => one.y),
    ),
    [bottom, plot.top],
    45,
    panel.y.log,
  );
  const rules = [
    ...x.ticks.map(({ position }) => [position, plot.top, position, bottom]),
    ...y.ticks.map(({ position }) => [plot.left, position, right, position]),
  ];
  painter.path(rules, { stroke: theme.rule, width: 0.75 });
  let row = plot.top + 8;
  series.forEach((one, i) => {
    const colour = theme.series[i % theme.series.length];
    painter.clip(plot, () => drawRuns(painter, runsOf(one, x, y), one.style, colour));
    if (!names[i] || row > bottom) return;
    drawRuns(painter, [[right + 10, row, right + LEGEND.key + 2, row]], one.style, colour);
    painter.text(names[i], right + LEGEND.key + 8, row, small);
    row += LEGEND.row;
  });
  drawFrame(painter, theme, plot, { title: panel.title, x: { ...panel.x, ...x }, y: { ...panel.y, ...y } });
}
