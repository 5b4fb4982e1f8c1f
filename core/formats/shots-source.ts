/** Shots as a job names them. Headers are indexed at once, and samples read when a shot is wanted. */
import { existsSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { globSync, isDynamicPattern } from 'tinyglobby';
import { z } from 'zod';
import { InputError } from '../data/errors';
import { advanced, field, fileOr, listOf, positive } from '../data/fields';
import type { Axis } from '../data/grid';
import { coordinate, sameAxis, timeAxis } from '../data/grid';
import { formatNumber } from '../data/quantities';
import { firstNonFinite } from '../data/statistics';
import type { Gather, Spread, Survey } from '../data/survey';
import { openTraceFile } from './open';
import type { ReadContext, TraceFile } from './trace-file';

const declared = z.strictObject({
  file: field(listOf(z.string().min(1)), { title: 'Files', description: 'A file, a list or a glob.' }),
  elevations: field(z.enum(['elevation', 'depth']).default('elevation'), {
    title: 'Elevation fields hold',
    description: 'Some programs store depths as positive elevations.',
    labels: { elevation: 'Elevations, up', depth: 'Depths, down' },
  }),
  sampleInterval: advanced(positive.optional(), {
    title: 'Sample interval',
    unit: 's',
    description: 'Overrides the headers.',
  }),
});

export type ShotsSource = z.output<typeof declared>;

export const shotsSource = fileOr(declared).meta({ file: 'shots' });

interface IndexedShot {
  spread: Spread;
  file: TraceFile;
  traces: number[];
}

function matchingFiles(pattern: string, folder: string): string[] {
  if (existsSync(resolve(folder, pattern)) || !isDynamicPattern(pattern)) return [pattern];
  const matches = globSync(pattern.replaceAll('\\', '/'), { cwd: folder });
  if (!matches.length) throw new InputError(`No file in ${folder} matches ${pattern}. Check the pattern.`);
  return matches.sort(new Intl.Collator('en', { numeric: true }).compare);
}

/** Traces belong to one shot where they share record number and source position, wherever they lie. */
function indexShots(file: TraceFile, { elevations }: ShotsSource): IndexedShot[] {
  const stations = file.stations?.();
  if (!stations) throw new InputError(`${file.path} has no trace headers to take stations from. Use SEG-Y.`);
  const down = elevations === 'depth' ? 1 : -1;
  const shots = new Map<string, IndexedShot>();
  for (let i = 0; i < file.traces; i++) {
    const source = {
      x: stations.sourceX[i],
      z: down * stations.sourceElevation[i] + stations.sourceDepth[i],
    };
    const key = `${stations.record[i]} ${source.x} ${source.z}`;
    const shot = shots.get(key) ?? {
      spread: { id: stations.record[i], source, receivers: [] },
      file,
      traces: [],
    };
    shots.set(key, shot);
    shot.spread.receivers.push({ x: stations.receiverX[i], z: down * stations.receiverElevation[i] + 0 });
    shot.traces.push(i);
  }
  return [...shots.values()];
}

function timeOf(file: TraceFile, { sampleInterval }: ShotsSource): Axis {
  const step = sampleInterval ?? file.time?.step;
  if (!step)
    throw new InputError(`${file.path} gives no sample interval. Set sampleInterval, in seconds.`, [
      'sampleInterval',
    ]);
  return timeAxis(file.samples, step, file.time?.origin);
}

function readGather({ spread, file, traces }: IndexedShot, time: Axis): Gather {
  const samples = new Float32Array(traces.length * time.count);
  for (let first = 0, end = 1; first < traces.length; first = end++) {
    while (traces[end] === traces[end - 1] + 1) end++;
    file.read(traces[first], samples.subarray(first * time.count, end * time.count));
  }
  const bad = firstNonFinite(samples);
  if (bad >= 0) {
    throw new InputError(
      `Trace ${traces[Math.floor(bad / time.count)] + 1} of ${file.path} is ${samples[bad]} at ` +
        `${formatNumber(coordinate(time, bad % time.count))} s. Zero or remove that trace.`,
    );
  }
  return { ...spread, time, samples };
}

export function openSurvey(source: ShotsSource, context: ReadContext): Survey {
  const files = source.file
    .flatMap((pattern) => matchingFiles(pattern, context.folder))
    .map((path) => openTraceFile(context.input(path)));
  const shots = files.flatMap((file) => indexShots(file, source));
  const time = timeOf(files[0], source);
  const sampling = (axis: Axis): string => `${axis.count} samples of ${axis.step} s from ${axis.origin} s`;
  for (const file of files) {
    for (const warning of file.warnings) context.warn(`${basename(file.path)}: ${warning}`);
    if (!sameAxis(time, timeOf(file, source))) {
      throw new InputError(
        `${file.path} has ${sampling(timeOf(file, source))}, but ${files[0].path} has ${sampling(time)}. Resample them alike.`,
      );
    }
  }
  if (new Set(shots.map(({ spread }) => spread.id)).size < shots.length) {
    shots.forEach(({ spread }, i) => (spread.id = i + 1));
  }
  return {
    time,
    spreads: shots.map(({ spread }) => spread),
    read: (index) => readGather(shots[index], time),
  };
}
