/** Opens the files behind datasets, and keeps the last few open so that paging through them is quick. */
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Source } from '../api/project';
import type { Grid } from '../data/grid';
import type { Overlay, SectionNotes } from '../data/outputs';
import type { Survey } from '../data/survey';
import { stationOverlays } from '../data/survey';
import { readingFrom, sectionOf } from '../formats/dataset';
import { gridSource, readGrid } from '../formats/grid-source';
import { openTraceFile } from '../formats/open';
import { openSurvey, shotsSource } from '../formats/shots-source';
import { readText } from '../formats/text';
import type { TraceFile } from '../formats/trace-file';
import { checked } from '../jobs/validation';

const MOST_KEPT = 8;
const LARGEST_TEXT_BYTES = 50e6;

export type Opened =
  { survey: Survey; stations: Overlay[] } | { section: SectionNotes & { grid: Grid } } | { text: string };

export function filesOf({ spec }: Source, folder: string): string[] {
  return [spec.file ?? []].flat().map((file) => resolve(folder, file));
}

export function traceFileOf(source: Source, folder: string): TraceFile {
  return openTraceFile(filesOf(source, folder)[0], source.spec as object);
}

function open(source: Source, folder: string): Opened {
  const { kind, spec } = source;
  if (kind === 'shots') {
    const survey = openSurvey(checked(shotsSource, spec), readingFrom(folder));
    return { survey, stations: stationOverlays(survey.spreads) };
  }
  if (kind === 'table') return { text: readText(filesOf(source, folder)[0], LARGEST_TEXT_BYTES) };
  if (kind === 'section') return { section: sectionOf(traceFileOf(source, folder), spec as object) };
  const grid = readGrid(checked(gridSource, spec), readingFrom(folder));
  const notes = spec.file
    ? sectionOf(traceFileOf(source, folder), spec as object)
    : ({ role: 'model', quantity: { label: 'Value', unit: '' } } as const);
  return { section: { ...notes, grid } };
}

export function sourceCache(folder: string): (source: Source) => Opened {
  const kept = new Map<string, Opened>();
  return (source) => {
    const stamps = filesOf(source, folder).map((path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs);
    const key = JSON.stringify([source.kind, source.spec, stamps]);
    const opened = kept.get(key) ?? open(source, folder);
    kept.delete(key);
    kept.set(key, opened);
    for (const oldest of [...kept.keys()].slice(0, -MOST_KEPT)) kept.delete(oldest);
    return opened;
  };
}
