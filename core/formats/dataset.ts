/** A file opened to be looked at or converted, with no job to say what it is. */
import { dirname, resolve } from 'node:path';
import type { Warn } from '../data/errors';
import type { Grid, GridShape } from '../data/grid';
import { countingAxis, depthAxis, distanceAxis } from '../data/grid';
import type { Quantity, SectionNotes } from '../data/outputs';
import { AMPLITUDE, VELOCITY } from '../data/outputs';
import { extent } from '../data/statistics';
import type { GridSource } from './grid-source';
import { checkNodeCount } from './model-axes';
import type { OpenedSurvey, ShotsSource } from './shots-source';
import { indexSurvey } from './shots-source';
import type { ReadContext, TraceFile } from './trace-file';

const PROBED_TRACES = 20_000;
const PROBED_SAMPLES = 2 ** 18;

/** Reads paths from a folder, and records nothing. */
export function readingFrom(folder: string, warn: Warn = () => undefined): ReadContext {
  return { folder, input: (path) => resolve(folder, path), warn };
}

/** Whether some traces from the middle of a file swing below zero, as waves do and models do not. */
export function isSigned(file: TraceFile): boolean {
  const count = Math.min(file.traces, Math.ceil(PROBED_SAMPLES / file.samples));
  return extent(file.read((file.traces - count) >> 1, new Float32Array(count * file.samples)))[0] < 0;
}

/** Whether the headers show several receivers for a source or, without coordinates, several channels in a record. */
export function holdsShots(file: TraceFile): boolean {
  if (file.format === 'seg2') return true;
  const stations = file.time && !file.quantity && file.stations?.(PROBED_TRACES);
  if (!stations) return false;
  const { record, channel, offset, sourceX, sourceY, receiverX, receiverY } = stations;
  const placed = receiverX.some(Boolean) || receiverY.some(Boolean) || sourceX.some(Boolean);
  const sources = new Set(
    Array.from(record, (number, i) => (placed ? `${sourceX[i]} ${sourceY[i]}` : number)),
  ).size;
  if (file.traces > 1 && 1.5 * sources > record.length) return false;
  if (placed && receiverX.every((x, i) => x === sourceX[i] && receiverY[i] === sourceY[i])) return false;
  if (
    !placed &&
    !(record.some(Boolean) && (channel.some(Boolean) || offset.some(Boolean)) && file.traces > 1)
  )
    return false;
  if (file.traces === 1) return receiverX[0] !== 0 && sourceX[0] !== 0;
  return (offset.some(Boolean) || isSigned(file)) && (placed || !file.lattice?.());
}

/** A file's shots, to be shown: they need no geometry. */
export function surveyOf(file: TraceFile, declared: Partial<ShotsSource> = {}, warn?: Warn): OpenedSurvey {
  return indexSurvey({ ...declared, file: [file.path] }, readingFrom(dirname(file.path), warn));
}

/** The best axes that are known for all of a file's traces side by side. */
export function sectionShape(file: TraceFile, { dx, dz }: GridSource, signed: boolean): GridShape {
  const known = file.axes();
  // A signed section from another program is more often in time than in depth.
  const inTime = signed && !file.quantity && file.time;
  const x = dx ? distanceAxis(file.traces, dx) : file.lattice?.() ? undefined : known.x;
  const z = dz ? depthAxis(file.samples, dz) : inTime || known.z;
  return { x: x ?? countingAxis('Trace', file.traces), z: z ?? countingAxis('Sample', file.samples) };
}

/** How to draw some values, and what they seem to be where their file does not say. */
export function notesOf(values: Float32Array, quantity?: Quantity): SectionNotes {
  const [low, high] = extent(values);
  if (low < 0) return { role: 'image', quantity: quantity ?? AMPLITUDE };
  // Below 3000 the values may as well be densities.
  return {
    role: 'model',
    quantity:
      quantity ?? (low >= 100 && high >= 3000 && high <= 9000 ? VELOCITY : { label: 'Value', unit: '' }),
  };
}

/** All of a file's traces side by side, and how to draw them. */
export function sectionOf(file: TraceFile, declared: GridSource = {}): SectionNotes & { grid: Grid } {
  checkNodeCount([file.traces, file.samples]);
  const values = file.read(0, new Float32Array(file.traces * file.samples));
  const notes = notesOf(values, file.quantity);
  return { ...notes, grid: { ...sectionShape(file, declared, notes.role === 'image'), values } };
}
