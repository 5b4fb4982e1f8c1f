import type { Table } from '../data/outputs';
import { formatNumber, withUnit } from '../data/quantities';
import { drawTitle, FRAME, lettering } from './axes';
import type { Painter, Rect, Theme } from './painter';
import { fitted, inset } from './painter';

const ROW = 22;
const PADDING = 12;

export interface TablePanel extends Table {
  kind: 'table';
  title?: string;
}

export function cellText(value: string | number | null): string {
  if (typeof value === 'string') return value;
  return value !== null && Number.isFinite(value) ? formatNumber(value) : '–';
}

/** The height at which all of a table shows. */
export function tableHeight({ rows }: Table): number {
  return FRAME.title + ROW * (rows.length + 1) + PADDING;
}

export function drawTable(
  painter: Painter,
  theme: Theme,
  { title, columns, rows }: TablePanel,
  rect: Rect,
): void {
  const area = inset(rect, PADDING, FRAME.title, PADDING, 0);
  const room = Math.max(1, Math.floor(area.height / ROW) - 1);
  const shown = rows.length > room ? rows.slice(0, room - 1) : rows;
  const lines = [columns.map(withUnit), ...shown.map((row) => row.map(cellText))];
  const style = (line: number): ReturnType<typeof lettering> =>
    lettering(theme, { size: 11.5, bold: line === 0, align: 'left' });
  const natural = columns.map(
    (_, c) => PADDING + Math.max(...lines.map((line, i) => painter.measure(line[c] ?? '', style(i)))),
  );
  const stretch = area.width / natural.reduce((sum, width) => sum + width, 0);
  // A table too wide for its panel is set smaller, since a shortened number would mislead.
  const sized = (line: number): ReturnType<typeof style> => ({
    ...style(line),
    size: style(line).size * Math.min(1, stretch),
  });
  const middle = (line: number): number => area.top + ROW * (line + 0.5);
  lines.forEach((line, i) => {
    let left = area.left;
    line.forEach((text, c) => {
      const width = natural[c] * stretch;
      const numeric = rows.some((row) => typeof row[c] === 'number');
      const cell = fitted(painter, text, sized(i), width);
      painter.text(cell, numeric ? left + width - PADDING / 2 : left + (c ? PADDING / 2 : 0), middle(i), {
        ...sized(i),
        align: numeric ? 'right' : 'left',
      });
      left += width;
    });
    const y = middle(i) + ROW / 2;
    painter.path([[area.left, y, area.left + area.width, y]], {
      stroke: i ? theme.rule : theme.ink,
      width: 0.75,
    });
  });
  if (shown.length < rows.length)
    painter.text(`and ${rows.length - shown.length} more rows`, area.left, middle(lines.length), style(1));
  if (title) drawTitle(painter, theme, area, title);
}
