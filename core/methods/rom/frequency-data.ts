/** The boundary data of `frequency-rom`, as a table with a row for each frequency, source and receiver. */
import { InputError } from '../../data/errors';
import type { GridShape, Point } from '../../data/grid';
import { axisEnd } from '../../data/grid';
import type { Table } from '../../data/outputs';
import { formatNumber } from '../../data/quantities';
import type { TableSource } from '../../formats/table-source';
import { readColumns, X_COLUMN } from '../../formats/table-source';
import type { ReadContext } from '../../formats/trace-file';
import { complexZeros, scale } from '../../numerics/dense';
import type { Blocks, Traces } from '../../rom/frequency/blocks';
import { arcOf } from '../../rom/frequency/boundary';

export interface BoundaryRecord {
  /** Rising, in Hz. */
  frequencies: number[];
  /** Clockwise. */
  receivers: { point: Point; arc: number }[];
  /** What the job gives, if anything. */
  traces?: Traces;
  blocks?: Blocks;
}

const COLUMNS = {
  frequency: { names: /^(f|freq|frequency)$/ },
  source: { names: /^(source|shot)$/ },
  x: X_COLUMN,
  z: { names: /^(z|depth)$/, unit: 'm' },
  re: { names: /^(re|real)$/ },
  im: { names: /^(im|imag|imaginary)$/ },
  dre: { names: /^dre$/ },
  dim: { names: /^dim$/ },
} as const;

/** Files hold ∂u/∂f, which is this times ∂u/∂k. */
export const wavenumberPerHertz = (velocity: number): number => (2 * Math.PI) / velocity;

export const distinct = (values: number[]): number[] => [...new Set(values)].sort((a, b) => a - b);

/** Which of the fields a table's row means. Sources run fastest. */
export function fieldIndex(
  { frequencies, sources }: { frequencies: number[]; sources: number },
  frequency: number,
  source: number,
  where: string,
): number {
  if (!Number.isInteger(source) || source < 1 || source > sources) {
    throw new InputError(
      `${where} names source ${source}. Number the sources from 1 to ${sources}, in the order of sources.x.`,
    );
  }
  return frequencies.indexOf(frequency) * sources + source - 1;
}

export function readBoundaryData(
  source: TableSource,
  model: GridShape,
  { sources, velocity }: { sources: number; velocity: number },
  context: ReadContext,
): BoundaryRecord {
  const table = readColumns(source, context, COLUMNS);
  const where = (row: number): string => `Line ${table.lines[row]} of ${source.file}`;
  const points = new Map<number, Point>();
  const arcs = table.x.map((x, row) => {
    const point = { x, z: table.z[row] };
    const arc = arcOf(model, point);
    if (arc === undefined) {
      throw new InputError(
        `${where(row)} has a receiver at (${x}, ${point.z}) m, which is not on the model's edge: x runs from ${model.x.origin} to ` +
          `${formatNumber(axisEnd(model.x), 7)} m, and z from ${model.z.origin} to ${formatNumber(axisEnd(model.z), 7)} m. Give a model that the receivers bound.`,
      );
    }
    points.set(arc, point);
    return arc;
  });
  const frequencies = distinct(table.frequency);
  const receivers = [...points].map(([arc, point]) => ({ arc, point })).sort((a, b) => a.arc - b.arc);
  const expected = frequencies.length * sources * receivers.length;
  if (arcs.length !== expected) {
    throw new InputError(
      `${source.file} has ${arcs.length} rows, and its ${frequencies.length} frequencies and ${receivers.length} receivers need ${expected} for the job's ` +
        `${sources} sources. Give every source at every frequency and receiver, and check sources.x.`,
    );
  }
  const columnOf = new Map(receivers.map(({ arc }, column) => [arc, column]));
  const [values, derivatives] = [0, 1].map(() =>
    complexZeros(frequencies.length * sources, receivers.length),
  );
  const seen = new Set<number>();
  arcs.forEach((arc, row) => {
    const field = fieldIndex({ frequencies, sources }, table.frequency[row], table.source[row], where(row));
    const at = field * receivers.length + Number(columnOf.get(arc));
    if (seen.has(at))
      throw new InputError(
        `${where(row)} repeats the frequency, source and receiver of an earlier line. Correct it.`,
      );
    seen.add(at);
    values.re[at] = table.re[row];
    values.im[at] = table.im[row];
    derivatives.re[at] = table.dre[row];
    derivatives.im[at] = table.dim[row];
  });
  return {
    frequencies,
    receivers,
    traces: { values, derivatives: scale(derivatives, 1 / wavenumberPerHertz(velocity)) },
  };
}

export function boundaryTable(
  { frequencies, receivers }: BoundaryRecord,
  traces: Traces,
  velocity: number,
): Table {
  const { values } = traces;
  const derivatives = scale(traces.derivatives, wavenumberPerHertz(velocity));
  const sources = values.rows / frequencies.length;
  const units: Record<string, string> = { frequency: 'Hz', x: 'm', z: 'm' };
  return {
    columns: Object.keys(COLUMNS).map((label) => ({ label, unit: units[label] ?? '' })),
    rows: Array.from(values.re, (re, at) => {
      const snapshot = Math.floor(at / receivers.length);
      const { x, z } = receivers[at % receivers.length].point;
      return [
        frequencies[Math.floor(snapshot / sources)],
        (snapshot % sources) + 1,
        x,
        z,
        re,
        values.im[at],
        derivatives.re[at],
        derivatives.im[at],
      ];
    }),
  };
}
