/** What the import dialog shows of a source: facts, doubts, suggestions and a preview. */
import { basename } from 'node:path';
import type { Inspection } from '../api/import';
import type { Item } from '../api/items';
import type { Source } from '../api/project';
import { InputError, toFailure } from '../data/errors';
import type { Axis } from '../data/grid';
import { axisEnd } from '../data/grid';
import { counted } from '../data/quantities';
import type { Spread, Station } from '../data/survey';
import { stationOverlays } from '../data/survey';
import { readingFrom } from '../formats/dataset';
import { axisText, describeTable, span } from '../formats/describe';
import { glanceAt, suggestionsFor } from '../formats/inspect';
import { indexSurvey, shotsSource } from '../formats/shots-source';
import { tableSource } from '../formats/table-source';
import { checked } from '../jobs/validation';
import { traveltimeCurves } from '../methods/processing/process-views';
import { fitToSend } from './sections';
import { filesOf, traceFileOf } from './sources';
import type { Workbench } from './workbench';

const FORMAT_NAMES: Record<string, string> = {
  segy: 'SEG-Y',
  su: 'Seismic Unix',
  seg2: 'SEG-2',
  rsf: 'RSF',
  npy: 'NumPy',
  raw: 'Raw numbers',
  text: 'Text',
};
const PREVIEWED_ROWS = 14;

