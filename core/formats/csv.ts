import type { Curves, Table } from '../data/outputs';
import { withUnit } from '../data/quantities';

function cell(value: string | number): string {
  if (typeof value === 'number') return Number.isFinite(value) ? String(value) : '';
  // A spreadsheet would run text that starts like a formula.
  const text = /^(\s*[=+\-@]|[\t\r])/.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvOf({ columns, rows }: Table): string {
  return [columns.map(withUnit), ...rows].map((row) => `${row.map(cell).join(',')}\n`).join('');
}

/** Curves in long form, since each series may have its own x. */
export function tableOfCurves({ x, y, series }: Curves): Table {
  const rows = series.flatMap((one) => one.x.map((value, i) => [one.name, value, one.y[i]]));
  return { columns: [{ label: 'Series', unit: '' }, x, y], rows };
}
