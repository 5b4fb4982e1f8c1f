/** A text table as a job names it, and its columns by what they mean. */
import { z } from 'zod';
import { InputError } from '../data/errors';
import { advanced, field, fileOr, listOf } from '../data/fields';
import { counted } from '../data/quantities';
import type { TableColumn, TextTable } from './tables/table';
import { quoted, readTable } from './tables/table';
import type { ReadContext } from './trace-file';
import { inSi } from './units';

export const decimalField = advanced(z.enum(['point', 'comma']).optional(), {
  title: 'Decimal mark',
  description: 'Of a text file, where its numbers do not show it.',
});

/** For schemas that add keys of their own to a table's. */
export const tableFields = {
  file: field(z.string().min(1), { title: 'File' }),
  columns: advanced(
    listOf(
      z.preprocess((given) => (typeof given === 'number' ? String(given) : given), z.string()),
    ).optional(),
    { title: 'Columns', description: 'The columns to use, in order, by heading or by number from 1.' },
  ),
  decimal: decimalField,
  skipLines: advanced(z.number().int().nonnegative().optional(), { title: 'Lines to skip' }),
};

export type TableSource = z.output<z.ZodObject<typeof tableFields>>;

/** A path, or the object. */
export const tableSource = fileOr(z.strictObject(tableFields)).meta({ file: 'table' });

export interface WantedColumn {
  /** Its headings, in lower case, without unit, blanks or punctuation. */
  names: RegExp;
  /** Headings under which the file holds its negative, as depth is of elevation. */
  opposite?: RegExp;
  /** A heading's own unit, such as "(ft)" or "_ms", is converted to this. */
  unit?: 'm' | 's';
  optional?: true;
  /** Empty cells give NaN, and are not refused. */
  gaps?: true;
}

export const X_COLUMN = { names: /^(x|distance|dist|position|pos|chainage)$/, unit: 'm' } as const;
export const ELEVATION_COLUMN = {
  names: /^(elevation|elev|z|height|h|altitude|alt|topography|topo)$/,
  opposite: /^depth$/,
  unit: 'm',
} as const;
export const TIME_COLUMN = { names: /^(t|time|tt|traveltime|pick|firstbreak|fb)$/, unit: 's' } as const;

export type Columns<Wanted> = {
  [Key in keyof Wanted]: Wanted[Key] extends { optional: true } ? number[] | undefined : number[];
};

function parseHeading(heading: string): { name: string; unit: string } {
  const [, before, last] = /^(.*?)[\s_/([]+([^\s_/([\])]+)[)\]]?$/.exec(heading.slice(0, 200)) ?? [];
  const hasUnit = last !== undefined && (inSi(last) !== undefined || /[)\]]$/.test(heading));
  const name = (hasUnit ? before : heading).toLowerCase().replace(/[^\p{L}\d]/gu, '');
  return { name, unit: hasUnit ? last : '' };
}

function isNamed({ names, opposite }: WantedColumn, { heading }: TableColumn): boolean {
  const { name } = parseHeading(heading);
  return names.test(name) || (opposite?.test(name) ?? false);
}

function chosenColumn({ path, columns }: TextTable, given: string): TableColumn {
  const column =
    columns.find(({ heading }) => heading && parseHeading(heading).name === parseHeading(given).name) ??
    columns.find(({ position }) => String(position) === given);
  if (column) return column;
  const choices = columns.map(({ position, heading }) => heading || position).join(', ');
  throw new InputError(`${path} has no column of numbers "${given}". Choose from ${choices}.`, ['columns']);
}

/** By the user's list, else by heading, else by place. */
function assign(
  table: TextTable,
  wanted: Record<string, WantedColumn>,
  layouts: string[][],
  given?: string[],
): Map<string, TableColumn> {
  const named = new Map<string, TableColumn>();
  for (const [key, want] of Object.entries(given ? {} : wanted)) {
    const column = table.columns.find((one) => isNamed(want, one));
    if (column) named.set(key, column);
  }
  if (Object.entries(wanted).every(([key, { optional }]) => optional || named.has(key))) return named;
  const columns = given?.map((name) => chosenColumn(table, name)) ?? table.columns;
  const layout = layouts.find(
    (keys) => keys.length === columns.length && [...named.keys()].every((key) => keys.includes(key)),
  );
  if (!layout) {
    const found = `${given ? 'The list' : table.path} has ${counted(columns.length, 'column')} of numbers`;
    const texts =
      !given && table.texts.length
        ? `, besides text such as ${table.texts.slice(0, 3).map(quoted).join(' and ')}`
        : '';
    const needed = layouts.map((keys) => keys.join(', ')).join('; or ');
    const remedy = layouts.every(({ length }) => length > columns.length)
      ? 'Add what is missing, as plain numbers.'
      : 'Give them those headings, or list them in that order in columns.';
    throw new InputError(`${found}${texts}. The columns needed are ${needed}. ${remedy}`, ['columns']);
  }
  const rest = columns.filter((column) => ![...named.values()].includes(column));
  return new Map(layout.map((key) => [key, named.get(key) ?? (rest.shift() as TableColumn)]));
}

export interface ColumnChoice<Wanted> {
  /** The orders that a table without headings may have. By default the required columns, or all. */
  layouts?: (keyof Wanted & string)[][];
  columns?: string[];
}

export function columnsOf<const Wanted extends Record<string, WantedColumn>>(
  table: TextTable,
  wanted: Wanted,
  choice: ColumnChoice<Wanted> = {},
): Columns<Wanted> {
  const keys = Object.keys(wanted);
  const required = keys.filter((key) => !wanted[key].optional);
  const layouts = choice.layouts ?? (required.length < keys.length ? [required, keys] : [keys]);
  const result: Record<string, number[]> = {};
  for (const [key, { heading, values }] of assign(table, wanted, layouts, choice.columns)) {
    const want = wanted[key];
    const bad = values.findIndex((value) => !Number.isFinite(value) && !(want.gaps && Number.isNaN(value)));
    if (bad >= 0) {
      throw new InputError(
        `Line ${table.lines[bad]} of ${table.path} has no ${heading || key}. Fill it in, or remove the line.`,
      );
    }
    const { name, unit } = parseHeading(heading);
    const si = inSi(unit);
    const factor = (si && si.unit === want.unit ? si.factor : 1) * (want.opposite?.test(name) ? -1 : 1);
    result[key] = values.map(
      (value) => (factor === 1 ? value : Number((value * factor).toPrecision(15))) + 0,
    );
  }
  return result as Columns<Wanted>;
}

/** The wanted columns of a job's table, in metres and seconds, and the file's line for each row. */
export function readColumns<const Wanted extends Record<string, WantedColumn>>(
  source: TableSource,
  context: ReadContext,
  wanted: Wanted,
  layouts?: ColumnChoice<Wanted>['layouts'],
): Columns<Wanted> & { lines: number[] } {
  const table = readTable(context.input(source.file), { ...source, warn: context.warn });
  return { ...columnsOf(table, wanted, { layouts, columns: source.columns }), lines: table.lines };
}
