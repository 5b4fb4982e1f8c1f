/** Grids as text: a matrix, a list of values, or rows of x, z and value. */
import { InputError } from '../data/errors';
import type { Axis } from '../data/grid';
import type { Quantity } from '../data/outputs';
import type { Samples } from '../data/survey';
import { SHAPE_PROBE, shapeOf } from './shapes';
import type { Line } from './tables/dialect';
import { dialectOf, isComment } from './tables/dialect';
import { quoted, readLines, tableOf } from './tables/table';
import type { DeclaredShape, TraceFile } from './trace-file';
import { inSi } from './units';

/** Wider rows are a matrix. Narrower ones may be a list that was wrapped. */
const WIDEST_WRAP = 10;

type Body = Omit<TraceFile, 'path' | 'format' | 'read'> & { valueAt(trace: number, sample: number): number };

/** The rows of numbers below any titles. */
function numberRows(
  path: string,
  all: Line[],
  { decimal }: DeclaredShape,
  warnings: string[],
): { line: number; values: number[] }[] {
  const lines = all.filter(({ text }) => !isComment(text));
  const dialect = dialectOf(path, lines, decimal);
  const rows = [];
  for (const { number, text } of lines) {
    const cells = dialect.cells(text);
    const values = cells.map(dialect.number);
    const bad = values.indexOf(undefined);
    if (bad < 0) rows.push({ line: number, values: values as number[], unnamed: cells[0] === '' });
    else if (rows.length || (bad > 0 && values.filter(Number.isFinite).length > values.length / 2)) {
      throw new InputError(
        `Line ${number} of ${path} has ${quoted(cells[bad])}, which is not a number. Correct it, or start the line with #.`,
      );
    }
  }
  if (!rows.length) throw new InputError(`${path} has no rows of numbers. Check that it is the right file.`);
  if (rows.length < 2 || !rows[0].unnamed || rows.slice(1).some(({ unnamed }) => unnamed)) return rows;
  warnings.push('Its first row and column are taken as labels, since their corner is empty.');
  return rows.slice(1).map(({ line, values }) => ({ line, values: values.slice(1) }));
}

/** The axis that some coordinates fill evenly. */
function evenAxis(coordinates: number[], heading: string): Axis | undefined {
  const distinct = [...new Set(coordinates)].sort((a, b) => a - b);
  const [count, origin] = [distinct.length, distinct[0]];
  const step = (distinct[count - 1] - origin) / (count - 1);
  if (!(step > 0) || distinct.some((value, i) => !(Math.abs(value - origin - i * step) < 0.05 * step)))
    return undefined;
  const { label, unit } = quantityOf(heading);
  return {
    label,
    unit: heading && !unit && label.length > 1 ? '' : unit || 'm',
    count,
    origin,
    step: Number(step.toPrecision(12)),
  };
}

function quantityOf(heading: string): Quantity {
  const [, label = heading, unit = ''] = /^(.*?) ?[([]([^([]*)[)\]]$/.exec(heading.slice(0, 200)) ?? [];
  return { label, unit };
}

function inMetres(axis: Axis): Axis {
  const { unit, factor } = inSi(axis.unit) ?? { unit: axis.unit, factor: 1 };
  return { ...axis, unit, origin: axis.origin * factor, step: axis.step * factor };
}

/** Three columns, of which the first two visit each node of a grid once. */
function nodeList(path: string, lines: Line[], { decimal, axes }: DeclaredShape): Body | undefined {
  const { columns } = tableOf(path, lines, { decimal, warn: () => undefined });
  if (columns.length !== 3) return undefined;
  const depthFirst = axes ? axes === 'zx' : /^(z|depth|elev)/i.test(columns[0].heading);
  const [across, down, { heading, values }] = depthFirst ? [columns[1], columns[0], columns[2]] : columns;
  const [x, z] = [across, down].map((column) => evenAxis(column.values, column.heading));
  if (!x || !z || x.count * z.count !== values.length) return undefined;
  const rowAt = new Int32Array(values.length).fill(-1);
  const index = (axis: Axis, value: number): number => Math.round((value - axis.origin) / axis.step);
  values.forEach(
    (_, row) => (rowAt[index(x, across.values[row]) * z.count + index(z, down.values[row])] = row),
  );
  if (rowAt.includes(-1)) return undefined;
  const known = { x: inMetres(x), z: inMetres(z) };
  return {
    traces: x.count,
    samples: z.count,
    facts: { Layout: 'a row of x, z and value for each node' },
    warnings: [],
    quantity: quantityOf(heading).unit ? quantityOf(heading) : undefined,
    time: known.z.unit === 's' ? known.z : undefined,
    axes: () => known,
    valueAt: (trace, sample) => values[rowAt[trace * z.count + sample]],
  };
}

function bodyOf(path: string, declared: DeclaredShape): Body {
  const lines = readLines(path);
  const warnings: string[] = [];
  const rows = numberRows(path, lines, declared, warnings);
  const width = rows[0].values.length;
  const gap = rows.find(({ values }) => values.some(Number.isNaN));
  if (gap) warnings.push(`It has cells without a value, first on line ${gap.line}.`);
  const nodes =
    rows.every(({ values }) => values.length <= 3) &&
    rows.some(({ values }) => values.length === 3) &&
    nodeList(path, lines, declared);
  if (nodes) return nodes;
  const { nx, ny, nz } = declared;
  const ragged = rows.find(({ values }) => values.length !== width);
  const fits = (traces: number, samples: number): boolean =>
    (nx ?? traces) === traces && (nz ?? samples) === samples;
  const [asPicture, asTraces] = [fits(width, rows.length), fits(rows.length, width)];
  const isList =
    ny ||
    Math.min(width, rows.length) === 1 ||
    (width <= WIDEST_WRAP && (ragged || !(asPicture || asTraces)));
  if (isList) {
    const list = rows.flatMap(({ values }) => values);
    const shape = shapeOf({ path, count: list.length, probe: list.slice(0, SHAPE_PROBE) }, declared);
    const [perTrace, perSample] = declared.axes === 'zx' ? [1, shape.traces] : [shape.samples, 1];
    return {
      ...shape,
      facts: { Layout: 'a list of values' },
      axes: () => ({}),
      valueAt: (trace, sample) => list[trace * perTrace + sample * perSample],
    };
  }
  if (ragged) {
    throw new InputError(
      `Line ${ragged.line} of ${path} has ${ragged.values.length} values, and line ${rows[0].line} has ${width}. Give every row as many.`,
    );
  }
  const rowsAreDepths = declared.axes ? declared.axes === 'zx' : asPicture || !asTraces;
  return {
    traces: rowsAreDepths ? width : rows.length,
    samples: rowsAreDepths ? rows.length : width,
    facts: { Layout: `a matrix with a row for each ${rowsAreDepths ? 'depth' : 'trace'}` },
    warnings,
    rowsAreDepths,
    axes: () => ({}),
    valueAt: (trace, sample) => (rowsAreDepths ? rows[sample].values[trace] : rows[trace].values[sample]),
  };
}

export function openTextGrid(path: string, declared: DeclaredShape): TraceFile {
  const { valueAt, ...body } = bodyOf(path, declared);
  function read<Values extends Samples>(first: number, into: Values): Values {
    for (let i = 0; i < into.length; i++)
      into[i] = valueAt(first + Math.floor(i / body.samples), i % body.samples);
    return into;
  }
  return { path, format: 'text', ...body, read };
}