/** Runs a step, and gives the input error that stops it. */
function refusalOf(step: () => void): InputError | undefined {
  try {
    step();
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

const stationsOf = (spreads: Spread[]): Station[] =>
  stationOverlays(spreads).flatMap((overlay) => ('points' in overlay ? overlay.points : []));

const isAreal = (spreads: Spread[]): boolean => spreads[0].source.y !== undefined;

/** A line's stations in section, or a 3D survey's on the map. */
function stationCurves(spreads: Spread[]): Item {
  const areal = isAreal(spreads);
  const series = stationOverlays(spreads).map((overlay) => {
    const points: Station[] = 'points' in overlay ? overlay.points : [];
    return {
      name: overlay.label,
      x: points.map(({ x }) => x),
      y: points.map(({ y, z }) => y ?? z),
      style: 'points' as const,
    };
  });
  return {
    kind: 'curves',
    title: 'Stations',
    x: { label: areal ? 'x' : 'Distance', unit: 'm' },
    y: areal ? { label: 'y', unit: 'm' } : { label: 'Depth', unit: 'm', reversed: true },
    series,
  };
}

/** A model with the stations of some shots on it, as a job would place them. */
function stationsOnModel(
  bench: Workbench,
  model: Source,
  shots: Source,
  found: Inspection,
): Item | undefined {
  const item = bench.items.load({ source: model }, {});
  const opened = bench.items.open(shots);
  if (item.kind !== 'section' || !('survey' in opened) || opened.survey.question) return undefined;
  const { x, z } = item.grid;
  const survey = x.map
    ? indexSurvey(checked(shotsSource, shots.spec), readingFrom(bench.project.folder), item.grid)
    : opened.survey;
  const within = (axis: Axis, value: number): boolean =>
    value > axis.origin - axis.step / 2 && value < axisEnd(axis) + axis.step / 2;
  const stations = stationsOf(survey.spreads);
  const outside = stations.filter((point) => !within(x, point.x) || !within(z, point.z));
  // A datum would only move stations that already lie in the model.
  if (!outside.length && stations.every((point) => point.z >= z.origin))
    found.suggestions = found.suggestions.filter(({ changes }) => !('datum' in changes));
  if (outside.length) {
    found.warnings.push(
      `${outside.length} of ${counted(stations.length, 'station')} lie outside the model, at x = ${span(
        outside.map((point) => point.x),
        'm',
      )} ` +
        `and z = ${span(
          outside.map((point) => point.z),
          'm',
        )}. Check the model's origin, the datum and the elevations.`,
    );
  }
  return fitToSend({ ...item, overlays: stationOverlays(survey.spreads) });
}

function inspectTable({ project }: Workbench, source: Source, found: Inspection): void {
  const [path] = filesOf(source, project.folder);
  const { description, picks, table } = describeTable(path, checked(tableSource, source.spec));
  found.facts = { Format: picks ? 'Picks (.sgt)' : 'Table', ...description.facts };
  found.warnings = description.warnings;
  found.usable = true;
  const rows = table.rows.slice(0, PREVIEWED_ROWS).map((row) => row.map(String));
  found.preview = [
    picks ? traveltimeCurves(picks) : { kind: 'table', title: 'First rows', columns: table.columns, rows },
  ];
}

function inspectTraces(
  bench: Workbench,
  source: Source,
  partner: Source | undefined,
  page: number | undefined,
  found: Inspection,
): void {
  const file = traceFileOf(source, bench.project.folder);
  const { 'Interval field': interval, 'Data file': data, ...facts } = file.facts;
  found.facts = {
    Format: FORMAT_NAMES[file.format],
    ...facts,
    Size: `${counted(file.traces, 'trace')} of ${counted(file.samples, 'sample')}`,
  };
  found.hasHeaders = Boolean(file.headers);
  found.suggestions = suggestionsFor(file, source.kind, source.spec);
  const refusal = refusalOf(() => bench.items.open(source));
  if (refusal) {
    const glance = glanceAt(file);
    found.preview = glance ? [fitToSend({ kind: 'section', title: basename(file.path), ...glance })] : [];
    throw refusal;
  }
  const opened = bench.items.open(source);
  const item = bench.items.load({ source }, { page });
  found.usable = true;
  found.warnings = opened.warnings.map((warning) => warning.replace(`${basename(file.path)}: `, ''));
  found.preview = [item.kind === 'section' ? fitToSend(item) : item];
  let placed: Item | undefined;
  // A partner that cannot be read yet has its own question.
  if (partner)
    refusalOf(
      () =>
        (placed =
          source.kind === 'shots'
            ? stationsOnModel(bench, partner, source, found)
            : stationsOnModel(bench, source, partner, found)),
    );
  if ('survey' in opened) {
    const { time, spreads, question } = opened.survey;
    const stations = stationsOf(spreads);
    delete found.facts.Size;
    Object.assign(found.facts, opened.survey.facts, { Time: axisText(time) });
    const areal = isAreal(spreads);
    if (question && !areal) throw question;
    if (areal)
      found.warnings.push(
        'The stations cover an area, so this is a 3D survey. For a crooked 2D line, set its line on the map.',
      );
    const along = (axis: 'x' | 'y' | 'z'): string =>
      `${axis} ${span(
        stations.map((station) => Math.round(100 * (station[axis] ?? 0)) / 100),
        'm',
      )}`;
    found.facts.Stations = (areal ? (['x', 'y', 'z'] as const) : (['x', 'z'] as const)).map(along).join(', ');
    found.preview.push(placed ?? stationCurves(spreads));
  } else if ('section' in opened) {
    const { grid, quantity } = opened.section;
    for (const axis of [grid.x, opened.y, grid.z]) if (axis?.unit) found.facts[axis.label] = axisText(axis);
    found.facts.Values = span(grid.values, quantity.unit);
    if (placed) found.preview = [placed];
  }
}

export function inspectSource(bench: Workbench, source: Source, partner?: Source, page?: number): Inspection {
  const found: Inspection = {
    facts: {},
    warnings: [],
    usable: false,
    hasHeaders: false,
    suggestions: [],
    preview: [],
  };
  const refusal = refusalOf(() =>
    source.kind === 'table'
      ? inspectTable(bench, source, found)
      : inspectTraces(bench, source, partner, page, found),
  );
  if (!refusal) return found;
  // The dialog has little room, and names the file already.
  const [path] = filesOf(source, bench.project.folder);
  return {
    ...found,
    question: { ...toFailure(refusal), message: refusal.message.replaceAll(path, basename(path)) },
  };
}
