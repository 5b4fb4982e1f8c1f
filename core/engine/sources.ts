/** Opens the files behind datasets, and keeps the last few open so that paging through them is quick. */
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Source } from '../api/project';
import type { Axis, Grid } from '../data/grid';
import type { Overlay, SectionNotes } from '../data/outputs';
import { VELOCITY } from '../data/outputs';
import { stationOverlays } from '../data/survey';
import { notesOf, readingFrom, sectionOf } from '../formats/dataset';
import { openDeclared } from '../formats/declared-file';
import { gridSource } from '../formats/grid-source';
import type { OpenedSurvey } from '../formats/shots-source';
import { indexSurvey, matchingFiles, shotsSource } from '../formats/shots-source';
import { readSpaceModel, readSpaceVelocity, velocitySpaceSource } from '../formats/space-source';
import { tableSource } from '../formats/table-source';
import { readText } from '../formats/text';
import type { ReadContext, TraceFile } from '../formats/trace-file';
import { checked } from '../jobs/validation';

const MOST_KEPT = 8;
const LARGEST_TEXT_BYTES = 50e6;

export const SOURCE_SCHEMAS = {
  grid: velocitySpaceSource,
  shots: shotsSource,
  section: gridSource,
  table: tableSource,
};

type Content =
  | { survey: OpenedSurvey; stations: Overlay[] }
  /** With `y` the grid's values are a volume's. */
  | { section: SectionNotes & { grid: Grid }; y?: Axis }
  | { text: string };

export type Opened = Content & { warnings: string[] };

export function filesOf({ spec }: Source, folder: string): string[] {
  return [spec.file ?? []].flat().map((file) => resolve(folder, file));
}

/** The first file of a source, as the source declares it. */
export function traceFileOf({ kind, spec }: Source, folder: string): TraceFile {
  const context = readingFrom(folder);
  if (kind === 'shots') {
    const shots = checked(shotsSource, spec);
    return openDeclared(matchingFiles(shots.file[0], folder)[0], { ...shots, nz: shots.samples }, context);
  }
  const { axes, file = '', ...declared } = checked(velocitySpaceSource, spec);
  return openDeclared(
    file,
    { ...declared, axes: axes === 'xz' || axes === 'zx' ? axes : undefined },
    context,
  );
}

/** A model is shown as stored, unless it is declared to be a velocity in some form. */
function openModel(source: Source, context: ReadContext): Content {
  const spec = checked(velocitySpaceSource, source.spec);
  const isVelocity = spec.unit ?? spec.zeros;
  const { y, ...grid } = (isVelocity ? readSpaceVelocity : readSpaceModel)(spec, context);
  const quantity = isVelocity
    ? VELOCITY
    : spec.file
      ? traceFileOf(source, context.folder).quantity
      : undefined;
  return { section: { ...notesOf(grid.values, quantity), grid }, y };
}

function open(source: Source, context: ReadContext): Content {
  const { kind, spec } = source;
  if (kind === 'grid') return openModel(source, context);
  if (kind === 'shots') {
    const survey = indexSurvey(checked(shotsSource, spec), context);
    return { survey, stations: survey.question ? [] : stationOverlays(survey.spreads) };
  }
  const path = context.input(filesOf(source, context.folder)[0]);
  if (kind === 'table') return { text: readText(path, LARGEST_TEXT_BYTES) };
  const file = traceFileOf(source, context.folder);
  if (file.question) throw file.question;
  for (const warning of file.warnings) context.warn(warning);
  return { section: sectionOf(file, checked(gridSource, spec)) };
}

export function sourceCache(folder: string): (source: Source) => Opened {
  const kept = new Map<string, { opened: Opened; inputs: string[]; stamps: string }>();
  const stampsOf = (paths: string[]): string =>
    paths.map((path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs).join();
  return (source) => {
    const key = JSON.stringify([source.kind, source.spec]);
    let entry = kept.get(key);
    if (!entry || entry.stamps !== stampsOf(entry.inputs)) {
      const [inputs, warnings]: string[][] = [[], []];
      const input = (path: string): string => inputs[inputs.push(resolve(folder, path)) - 1];
      const content = open(source, { folder, input, warn: (message) => warnings.push(message) });
      entry = { opened: { ...content, warnings }, inputs, stamps: stampsOf(inputs) };
    }
    kept.delete(key);
    kept.set(key, entry);
    for (const oldest of [...kept.keys()].slice(0, -MOST_KEPT)) kept.delete(oldest);
    return entry.opened;
  };
}
