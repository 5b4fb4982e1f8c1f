/** The shape of a list of numbers that has lost it: neighbouring traces are alike, so the list nearly repeats. */
import { InputError } from '../data/errors';
import type { DeclaredShape, TraceFile } from './trace-file';

/** How many values are looked at, from the middle of the list. */
export const SHAPE_PROBE = 2 ** 19;
const PAIRS = 4000;
const MOST_SUGGESTED = 3;
/** A length is suggested where the difference at that lag is under this share of the difference at lags near it. */
const CLEAR_DIP = 0.85;

export interface Shape {
  traces: number;
  samples: number;
}

function difference(values: ArrayLike<number>, lag: number): number {
  const pairs = Math.min(PAIRS, values.length - lag);
  let sum = 0;
  for (let k = 0; k < pairs; k++) {
    // The golden ratio spreads the pairs evenly without falling in step with the traces.
    const i = Math.floor(((k * 0.618033988749895) % 1) * (values.length - lag));
    sum += Math.abs(values[i + lag] - values[i]) || 0;
  }
  return sum / pairs;
}

function dip(values: ArrayLike<number>, length: number): number {
  const aside = Math.min(3, length >> 1);
  if (length < 2 || 2 * length > values.length) return NaN;
  return (
    difference(values, length) /
    Math.min(difference(values, length - aside), difference(values, length + aside))
  );
}

/** The likeliest shapes of `count` values, of which `probe` is a run. */
function likelyShapes(probe: ArrayLike<number>, count: number): Shape[] {
  const found: { samples: number; dip: number }[] = [];
  for (let samples = 4; 2 * samples <= probe.length; samples++) {
    if (count % samples === 0) found.push({ samples, dip: dip(probe, samples) });
  }
  const clear = found.filter((one) => one.dip < CLEAR_DIP);
  // Every second trace is alike too, so the multiples of a length that shows about as clearly say nothing new.
  const isMultiple = (one: (typeof found)[0]): boolean =>
    clear.some(
      (part) => part.samples < one.samples && one.samples % part.samples === 0 && part.dip < one.dip + 0.2,
    );
  return clear
    .filter((one) => !isMultiple(one))
    .sort((a, b) => a.dip - b.dip)
    .slice(0, MOST_SUGGESTED)
    .map(({ samples }) => ({ traces: count / samples, samples }));
}

export interface NumberList {
  path: string;
  count: number;
  probe: ArrayLike<number>;
}

/** The declared shape of a list, else the likeliest and a question. */
export function shapeOf(
  { path, count, probe }: NumberList,
  declared: DeclaredShape,
): Shape & Pick<TraceFile, 'warnings' | 'question' | 'shapes'> {
  const { ny, nz } = declared;
  const nx = declared.nx && declared.nx * (ny ?? 1);
  const across = declared.axes === 'zx';
  const shapes = likelyShapes(probe, count).map((shape) =>
    across ? { traces: shape.samples, samples: shape.traces } : shape,
  );
  const listed = shapes.map(({ traces, samples }) => `nx = ${traces} and nz = ${samples}`).join(', or ');
  const hint = listed ? ` Its values suggest ${listed}.` : '';
  if (!nx && !nz) {
    const unknown = `does not say its shape.${hint} Give nx and nz.`;
    const question = new InputError(`${path} ${unknown}`, ['nx']);
    return { ...(shapes[0] ?? { traces: 1, samples: count }), shapes, warnings: [`It ${unknown}`], question };
  }
  const samples = nz ?? count / (nx as number);
  const traces = nx ?? count / samples;
  if (!Number.isInteger(samples) || !Number.isInteger(traces) || traces * samples !== count) {
    const given = Object.entries({ nx: declared.nx, ny, nz }).flatMap(([key, value]) =>
      value ? [`${key} = ${value}`] : [],
    );
    throw new InputError(
      `${path} holds ${count} values, which does not fit ${given.join(' and ')}.${hint} Check the shape, and that the file was copied in full.`,
      ['nx'],
    );
  }
  const doubtful = shapes.length > 0 && !ny && dip(probe, across ? traces : samples) >= CLEAR_DIP;
  const warnings = doubtful
    ? [
        `With nx = ${traces} and nz = ${samples} its neighbouring traces are not alike.${hint} Check the shape and axes.`,
      ]
    : [];
  return { traces, samples, shapes, warnings };
}
