/** The three tables of `sigma-log`: decays in uniform rock, sensitivities, and the log. Detectors are numbered. */
import { InputError, inField } from '../../data/errors';
import type { Table } from '../../data/outputs';
import type { Station } from '../../em/sigma/forward';
import type { Detector, SensedCell } from '../../em/sigma/tables';
import { csvOf } from '../../formats/csv';
import type { TableSource } from '../../formats/table-source';
import { readColumns, TIME_COLUMN } from '../../formats/table-source';
import type { ReadContext } from '../../formats/trace-file';

export const DEGREE = Math.PI / 180;
/** A log's time is a bin's if they differ by less than this share. */
const SAME_TIME = 1e-3;

const detector = { names: /^(detector|det)$/ } as const;
const sigma = { names: /^sigma$/ } as const;
const counts = { names: /^(counts|count|n)$/ } as const;
const azimuth = { names: /^(azimuth|sector)$/ } as const;
const length = (names: RegExp): { names: RegExp; unit: 'm' } => ({ names, unit: 'm' });

export interface LoggedDecay {
  station: Station;
  bins: number[];
  counts: number[];
}

const distinct = (values: number[]): number[] => [...new Set(values)].sort((a, b) => a - b);

function rowsBy(keys: (string | number)[]): number[][] {
  const groups = new Map<string | number, number[]>();
  keys.forEach((key, row) => (groups.get(key) ?? groups.set(key, []).get(key))?.push(row));
  return [...groups.values()];
}

function faultAt({ file }: TableSource, line: number, fault: string): InputError {
  return new InputError(`Line ${line} of ${file} ${fault}.`);
}

function readDecays(source: TableSource, context: ReadContext): Map<number, Detector> {
  const table = readColumns(source, context, { detector, sigma, time: TIME_COLUMN, counts });
  return new Map(
    rowsBy(table.detector).map((rows) => {
      const id = table.detector[rows[0]];
      const [sigmas, times] = [table.sigma, table.time].map((column) =>
        distinct(rows.map((row) => column[row])),
      );
      const logCounts = sigmas.map(() => times.map(() => NaN));
      for (const row of rows) {
        if (!(table.counts[row] > 0 && table.sigma[row] > 0))
          throw faultAt(source, table.lines[row], 'has a sigma or counts that are not positive. Correct it');
        logCounts[sigmas.indexOf(table.sigma[row])][times.indexOf(table.time[row])] = Math.log(
          table.counts[row],
        );
      }
      if (
        sigmas.length < 2 ||
        rows.length !== sigmas.length * times.length ||
        logCounts.flat().some(Number.isNaN)
      ) {
        throw new InputError(
          `Detector ${id} has ${rows.length} rows in ${source.file}, for ${sigmas.length} values of sigma and ${times.length} times. Give every time once for each of two or more values.`,
        );
      }
      return [id, { sigmas, times, logCounts, cells: [], sensitivities: [] }];
    }),
  );
}

function addSensitivities(tool: Map<number, Detector>, source: TableSource, context: ReadContext): void {
  const wanted = {
    detector,
    sigma,
    inner: length(/^inner$/),
    outer: length(/^outer$/),
    along: length(/^along$/),
    azimuth,
    sensitivity: { names: /^(sensitivity|fsf)$/ },
  };
  const table = readColumns(source, context, wanted);
  for (const rows of rowsBy(
    table.lines.map((_, row) =>
      [table.detector, table.inner, table.outer, table.along, table.azimuth]
        .map((column) => column[row])
        .join(),
    ),
  )) {
    const [row] = rows;
    const own = tool.get(table.detector[row]);
    const cell: SensedCell = {
      inner: table.inner[row],
      outer: table.outer[row],
      along: table.along[row],
      azimuth: table.azimuth[row] * DEGREE,
    };
    if (!own)
      throw faultAt(
        source,
        table.lines[row],
        `names detector ${table.detector[row]}, which has no decays. Add them, or remove its lines`,
      );
    if (!(cell.inner >= 0 && cell.outer > cell.inner))
      throw faultAt(
        source,
        table.lines[row],
        `has a cell from ${cell.inner} to ${cell.outer} m. Count both outwards from the wall`,
      );
    if (
      rows
        .map((one) => table.sigma[one])
        .sort((a, b) => a - b)
        .join() !== own.sigmas.join()
    ) {
      throw faultAt(
        source,
        table.lines[row],
        `has a cell that is not given once for each sigma of the decays: ${own.sigmas.join(', ')}. Use those`,
      );
    }
    own.cells.push(cell);
    for (const one of rows)
      (own.sensitivities[own.sigmas.indexOf(table.sigma[one])] ??= []).push(table.sensitivity[one]);
  }
  for (const [id, { sensitivities }] of tool) {
    if (
      sensitivities.length &&
      sensitivities.every((values) => values.reduce((sum, value) => sum + value) < 0)
    )
      continue;
    throw new InputError(
      `The sensitivities of detector ${id} in ${source.file} do not have a negative sum. More capture gives fewer counts: check their sign, and that they are there.`,
    );
  }
}

