/** A file opened to be looked at or converted, with no job to say what it is. */
import { basename, dirname, resolve } from 'node:path';
import type { Warn } from '../data/errors';
import { InputError } from '../data/errors';
import type { Grid } from '../data/grid';
import { countingAxis, depthAxis, distanceAxis } from '../data/grid';
import type { SectionNotes } from '../data/outputs';
import { AMPLITUDE, VELOCITY } from '../data/outputs';
import { extent } from '../data/statistics';
import type { Survey } from '../data/survey';
import { sameFile } from '../system/files';
import type { GridSource } from './grid-source';
import { openTraceFile } from './open';
import { openSurvey } from './shots-source';
import type { ReadContext, TraceFile } from './trace-file';
import { writeGrid, writeSurvey } from './write';

/** Reads paths from a folder, and records nothing. */
export function readingFrom(folder: string, warn: Warn = () => undefined): ReadContext {
  return { folder, input: (path) => resolve(folder, path), warn };
}

/** Whether the headers place receivers apart from their sources. */
export function holdsShots(file: TraceFile): boolean {
  const stations = file.time && file.stations?.();
  if (!stations) return false;
  const { sourceX, receiverX } = stations;
  return sourceX.some((x, i) => x !== receiverX[i] && (sourceX[i + 1] === x || file.traces === 1));
}

export function surveyOf(file: TraceFile): Survey {
  return openSurvey({ file: [file.path], elevations: 'elevation' }, readingFrom(dirname(file.path)));
}

/** All of a file's traces side by side, on the best axes that are known, and how to draw them. */
export function sectionOf(file: TraceFile, { dx, dz }: GridSource = {}): SectionNotes & { grid: Grid } {
  const values = file.read(0, new Float32Array(file.traces * file.samples));
  const [low, high] = extent(values);
  const role = low >= 0 ? 'model' : 'image';
  const known = file.axes();
  const x = dx ? distanceAxis(file.traces, dx) : known.x;
  // A signed section from another program is more often in time than in depth.
  const z = dz
    ? depthAxis(file.samples, dz)
    : role === 'image' && !file.quantity
      ? (file.time ?? known.z)
      : known.z;
  const guess =
    role === 'image' ? AMPLITUDE : low >= 100 && high <= 9000 ? VELOCITY : { label: 'Value', unit: '' };
  return {
    role,
    quantity: file.quantity ?? guess,
    grid: {
      x: x ?? countingAxis('Trace', file.traces),
      z: z ?? countingAxis('Sample', file.samples),
      values,
    },
  };
}

/** Converts by extension. Shots keep their stations where the new format can hold them. */
export function convertFile(from: string, to: string, declared: GridSource = {}): void {
  if (sameFile(from, to)) throw new InputError(`${to} is the file being read. Choose another name.`);
  const file = openTraceFile(resolve(from), declared);
  if (/\.se?gy$/i.test(to) && holdsShots(file)) return writeSurvey(to, surveyOf(file), basename(from));
  const { grid, quantity } = sectionOf(file, declared);
  writeGrid(to, grid, basename(from), quantity);
}
