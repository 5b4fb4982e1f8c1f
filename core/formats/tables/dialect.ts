/** How a text file spells its rows and numbers, found from the rows themselves. */
import { InputError } from '../../data/errors';

export type DecimalMark = 'point' | 'comma';

export interface Line {
  /** Counted from 1, as editors do. */
  number: number;
  text: string;
}

export interface Dialect {
  cells(text: string): string[];
  /** NaN for a missing value, and undefined for text. */
  number(cell: string): number | undefined;
}

const SEPARATORS = ['\t', ';', '|', ',', ' '];
const SAMPLED_LINES = 200;
const SAMPLED_CHARACTERS = 1000;
const MISSING = /^(|nan|na|n\/a|#n\/a|null|none|-)$/i;
const PLAIN = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;
const GROUPED = {
  point: /^[-+]?[1-9]\d{0,2}([, ']\d{3})+(\.\d*)?$/,
  comma: /^[-+]?[1-9]\d{0,2}([. ']\d{3})+(,\d*)?$/,
};

export const isComment = (text: string): boolean => /^\s*"?(#(?!N\/A)|%|!|\/\/)/.test(text);

/** The lines that hold more than blanks and separators. */
export function linesOf(text: string): Line[] {
  return text
    .split('\n')
    .map((line, i) => ({ number: i + 1, text: line }))
    .filter((line) => /[^\s,;|"\x1a]/.test(line.text) && !/^"?sep=.?"?$/i.test(line.text)); // eslint-disable-line no-control-regex
}

function split(line: string, separator: string): string[] {
  const text = line.replace(/[ \t]#(?!N\/A)[^"]*$/, '');
  if (separator === ' ') {
    return (text.match(/"[^"]*"|\S+/g) ?? []).map((cell) => cell.replace(/^"(.*)"$/, '$1').trim());
  }
  if (!text.includes('"')) return text.split(separator).map((cell) => cell.trim());
  const cells = [''];
  let quoted = false;
  for (const character of text) {
    if (character === '"') quoted = !quoted;
    else if (character === separator && !quoted) cells.push('');
    else cells[cells.length - 1] += character;
  }
  return cells.map((cell) => cell.trim());
}

function withoutEmptyEnd(cells: string[]): string[] {
  return cells.slice(0, cells.findLastIndex(Boolean) + 1);
}

function parseNumber(cell: string, mark: DecimalMark): number | undefined {
  if (mark === 'point' && PLAIN.test(cell)) return Number(cell);
  if (MISSING.test(cell)) return NaN;
  let text = cell
    .normalize('NFKC')
    .replace(/[−–]/g, '-')
    .replaceAll('’', "'")
    .replace(/(?<=[\d.])d(?=[-+]?\d+$)/i, 'e');
  if (GROUPED[mark].test(text)) text = text.replace(mark === 'point' ? /[, ']/g : /[. ']/g, '');
  if (mark === 'comma' && text.includes('.')) return undefined;
  if (mark === 'comma') text = text.replace(',', '.');
  return PLAIN.test(text) ? Number(text) : undefined;
}

/** Near 1 where a separator cuts the lines into equally many numbers. */
function fitness(lines: string[], separator: string, marks: DecimalMark[]): number {
  const widths = new Map<number, number>();
  let share = 0;
  for (const line of lines) {
    const all = split(line, separator);
    const cells = all.filter(Boolean);
    const numbers = cells.filter((cell) => marks.some((mark) => parseNumber(cell, mark) !== undefined));
    // "0,05" is one number, and "100 200" is two.
    const unlikely = separator === ',' ? cells.slice(1).filter((cell) => /^0\d+$/.test(cell)) : [];
    const spaced = numbers.filter((cell) => cell.includes(' '));
    share += (numbers.length - 0.1 * (unlikely.length + spaced.length)) / (cells.length || 1);
    widths.set(all.length, (widths.get(all.length) ?? 0) + 1);
  }
  return (share / lines.length) * (0.8 + (0.2 * Math.max(...widths.values())) / lines.length);
}

function decimalMark(path: string, lines: Line[], separator: string): DecimalMark {
  const seen: Record<DecimalMark | 'either', string[]> = { point: [], comma: [], either: [] };
  for (const { number, text } of lines) {
    for (const cell of split(text.slice(0, SAMPLED_CHARACTERS), separator)) {
      const [point, comma] = [
        parseNumber(cell, 'point') !== undefined,
        parseNumber(cell, 'comma') !== undefined,
      ];
      if (point !== comma || (point && cell.includes(','))) {
        seen[point === comma ? 'either' : point ? 'point' : 'comma'].push(`${cell} on line ${number}`);
      }
    }
  }
  const [points, commas] = [seen.point.length, seen.comma.length];
  // A title may hold a number of the other kind.
  if (Math.min(points, commas) > Math.max(1, 0.1 * (points + commas))) {
    throw new InputError(
      `${path} has ${seen.point[0]} and ${seen.comma[0]}. Use one decimal mark throughout.`,
      ['decimal'],
    );
  }
  if (points || commas || !seen.either.length) return commas > points ? 'comma' : 'point';
  if (separator === ';') return 'comma';
  throw new InputError(
    `${path} has ${seen.either[0]}, in which the comma may mark decimals or thousands. Set decimal to comma or to point.`,
    ['decimal'],
  );
}

/** The dialect of some lines that are not comments. */
export function dialectOf(path: string, lines: Line[], decimal?: DecimalMark): Dialect {
  const every = Math.ceil(lines.length / SAMPLED_LINES);
  const sample = lines.filter((_, i) => i % every === 0);
  const texts = sample.map(({ text }) => text.slice(0, SAMPLED_CHARACTERS));
  const marks: DecimalMark[] = decimal ? [decimal] : ['point', 'comma'];
  const usable = SEPARATORS.filter(
    (separator) =>
      separator === ' ' ||
      (texts.some((text) => text.includes(separator)) &&
        (separator !== ',' || decimal !== 'comma' || texts.some((text) => text.includes('"')))),
  );
  const scores = usable.map((separator) => fitness(texts, separator, marks));
  const separator = usable[scores.indexOf(Math.max(...scores))] ?? ' ';
  const mark = decimal ?? decimalMark(path, sample, separator);
  return {
    cells: (text) => withoutEmptyEnd(split(text, separator)),
    number: (cell) => parseNumber(cell, mark),
  };
}