export function readTool(
  sources: { decays: TableSource; sensitivities: TableSource },
  context: ReadContext,
): Map<number, Detector> {
  const tool = inField(['decays'], () => readDecays(sources.decays, context));
  inField(['sensitivities'], () => addSensitivities(tool, sources.sensitivities, context));
  return tool;
}

export function readLog(
  source: TableSource,
  tool: Map<number, Detector>,
  context: ReadContext,
): LoggedDecay[] {
  const table = readColumns(source, context, {
    depth: length(/^(depth|md|measureddepth)$/),
    azimuth,
    detector,
    time: TIME_COLUMN,
    counts,
  });
  return rowsBy(
    table.lines.map((_, row) => [table.depth[row], table.azimuth[row], table.detector[row]].join()),
  ).map((rows) => {
    const [first] = rows;
    const own = tool.get(table.detector[first]);
    if (!own)
      throw faultAt(
        source,
        table.lines[first],
        `names detector ${table.detector[first]}, and the tables have ${[...tool.keys()].join(', ')}. Number them alike`,
      );
    const bins = rows.map((row) => {
      const bin = own.times.findIndex((time) => Math.abs(time - table.time[row]) <= SAME_TIME * time);
      if (bin < 0)
        throw faultAt(
          source,
          table.lines[row],
          `has the time ${table.time[row]} s, which is no bin of the decays (${own.times[0]} to ${own.times.at(-1)} s). Use the same bins and unit`,
        );
      if (table.counts[row] < 0)
        throw faultAt(source, table.lines[row], `has ${table.counts[row]} counts. Remove the line`);
      return bin;
    });
    return {
      station: { depth: table.depth[first], azimuth: table.azimuth[first] * DEGREE, detector: own },
      bins,
      counts: rows.map((row) => table.counts[row]),
    };
  });
}

function csv(note: string, headings: string[], rows: Table['rows']): string {
  return `# ${note}\n${csvOf({ columns: headings.map((label) => ({ label, unit: '' })), rows })}`;
}

const rounded = (value: number): number => Number(value.toPrecision(8));

/** The three files' texts, each headed by a note. */
export function sigmaTexts(
  tool: Detector[],
  log: LoggedDecay[],
  note: string,
): Record<'decays' | 'sensitivities' | 'log', string> {
  const eachSigma = (rowsOf: (one: Detector, k: number) => number[][]): number[][] =>
    tool.flatMap((one, i) =>
      one.sigmas.flatMap((value, k) => rowsOf(one, k).map((row) => [i + 1, value, ...row.map(rounded)])),
    );
  return {
    decays: csv(
      note,
      ['Detector', 'Sigma (c.u.)', 'Time (s)', 'Counts'],
      eachSigma(({ times, logCounts }, k) => times.map((time, bin) => [time, Math.exp(logCounts[k][bin])])),
    ),
    sensitivities: csv(
      note,
      ['Detector', 'Sigma (c.u.)', 'Inner (m)', 'Outer (m)', 'Along (m)', 'Azimuth (°)', 'Sensitivity'],
      eachSigma(({ cells, sensitivities }, k) =>
        cells.map((cell, c) => [
          cell.inner,
          cell.outer,
          cell.along,
          cell.azimuth / DEGREE,
          sensitivities[k][c],
        ]),
      ),
    ),
    log: csv(
      note,
      ['Depth (m)', 'Azimuth (°)', 'Detector', 'Time (s)', 'Counts'],
      log.flatMap(({ station, bins, counts: values }) =>
        bins.map((bin, i) =>
          [
            station.depth,
            station.azimuth / DEGREE,
            tool.indexOf(station.detector) + 1,
            station.detector.times[bin],
            values[i],
          ].map(rounded),
        ),
      ),
    ),
  };
}
