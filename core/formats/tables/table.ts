/** A text table as people save it: titles, headings, comments and columns of names are told from the numbers. */
import type { Warn } from '../../data/errors';
import { InputError } from '../../data/errors';
import { readText } from '../text';
import type { DecimalMark, Dialect, Line } from './dialect';
import { dialectOf, isComment, linesOf } from './dialect';

const LARGEST_TABLE_BYTES = 200e6;
const MOST_LINES = 5e6;
const MOST_COLUMNS = 1000;
const SAMPLED_ROWS = 200;
const SUMMARY = /^(grand )?(totals?|sum|mean|average)\b/i;

export interface TableColumn {
  /** Its place in the file, from 1. */
  position: number;
  /** Empty where the file has none. */
  heading: string;
  /** NaN where a cell is empty. */
  values: number[];
}

export interface TextTable {
  path: string;
  /** The columns of numbers. Columns of text are left out. */
  columns: TableColumn[];
  /** The first row's cells of text. */
  texts: string[];
  /** The line of the file that each row came from. */
  lines: number[];
}

export interface TableOptions {
  decimal?: DecimalMark;
  skipLines?: number;
  warn: Warn;
}

export function quoted(text: string): string {
  const shown = text.trim().replace(/\p{C}/gu, ' ');
  return `"${shown.length > 40 ? `${shown.slice(0, 40)}…` : shown}"`;
}

/** The usual number of cells in a row, and which of them hold numbers. */
function structureOf(rows: Line[], dialect: Dialect): { width: number; numeric: number[] } {
  const every = Math.ceil(rows.length / SAMPLED_ROWS);
  const parsed = rows
    .filter((_, i) => (rows.length - 1 - i) % every === 0)
    .map(({ text }) => dialect.cells(text).slice(0, MOST_COLUMNS).map(dialect.number));
  const alike = new Map<string, typeof parsed>();
  for (const row of parsed.filter((cells) => cells.some(Number.isFinite)).reverse()) {
    const textCells = row.flatMap((value, i) => (value === undefined ? [i] : [])).join();
    alike.set(textCells, [...(alike.get(textCells) ?? []), row]);
  }
  const [sample = []] = [...alike.values()].sort((a, b) => b.length - a.length);
  const width = Math.max(0, ...sample.map((row) => row.length));
  const numeric = Array.from({ length: width }, (_, i) => i).filter((i) =>
    sample.some((row) => Number.isFinite(row[i])),
  );
  return { width, numeric };
}

/** The last rows above the numbers that have a cell for each column: headings, and perhaps their units. */
function headingsOf(preamble: Line[], dialect: Dialect, width: number): string[] {
  const rows = preamble.map(({ text }) => {
    const bare = text.replace(/^\s*(#+|%+|!|\/\/)/, '');
    // A unit in brackets belongs to the heading before it.
    const joined = bare.replace(/(?<=[\p{L}\d]) (?=[([])/gu, '');
    return [
      dialect.cells(joined),
      joined.trim().split(/\s*[,;\t]\s*|\s{2,}/),
      joined.trim().split(/\s+/),
    ].find((cells) => cells.length === width);
  });
  const isUnits = (cells: string[]): boolean =>
    cells.every((cell) => /^[([]?(|-|m|km|ft|s|ms|us|µs|[kK]?m\/s)[)\]]?$/.test(cell));
  const [last, before] = rows.filter((row) => row !== undefined).reverse();
  if (!last || !before || !isUnits(last)) return last ?? [];
  return before.map((name, i) => `${name} (${last[i].replace(/[()[\]]/g, '')})`);
}

/** Reads some lines of a file as a table. */
export function tableOf(path: string, all: Line[], { decimal, warn }: TableOptions): TextTable {
  const rows = all.filter(({ text }) => !isComment(text));
  const dialect = dialectOf(path, rows, decimal);
  const { width, numeric } = structureOf(rows, dialect);
  if (!numeric.length) throw new InputError(`${path} has no rows of numbers. Save it as CSV or plain text.`);
  const columns = numeric.map((i): TableColumn => ({ position: i + 1, heading: '', values: [] }));
  const lines: number[] = [];
  const above = new Set<string>();
  for (const [index, { number, text }] of rows.entries()) {
    const cells = dialect.cells(text);
    const values = numeric.map((i) => dialect.number(cells[i] ?? ''));
    const bad = values.indexOf(undefined);
    const hasNumbers = values.some(Number.isFinite);
    const startsWithText = dialect.number(cells[0] ?? '') === undefined;
    const isCount = width > 1 && cells.length === 1 && dialect.number(cells[0]) === rows.length - 1 - index;
    const isLast = index === rows.length - 1;
    if (
      lines.length ? above.has(text) : !hasNumbers || isCount || (startsWithText && cells.length !== width)
    ) {
      above.add(text);
    } else if (
      lines.length
        ? hasNumbers
          ? isLast && SUMMARY.test(cells[0])
          : bad < 0 || isLast
        : bad === 0 && numeric[0] === 0
    ) {
      warn(`Line ${number} of ${path}, ${quoted(text)}, is not taken as a row of the table.`);
    } else if (bad >= 0) {
      throw new InputError(
        `Line ${number} of ${path} has ${quoted(cells[numeric[bad]])} in column ${numeric[bad] + 1}, which is not a number. ` +
          'Correct it, or start the line with #.',
      );
    } else if (cells.length > width) {
      throw new InputError(
        `Line ${number} of ${path} has ${cells.length} cells where the others have ${width}. Correct it, or start the line with #.`,
      );
    } else {
      values.forEach((value, i) => columns[i].values.push(value as number));
      lines.push(number);
    }
  }
  if (!lines.length) throw new InputError(`${path} has no rows of numbers. Save it as CSV or plain text.`);
  const preamble = all.filter(({ number }) => number < lines[0]).slice(-20);
  const firstRow = rows.find(({ number }) => number === lines[0])?.text ?? '';
  const first = dialect.cells(firstRow);
  // Empty columns at the end still have their headings.
  const widths = [width, width + (/[,;|\t]+$/.exec(firstRow.slice(-MOST_COLUMNS))?.[0].length ?? 0)];
  const headings = widths.map((one) => headingsOf(preamble, dialect, one)).find(({ length }) => length) ?? [];
  for (const column of columns) column.heading = headings[column.position - 1] ?? '';
  const empty = headings.filter((heading, i) => heading && !numeric.includes(i) && !first[i]);
  if (empty.length) warn(`${path} has no values under ${empty.map(quoted).join(' and ')}.`);
  return { path, columns, lines, texts: first.filter((cell) => dialect.number(cell) === undefined) };
}

export function readLines(path: string, skipLines = 0): Line[] {
  const text = readText(path, LARGEST_TABLE_BYTES);
  for (let lines = 0, at = 0; at >= 0; at = text.indexOf('\n', at + 1)) {
    if (++lines > MOST_LINES)
      throw new InputError(
        `${path} has more than the ${MOST_LINES} lines that a text file may have. Save it as .npy.`,
      );
  }
  return linesOf(text).filter(({ number }) => number > skipLines);
}

export function readTable(path: string, options: TableOptions): TextTable {
  return tableOf(path, readLines(path, options.skipLines), options);
}
