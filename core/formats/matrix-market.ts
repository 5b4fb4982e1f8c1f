/** Real matrices in the Matrix Market exchange format (Boisvert, Pozo and Remington, 1996): coordinate or array. */
import { basename } from 'node:path';
import { InputError } from '../data/errors';
import type { SparseMatrix } from '../numerics/sparse/matrix';
import { SparseBuilder } from '../numerics/sparse/matrix';
import type { Line } from './tables/dialect';
import { quoted, readLines } from './tables/table';

const BANNER = /^\s*%%?MatrixMarket\s+(\S+)\s+(\S+)\s+(\S+)\s+(\S+)/i;
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)([ed][-+]?\d+)?$/i;
const MOST_ROWS = 50e6;
/** What the entry across the diagonal is of one that is given. */
const MIRRORS = new Map([
  ['general', 0],
  ['symmetric', 1],
  ['skew-symmetric', -1],
]);

interface Header {
  coordinate: boolean;
  pattern: boolean;
  mirror: number;
}

function headerOf(name: string, line?: Line): Header {
  const words = BANNER.exec(line?.text ?? '')?.map((word) => word.toLowerCase());
  if (!words) {
    throw new InputError(
      `${name} does not start with a line such as "%%MatrixMarket matrix coordinate real general". Save it in that format, uncompressed.`,
    );
  }
  const [, object, format, values, symmetry] = words;
  const choices: [string, string[]][] = [
    [object, ['matrix']],
    [format, ['coordinate', 'array']],
    [values, format === 'array' ? ['real', 'double', 'integer'] : ['real', 'double', 'integer', 'pattern']],
    [symmetry, [...MIRRORS.keys()]],
  ];
  for (const [word, allowed] of choices) {
    if (!allowed.includes(word)) {
      throw new InputError(
        `The first line of ${name} says ${quoted(word)}, where ${allowed.join(' or ')} can be read. Save it as such.`,
      );
    }
  }
  return {
    coordinate: format === 'coordinate',
    pattern: values === 'pattern',
    mirror: MIRRORS.get(symmetry) ?? 0,
  };
}

function numbersOf(name: string, { number, text }: Line, count: number): number[] {
  const cells = text.trim().split(/\s+/);
  const values = cells.map((cell) => (NUMBER.test(cell) ? Number(cell.replace(/d/i, 'e')) : NaN));
  const bad = values.findIndex((value) => !Number.isFinite(value));
  if (bad < 0 && cells.length === count) return values;
  throw new InputError(
    bad < 0
      ? `Line ${number} of ${name} has ${cells.length} numbers, and should have ${count}. Correct it, or the first line.`
      : `Line ${number} of ${name} has ${quoted(cells[bad])}, which is not a finite number. Use decimal points, and blanks between numbers.`,
  );
}

/** Entries that a coordinate file repeats are summed, as the format's other readers do. */
export function readMatrixMarket(path: string): SparseMatrix {
  const name = basename(path);
  const all = readLines(path);
  const { coordinate, pattern, mirror } = headerOf(name, all[0]);
  const [sizeLine, ...lines] = all.filter(({ text }) => !/^\s*%/.test(text));
  if (!sizeLine) throw new InputError(`${name} ends before the line that gives its size. Copy it again.`);
  const [rows, columns, listed] = numbersOf(name, sizeLine, coordinate ? 3 : 2);
  if (
    ![rows, columns].every((size) => Number.isInteger(size) && size > 0 && size <= MOST_ROWS) ||
    (mirror && rows !== columns)
  ) {
    throw new InputError(
      `Line ${sizeLine.number} of ${name} gives a size of ${rows} by ${columns}. Each must be from 1 to ${MOST_ROWS}, and a symmetric matrix square.`,
    );
  }
  const expected = listed ?? (mirror ? (rows * (rows + mirror)) / 2 : rows * columns);
  if (lines.length !== expected) {
    throw new InputError(
      `${name} should have ${expected} entries by line ${sizeLine.number}, and has ${lines.length}. Check that it is whole.`,
    );
  }
  const builder = new SparseBuilder(rows, columns);
  const firstRow = (column: number): number => (mirror ? column + Number(mirror < 0) : 1);
  let [row, column] = [firstRow(1) - 1, 1];
  let side = 0;
  for (const line of lines) {
    const numbers = numbersOf(name, line, coordinate ? (pattern ? 2 : 3) : 1);
    const value = pattern ? 1 : numbers[numbers.length - 1];
    if (coordinate) [row, column] = numbers;
    else if (++row > rows) row = firstRow(++column);
    const place = `Line ${line.number} of ${name} has entry (${row}, ${column})`;
    if (!(
      Number.isInteger(row) &&
      Number.isInteger(column) &&
      row >= 1 &&
      row <= rows &&
      column >= 1 &&
      column <= columns
    )) {
      throw new InputError(
        `${place}, outside the ${rows} by ${columns} matrix. Count rows and columns from 1.`,
      );
    }
    side ||= Math.sign(row - column);
    if ((mirror && side * (row - column) < 0) || (mirror < 0 && row === column && value)) {
      throw new InputError(
        `${place}, but its first line promises one triangle only. Remove the other, or write "general" there.`,
      );
    }
    if (!value) continue;
    builder.add(row - 1, column - 1, value);
    if (mirror && row !== column) builder.add(column - 1, row - 1, mirror * value);
  }
  return builder.build();
}

export function coordinateText({ rows, columns, starts, indices, re }: SparseMatrix): string {
  const lines = ['%%MatrixMarket matrix coordinate real general', `${rows} ${columns} ${indices.length}`];
  for (let i = 0; i < rows; i++) {
    for (let at = starts[i]; at < starts[i + 1]; at++) lines.push(`${i + 1} ${indices[at] + 1} ${re[at]}`);
  }
  return `${lines.join('\n')}\n`;
}

/** A dense matrix, from its columns one after another. */
export function arrayText(rows: number, values: Float64Array): string {
  return `%%MatrixMarket matrix array real general\n${rows} ${values.length / rows}\n${values.join('\n')}\n`;
}
