/** What a file seems to be, and what its user might declare of it. All of it is plain data. */
import { InputError } from '../data/errors';
import type { Grid } from '../data/grid';
import { formatNumber } from '../data/quantities';
import { extent } from '../data/statistics';
import { holdsShots, isSigned, sectionOf } from './dataset';
import { looksLikeDepths } from './geometry/headers';
import { looksTransposed } from './grid-source';
import { isText, openTraceFile } from './open';
import type { TraceFile } from './trace-file';
import { likelyUnits, positiveRange, VELOCITY_UNITS } from './velocity-units';

/** Text with no more columns than this is a table. */
const WIDEST_TABLE = 12;
const MOST_INSPECTED_NODES = 2 ** 25;
const PROBED_TRACES = 20_000;

/** A `section` is any set of traces that is neither a model nor shots. */
export type Holding = 'grid' | 'shots' | 'table' | 'section';

export interface Suggestion {
  label: string;
  /** Keys of the job's source to set. */
  changes: Record<string, unknown>;
}

export function guessHolding(path: string): Holding {
  try {
    const file = openTraceFile(path);
    if (file.format !== 'text') return holdsShots(file) ? 'shots' : isSigned(file) ? 'section' : 'grid';
    const isGrid =
      file.axes().x ||
      (file.shapes ? file.shapes.length : Math.min(file.traces, file.samples) > WIDEST_TABLE);
    return isGrid && !/\.sgt$/i.test(path) && (file.traces * file.samples > 5000 || !file.shapes)
      ? 'grid'
      : 'table';
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return /\.(se?gy|su|se?g2)$/i.test(path)
      ? 'shots'
      : isText(path) && !/\.rsf$/i.test(path)
        ? 'table'
        : 'grid';
  }
}

/** A file's values on whatever axes are known, unless there are too many for a glance. */
export function glanceAt(file: TraceFile): ReturnType<typeof sectionOf> | undefined {
  return file.traces * file.samples <= MOST_INSPECTED_NODES ? sectionOf(file) : undefined;
}

function modelSuggestions(file: TraceFile, grid: Grid, declared: Record<string, unknown>): Suggestion[] {
  const [low] = extent(grid.values);
  const [, high] = positiveRange(grid.values);
  if (file.quantity || low < 0 || !high) return [];
  const units = declared.unit ? [] : likelyUnits(high).filter((unit) => unit !== 'm/s');
  const fills = low === 0 && !declared.zeros ? Object.entries({ water: 1500, air: 340 }) : [];
  const swap = {
    axes: file.rowsAreDepths ? 'xz' : 'zx',
    ...(file.shapes && { nx: file.samples, nz: file.traces }),
  };
  return [
    ...units.map((unit) => ({ label: VELOCITY_UNITS[unit], changes: { unit } })),
    ...fills.map(([what, zeros]) => ({ label: `Zeros are ${what}`, changes: { zeros } })),
    ...(!declared.axes && looksTransposed(grid) ? [{ label: 'Swap the axes', changes: swap }] : []),
  ];
}

function shotSuggestions(file: TraceFile, declared: Record<string, unknown>): Suggestion[] {
  const stations = file.stations?.(PROBED_TRACES);
  if (!stations || declared.elevations || declared.datum !== undefined) return [];
  const top = Math.ceil(
    Math.max(extent(stations.sourceElevation)[1], extent(stations.receiverElevation)[1]) * (file.metres ?? 1),
  );
  return [
    ...(looksLikeDepths(stations)
      ? [{ label: 'The elevations are depths', changes: { elevations: 'depth' } }]
      : []),
    ...(top > 0
      ? [{ label: `Datum at ${formatNumber(top)} m, the highest station`, changes: { datum: top } }]
      : []),
  ];
}

/** What is worth declaring of a file, beyond what has been. */
export function suggestionsFor(
  file: TraceFile,
  holding: Holding,
  declared: Record<string, unknown>,
): Suggestion[] {
  const doubted = file.question || file.warnings.some((warning) => warning.includes('not alike'));
  const shapes = (doubted ? (file.shapes ?? []) : []).map(({ traces, samples }) => ({
    label: `${traces} traces of ${samples} samples`,
    changes: holding === 'shots' ? { samples } : { nx: traces, nz: samples },
  }));
  const damaged = file.question?.field[0] === 'wholeTraces';
  const mislabelled = file.warnings.some((warning) => warning.includes('labelled IBM'));
  const common = [
    ...shapes,
    ...(damaged ? [{ label: `Use the ${file.traces} whole traces`, changes: { wholeTraces: true } }] : []),
    ...(mislabelled ? [{ label: 'Read as IEEE floats', changes: { sampleFormat: 'float32' } }] : []),
  ];
  if (holding === 'shots') return [...common, ...shotSuggestions(file, declared)];
  const grid = holding === 'grid' && !shapes.length && !file.lattice?.() ? glanceAt(file)?.grid : undefined;
  return [...common, ...(grid ? modelSuggestions(file, grid, declared) : [])];
}
