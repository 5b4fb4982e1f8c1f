import { InputError } from '../data/errors';
import type { Axis } from '../data/grid';
import { axisEnd } from '../data/grid';
import type { Table } from '../data/outputs';
import type { Picks } from '../data/picks';
import { pickList, tableOfPicks } from '../data/picks';
import { counted, formatNumber } from '../data/quantities';
import { extent } from '../data/statistics';
import { holdsShots, isSigned, readingFrom, sectionShape, surveyOf } from './dataset';
import type { GridSource } from './grid-source';
import { tracePieces } from './open';
import { readPicks } from './picks-source';
import { isSgt } from './sgt';
import type { TableSource } from './table-source';
import { readLines, tableOf } from './tables/table';
import type { TraceFile } from './trace-file';

/** What `echolith info` says of a file. The statistics are of the finite samples, as stored. */
export interface Description {
  format: string;
  traces: number;
  samples: number;
  /** In seconds, where the file may be in time. */
  sampleInterval?: number;
  min: number;
  max: number;
  sum: number;
  facts: Record<string, string>;
  warnings: string[];
}

/** "2 to 5 m". */
export function span(values: ArrayLike<number>, unit = ''): string {
  const [low, high] = extent(values).map((value) => formatNumber(value, 6));
  return `${low === high ? low : `${low} to ${high}`} ${unit}`.trim();
}

export function axisText(axis: Axis): string {
  const [from, to, step] = [axis.origin, axisEnd(axis), axis.step].map((value) => formatNumber(value, 7));
  return `${from} to ${to} ${axis.unit}, every ${step} ${axis.unit}`;
}

/** Its shots or its axes. What would stop a job from using them is a warning here. */
function layoutFacts(
  file: TraceFile,
  declared: GridSource,
  warn: (message: string) => void,
): Record<string, string> {
  try {
    if (holdsShots(file)) {
      const { time, facts, question } = surveyOf(
        file,
        { ...declared, file: undefined, wholeTraces: true },
        (message) => {
          if (!file.warnings.some((own) => message.endsWith(own))) warn(message);
        },
      );
      if (question) warn(question.message);
      return { Time: axisText(time), ...facts };
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warn(error.message);
  }
  const lattice = file.lattice?.();
  const axes = Object.values(sectionShape(file, declared, isSigned(file))).filter(({ unit }) => unit);
  return {
    ...(lattice && { Volume: `${lattice.rows} sections of ${lattice.columns} traces` }),
    ...Object.fromEntries(axes.map((axis) => [axis.label, axisText(axis)])),
  };
}

function statisticsOf(
  pieces: Iterable<ArrayLike<number>>,
  warnings: string[],
): Pick<Description, 'min' | 'max' | 'sum'> {
  let [min, max, sum, nonFinite] = [Infinity, -Infinity, 0, 0];
  for (const piece of pieces) {
    const [low, high] = extent(piece);
    min = Math.min(min, low);
    max = Math.max(max, high);
    for (let i = 0; i < piece.length; i++) {
      if (Number.isFinite(piece[i])) sum += piece[i];
      else nonFinite++;
    }
  }
  if (nonFinite) warnings.push(`${nonFinite} of its values are not finite.`);
  return { min, max, sum };
}

export function describeFile(file: TraceFile, declared: GridSource = {}): Description {
  const { format, traces, samples } = file;
  const warnings = [...file.warnings];
  const statistics = statisticsOf(tracePieces(file), warnings);
  const facts = { ...file.facts, ...layoutFacts(file, declared, (message) => warnings.push(message)) };
  return { format, traces, samples, sampleInterval: file.time?.step, ...statistics, facts, warnings };
}

/** A table's columns count as its traces. Of picks, the statistics are of the times. */
export function describeTable(
  path: string,
  options: Omit<TableSource, 'file'>,
): { description: Description; table: Table; picks?: Picks } {
  const warnings: string[] = [];
  const warn = (message: string): number => warnings.push(message);
  const lines = readLines(path, options.skipLines);
  if (isSgt(path, lines)) {
    const picks = readPicks({ ...options, file: path }, readingFrom('.', warn));
    const times = pickList(picks).map(({ time }) => time);
    const facts = { Picks: `${times.length} of ${counted(picks.length, 'shot')}`, Times: span(times, 's') };
    const description = {
      format: 'sgt',
      traces: times.length,
      samples: 1,
      ...statisticsOf([times], warnings),
      facts,
      warnings,
    };
    return { description, table: tableOfPicks(picks), picks };
  }
  const { columns, lines: numbers } = tableOf(path, lines, { ...options, warn });
  const labels = columns.map(({ heading, position }) => heading || `Column ${position}`);
  const values = columns.map((column) => column.values);
  const facts = {
    Rows: String(numbers.length),
    ...Object.fromEntries(labels.map((label, i) => [label, span(values[i])])),
  };
  return {
    description: {
      format: 'table',
      traces: columns.length,
      samples: numbers.length,
      ...statisticsOf(values, warnings),
      facts,
      warnings,
    },
    table: {
      columns: labels.map((label) => ({ label, unit: '' })),
      rows: numbers.map((_, row) => values.map((column) => column[row])),
    },
  };
}
