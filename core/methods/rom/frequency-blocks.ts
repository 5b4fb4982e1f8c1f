/** The boundary integrals of `frequency-rom`, as a table with a row for each ordered pair of fields. */
import { InputError } from '../../data/errors';
import type { Table } from '../../data/outputs';
import type { TableSource } from '../../formats/table-source';
import { readColumns } from '../../formats/table-source';
import type { ReadContext } from '../../formats/trace-file';
import type { ComplexMatrix } from '../../numerics/dense';
import { complexZeros } from '../../numerics/dense';
import type { Blocks } from '../../rom/frequency/blocks';
import { symmetrised } from '../../rom/frequency/blocks';
import { distinct, fieldIndex, wavenumberPerHertz } from './frequency-data';

/** The integrals between fields of one frequency. Files hold derivatives by frequency, where the blocks have wavenumber. */
const DIAGONAL = [
  { block: 'c', re: 'cre', im: 'cim', derivative: true },
  { block: 'd', re: 'dre', im: 'dim', derivative: false },
  { block: 'dk', re: 'dfre', im: 'dfim', derivative: true },
] as const;

const COLUMNS = {
  frequency1: { names: /^(f|frequency)1$/ },
  source1: { names: /^(s|source)1$/ },
  frequency2: { names: /^(f|frequency)2$/ },
  source2: { names: /^(s|source)2$/ },
  bre: { names: /^bre$/ },
  bim: { names: /^bim$/ },
  cre: { names: /^cre$/, gaps: true },
  cim: { names: /^cim$/, gaps: true },
  dre: { names: /^dre$/, gaps: true },
  dim: { names: /^dim$/, gaps: true },
  dfre: { names: /^dfre$/, gaps: true },
  dfim: { names: /^dfim$/, gaps: true },
} as const;

export function readBlocks(
  source: TableSource,
  { sources, velocity }: { sources: number; velocity: number },
  context: ReadContext,
): { frequencies: number[]; blocks: Blocks } {
  const table = readColumns(source, context, COLUMNS);
  const frequencies = distinct([...table.frequency1, ...table.frequency2]);
  const order = frequencies.length * sources;
  if (table.lines.length !== order ** 2) {
    throw new InputError(
      `${source.file} has ${table.lines.length} rows, and its ${frequencies.length} frequencies need ${order ** 2} for the job's ${sources} sources. ` +
        'Give every ordered pair of fields, and check sources.x.',
    );
  }
  const empty = (): ComplexMatrix[] => frequencies.map(() => complexZeros(sources, sources));
  const blocks = { b: complexZeros(order, order), c: empty(), d: empty(), dk: empty() };
  const seen = new Set<number>();
  table.lines.forEach((line, row) => {
    const where = `Line ${line} of ${source.file}`;
    const first = fieldIndex({ frequencies, sources }, table.frequency1[row], table.source1[row], where);
    const second = fieldIndex({ frequencies, sources }, table.frequency2[row], table.source2[row], where);
    const at = first * order + second;
    if (seen.has(at)) throw new InputError(`${where} repeats the two fields of an earlier line. Correct it.`);
    seen.add(at);
    blocks.b.re[at] = table.bre[row];
    blocks.b.im[at] = table.bim[row];
    if (table.frequency1[row] !== table.frequency2[row]) return;
    for (const { block, derivative, ...keys } of DIAGONAL) {
      for (const part of ['re', 'im'] as const) {
        const value = table[keys[part]][row];
        if (Number.isNaN(value))
          throw new InputError(
            `${where} has no ${keys[part]}, which fields of one frequency need. Fill it in.`,
          );
        blocks[block][Math.floor(first / sources)][part][(first % sources) * sources + (second % sources)] =
          derivative ? value / wavenumberPerHertz(velocity) : value;
      }
    }
  });
  return { frequencies, blocks: symmetrised(blocks) };
}

export function blocksTable(frequencies: number[], blocks: Blocks, velocity: number): Table {
  const { b } = blocks;
  const sources = b.rows / frequencies.length;
  return {
    columns: Object.keys(COLUMNS).map((label) => ({
      label,
      unit: label.startsWith('frequency') ? 'Hz' : '',
    })),
    rows: Array.from(b.re, (re, at) => {
      const fields = [Math.floor(at / b.rows), at % b.rows];
      const [i, j] = fields.map((field) => Math.floor(field / sources));
      const [r, s] = fields.map((field) => field % sources);
      const diagonal = DIAGONAL.flatMap(({ block, derivative }) =>
        [blocks[block][j].re, blocks[block][j].im].map((part) =>
          i === j ? part[r * sources + s] * (derivative ? wavenumberPerHertz(velocity) : 1) : '',
        ),
      );
      return [frequencies[i], r + 1, frequencies[j], s + 1, re, b.im[at], ...diagonal];
    }),
  };
}
