/** Shots as a job names them. Headers are indexed at once, and samples read when a shot is wanted. */
import { existsSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { globSync, isDynamicPattern } from 'tinyglobby';
import { z } from 'zod';
import { InputError } from '../data/errors';
import { advanced, field, fileOr, listOf, positive, wholeCount } from '../data/fields';
import type { Axis } from '../data/grid';
import { coordinate, timeAxis } from '../data/grid';
import { formatNumber } from '../data/quantities';
import { extent, firstNonFinite } from '../data/statistics';
import type { Gather, Survey } from '../data/survey';
import { shotsFact } from '../data/survey';
import { sincTaps } from '../numerics/sinc';
import { openDeclared, storageFields } from './declared-file';
import { geometryFields } from './geometry/fields';
import type { PlacedShot } from './geometry/grouping';
import type { ModelFrame } from './geometry/placement';
import { placeShots } from './geometry/placement';
import type { ReadContext, TraceFile } from './trace-file';
import { isFilled } from './trace-file';

/** Delays may stretch the common time axis to this many times the longest trace. */
const MOST_STRETCH = 20;
const MOST_GATHER_SAMPLES = 2 ** 30;

const declared = z.strictObject({
  file: field(listOf(z.string().min(1)), { title: 'Files', description: 'A file, a list or a glob.' }),
  ...geometryFields,
  sampleInterval: advanced(positive.optional(), {
    title: 'Sample interval',
    unit: 's',
    description: 'Overrides the headers.',
  }),
  delay: advanced(z.number().optional(), {
    title: 'Time of the first sample',
    unit: 's',
    description: 'Overrides the headers.',
  }),
  samples: advanced(wholeCount.optional(), {
    title: 'Samples in a trace',
    description: 'For a file that does not say.',
  }),
  traceKinds: advanced(listOf(z.number().int()).optional(), {
    title: 'Trace kinds',
    description:
      "SEG-Y's identification codes of the traces to use. By default all that are not dead or auxiliary.",
  }),
  ...storageFields,
});

export type ShotsSource = z.output<typeof declared>;

export const shotsSource = fileOr(declared).meta({ file: 'shots' });

export interface OpenedSurvey extends Survey {
  facts: Record<string, string>;
  /** Why its positions cannot be used yet. */
  question?: InputError;
}

/** A file, its first trace among those of all files, and its own time axis. */
interface Part {
  file: TraceFile;
  first: number;
  time: Axis;
}

export function matchingFiles(pattern: string, folder: string): string[] {
  if (existsSync(resolve(folder, pattern)) || !isDynamicPattern(pattern)) return [pattern];
  const matches = globSync(pattern.replaceAll('\\', '/'), { cwd: folder });
  if (!matches.length) throw new InputError(`No file in ${folder} matches ${pattern}. Check the pattern.`);
  return matches.sort(new Intl.Collator('en', { numeric: true }).compare);
}

function partsOf(files: TraceFile[], { sampleInterval, delay }: ShotsSource): Part[] {
  let first = 0;
  return files.map((file) => {
    const step = sampleInterval ?? file.time?.step;
    if (!step || step < 0) {
      throw new InputError(
        `${basename(file.path)} gives no sample interval. Set sampleInterval, in seconds.`,
        ['sampleInterval'],
      );
    }
    first += file.traces;
    return {
      file,
      first: first - file.traces,
      time: timeAxis(file.samples, step, delay ?? file.time?.origin),
    };
  });
}

/** The axis that holds every trace, whatever its delay and length. */
function commonTime(parts: Part[], lags: Float64Array | undefined, context: ReadContext): Axis {
  const { step } = parts[0].time;
  const other = parts.find(({ time }) => Math.abs(time.step - step) * time.count > 1e-3 * step);
  if (other) {
    throw new InputError(
      `${other.file.path} is sampled every ${other.time.step} s, but ${parts[0].file.path} every ${step} s. Resample them alike.`,
    );
  }
  const starts = parts.map(({ file, first, time }) =>
    extent(lags?.subarray(first, first + file.traces) ?? [0]).map((lag) => time.origin + lag),
  );
  const [origin, latest] = extent(starts.flat());
  const [, count] = extent(
    parts.map(({ time }, i) => time.count + Math.ceil((starts[i][1] - origin) / step - 1e-6)),
  );
  const [shortest, longest] = extent(parts.map(({ time }) => time.count));
  const delays = `The traces start at times from ${formatNumber(origin)} to ${formatNumber(latest)} s`;
  if (count > MOST_STRETCH * longest)
    throw new InputError(`${delays}, far more than their length. Set delay to ignore that.`, ['delay']);
  if (latest > origin) context.warn(`${delays}. They are moved onto one time axis, and padded with zeros.`);
  else if (shortest < longest)
    context.warn(
      `The files have from ${shortest} to ${longest} samples in a trace. The short ones are padded with zeros.`,
    );
  return timeAxis(count, step, origin);
}

/** Adds `from` to `into`, later by a number of samples that need not be whole. */
function addDelayed(into: Float32Array, from: Float32Array, shift: number): void {
  const { first, weights } = sincTaps(shift);
  weights.forEach((weight, k) => {
    const end = Math.min(from.length, into.length - first - k);
    for (let i = Math.max(0, -first - k); i < end; i++) into[i + first + k] += weight * from[i];
  });
}

function readGather(
  { spread, traces }: PlacedShot,
  { file, first, time: own }: Part,
  time: Axis,
  lags?: Float64Array,
): Gather {
  const { count } = time;
  if (traces.length * count > MOST_GATHER_SAMPLES) {
    throw new InputError(
      `Shot ${spread.id} has ${traces.length} traces of ${count} samples, more than a shot may have. Check its geometry.`,
    );
  }
  const stored = new Float32Array(traces.length * own.count);
  for (let start = 0, end = 1; start < traces.length; start = end++) {
    while (traces[end] === traces[end - 1] + 1) end++;
    file.read(traces[start] - first, stored.subarray(start * own.count, end * own.count));
  }
  const bad = firstNonFinite(stored);
  if (bad >= 0) {
    throw new InputError(
      `Trace ${traces[Math.floor(bad / own.count)] - first + 1} of ${file.path} is ${stored[bad]} at ` +
        `${formatNumber(coordinate(own, bad % own.count))} s. Zero or remove that trace, or check sampleFormat.`,
    );
  }
  const shifts = Array.from(traces, (index) => (own.origin + (lags?.[index] ?? 0) - time.origin) / time.step);
  const samples =
    own.count === count && !shifts.some(Boolean) ? stored : new Float32Array(traces.length * count);
  traces.forEach((index, r) => {
    const values = stored.subarray(r * own.count, (r + 1) * own.count);
    const gain = file.gains?.[index - first] ?? 1;
    if (gain !== 1) values.forEach((value, i) => (values[i] = gain * value));
    if (samples !== stored) addDelayed(samples.subarray(r * count, (r + 1) * count), values, shifts[r]);
  });
  return { ...spread, time, samples };
}

/** Opens shots to be shown or filtered, which needs no geometry. `model` lends its line on the map. */
export function indexSurvey(source: ShotsSource, context: ReadContext, model?: ModelFrame): OpenedSurvey {
  const files = source.file
    .flatMap((pattern) => matchingFiles(pattern, context.folder))
    .map((path) => openDeclared(path, { ...source, nz: source.samples }, context));
  const unanswered = files.find(({ question }) => question);
  if (unanswered?.shapes)
    throw new InputError(`${unanswered.path} does not say how long its traces are. Set samples.`, [
      'samples',
    ]);
  if (unanswered) throw unanswered.question;
  for (const file of files) {
    for (const warning of file.warnings) context.warn(`${basename(file.path)}: ${warning}`);
  }
  const parts = partsOf(files, source);
  const { shots, facts, question, ...placement } = placeShots(files, source, context, model);
  const lags = source.delay === undefined && isFilled(placement.lags) ? placement.lags : undefined;
  const time = commonTime(parts, lags, context);
  const spreads = shots.map(({ spread }) => spread);
  return {
    time,
    spreads,
    facts: { Shots: shotsFact(spreads), ...facts },
    question,
    read(index) {
      const part = parts.findLast(({ first }) => first <= shots[index].traces[0]) as Part;
      return readGather(shots[index], part, time, lags);
    },
  };
}

/** Opens shots whose stations must be known. Those in map coordinates are projected onto the line of `model`. */
export function openSurvey(source: ShotsSource, context: ReadContext, model?: ModelFrame): OpenedSurvey {
  const survey = indexSurvey(source, context, model);
  if (survey.question) throw survey.question;
  return survey;
}
