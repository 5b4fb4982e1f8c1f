/** Raw numbers: no header, so their type is found from their values, and their shape is declared or suggested. */
import { InputError } from '../data/errors';
import { fileSize, readBytes } from '../system/files';
import { packedReader } from './packed-array';
import type { Encoding } from './sample-types';
import { decodeSamples, encodingTitle, plausibility, SAMPLE_TYPES, viewOf } from './sample-types';
import { SHAPE_PROBE, shapeOf } from './shapes';
import type { DeclaredShape, TraceFile } from './trace-file';

const PROBED_BYTES = 2 ** 16;
const LEAST_PLAUSIBLE = 0.5;

/** Fortran puts the length of an unformatted record before and after it. */
function recordMark(path: string, size: number): number {
  const [head, tail] = [readBytes(path, 0, 4), readBytes(path, Math.max(0, size - 4), 4)];
  return size > 8 && head.equals(tail) && [head.readUInt32LE(), head.readUInt32BE()].includes(size - 8)
    ? 4
    : 0;
}

function encodingOf(
  path: string,
  start: number,
  bytes: number,
  declared: DeclaredShape,
): Encoding & { merit: number } {
  const [, bits, big] = /\.f(32|64)(be)?$/i.exec(path) ?? [];
  const { nx = 0, ny = 1, nz = 0 } = declared;
  const named = declared.sampleFormat ?? (bits ? (`float${bits as '32' | '64'}` as const) : undefined);
  const fitting = (['float32', 'float64'] as const).filter(
    (name) => nx * ny * nz * SAMPLE_TYPES[name].bytes === bytes,
  );
  const types = named ? [named] : fitting.length ? fitting : (['float32', 'float64'] as const);
  const orders = declared.byteOrder ? [declared.byteOrder === 'little'] : big ? [false] : [true, false];
  const probe = readBytes(
    path,
    start + 8 * Math.floor(Math.max(0, bytes - PROBED_BYTES) / 16),
    Math.min(bytes, PROBED_BYTES),
  );
  const candidates = types.flatMap((name) =>
    orders.map((littleEndian) => {
      const encoding = { type: SAMPLE_TYPES[name], littleEndian };
      return { ...encoding, merit: plausibility(encoding, probe) };
    }),
  );
  // Round float64 values read as float32 alternate with zeros.
  const halves = new Uint32Array(Uint8Array.from(probe.subarray(0, probe.length & ~7)).buffer);
  const padded =
    !named &&
    !fitting.length &&
    halves.some(Boolean) &&
    [0, 1].some((half) => halves.every((word, i) => i % 2 === half || !word));
  const eligible = candidates.filter(({ type }) => !padded || type.bytes === 8);
  const best = Math.max(...eligible.map(({ merit }) => merit));
  return eligible.find(({ merit }) => merit >= best - 0.2) as Encoding & { merit: number };
}

export function openRaw(path: string, declared: DeclaredShape): TraceFile {
  const size = fileSize(path);
  const start = recordMark(path, size);
  const bytes = size - 2 * start;
  const { merit, ...encoding } = encodingOf(path, start, bytes, declared);
  const { type } = encoding;
  const count = bytes / type.bytes;
  if (!Number.isInteger(count)) {
    throw new InputError(
      `${path} is in no format that Echolith reads, and its ${size} bytes are not a whole number of ${type.title} values. Check that it was copied in full.`,
    );
  }
  const probe = new Float64Array(Math.min(count, SHAPE_PROBE));
  const from = start + type.bytes * Math.floor((count - probe.length) / 2);
  decodeSamples(encoding, viewOf(readBytes(path, from, probe.length * type.bytes)), 0, probe);
  const shape = shapeOf({ path, count, probe }, declared);
  if (merit < LEAST_PLAUSIBLE && !declared.sampleFormat) {
    shape.warnings.push(
      `Its bytes do not look like ${type.title}. Check the file, or set sampleFormat and byteOrder.`,
    );
  }
  if (!encoding.littleEndian && !declared.byteOrder && !/be$/i.test(path))
    shape.warnings.push('Its values are read as big-endian.');
  return {
    path,
    format: 'raw',
    ...shape,
    facts: { Samples: encodingTitle(encoding) },
    axes: () => ({}),
    read: packedReader({ path, start, ...shape, ...encoding, across: declared.axes === 'zx' }),
  };
}
