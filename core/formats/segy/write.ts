/** Writes big-endian SEG-Y with IEEE floats: revision 1, or 2 where a trace is too long for it. */
import type { Axis, Grid } from '../../data/grid';
import { axisEnd, column, coordinate } from '../../data/grid';
import type { Quantity } from '../../data/outputs';
import { largestMagnitude } from '../../data/statistics';
import type { Gather } from '../../data/survey';
import { trace } from '../../data/survey';
import { writeAtomically } from '../../system/files';
import { SAMPLE_TYPES } from '../sample-types';
import type { HeaderField } from './headers';
import { BINARY, FILE_HEADER_BYTES, TRACE, TRACE_HEADER_BYTES } from './headers';
import { encodeText, gridCards } from './text-header';

const LARGEST_SHORT = 65_535;
const IEEE_FORMAT = 5;

function put<Name extends string>(
  bytes: Buffer,
  fields: Record<Name, HeaderField>,
  values: Partial<Record<Name, number>>,
): void {
  for (const [name, value] of Object.entries(values) as [Name, number][]) {
    const { byte, type } = fields[name];
    const write = type.startsWith('u') ? bytes.writeUIntBE : bytes.writeIntBE;
    write.call(bytes, Math.round(value), byte - 1, SAMPLE_TYPES[type].bytes);
  }
}

/** A value that does not fit its field is left at zero. The text header holds it exactly. */
function short(value: number, largest = LARGEST_SHORT): number {
  return Math.abs(value) <= largest ? value : 0;
}

/** Microseconds for time, and thousandths of the unit for anything else. */
function intervalField({ step, unit }: Axis): number {
  return short(Math.abs(step) * (unit === 's' ? 1e6 : 1e3));
}

/** The finest power of ten at which the values still fit their 32 bits. */
function scalarFor(values: number[]): { scalar: number; stored(value: number): number } {
  const largest = largestMagnitude(values);
  const factor = [1000, 100, 10, 1].find((power) => largest * power < 2 ** 31) ?? 0;
  return { scalar: factor > 1 ? -factor : 1, stored: (value) => value * factor };
}

export function segyFileHeader(z: Axis, lines: string[]): Buffer {
  const bytes = Buffer.alloc(FILE_HEADER_BYTES);
  bytes.set(encodeText(lines));
  put(bytes, BINARY, {
    interval: intervalField(z),
    samples: short(z.count),
    format: IEEE_FORMAT,
    units: 1,
    revision: 1,
    fixedLength: 1,
  });
  if (z.count > LARGEST_SHORT)
    put(bytes, BINARY, { revision: 2, extendedSamples: z.count, byteOrder: 0x01020304 });
  return bytes;
}

export function segyTraceBytes(z: Axis): number {
  return TRACE_HEADER_BYTES + 4 * z.count;
}

function traceBytes(
  index: number,
  z: Axis,
  samples: Float32Array,
  header: Partial<Record<keyof typeof TRACE, number>>,
): Buffer {
  const bytes = Buffer.alloc(segyTraceBytes(z));
  const delay = short(z.origin * (z.unit === 's' ? 1000 : 1), 32_767);
  put(bytes, TRACE, {
    sequence: index + 1,
    sequenceInFile: index + 1,
    kind: 1,
    coordinateUnits: 1,
    delay,
    samples: short(z.count),
    interval: intervalField(z),
    ...header,
  });
  for (let i = 0; i < samples.length; i++) bytes.writeFloatBE(samples[i], TRACE_HEADER_BYTES + 4 * i);
  return bytes;
}

export function writeSegyGrid(path: string, grid: Grid, title: string, quantity?: Quantity): void {
  const { x, z } = grid;
  const { scalar, stored } = scalarFor([x.origin, axisEnd(x)]);
  function* chunks(): Generator<Uint8Array> {
    yield segyFileHeader(z, [`TITLE ${title}`, ...gridCards({ x, z, quantity })]);
    for (let i = 0; i < x.count; i++) {
      const at = stored(coordinate(x, i));
      yield traceBytes(i, z, column(grid, i), {
        cdp: i + 1,
        inline: 1,
        crossline: i + 1,
        coordinateScalar: scalar,
        cdpX: at,
        sourceX: at,
        receiverX: at,
      });
    }
  }
  writeAtomically(path, chunks());
}

export function segyShotsHeader(time: Axis, title: string): Buffer {
  return segyFileHeader(time, [
    `TITLE ${title}`,
    'SHOT GATHERS. METRES. ELEVATION IS MINUS Z.',
    ...gridCards({ z: time }),
  ]);
}

/** The traces of a gather, of which the first is the file's `firstTrace`, counted from 0. */
export function segyGather(gather: Gather, firstTrace: number): Buffer {
  const { source, receivers } = gather;
  const along = scalarFor([source, ...receivers].map(({ x }) => x));
  const down = scalarFor([source, ...receivers].map(({ z }) => z));
  const traces = receivers.map((receiver, r) =>
    traceBytes(firstTrace + r, gather.time, trace(gather, r), {
      record: gather.id,
      sourcePoint: gather.id,
      channel: r + 1,
      offset: receiver.x - source.x,
      coordinateScalar: along.scalar,
      sourceX: along.stored(source.x),
      receiverX: along.stored(receiver.x),
      cdpX: along.stored((source.x + receiver.x) / 2),
      elevationScalar: down.scalar,
      sourceElevation: down.stored(Math.max(0, -source.z)),
      sourceDepth: down.stored(Math.max(0, source.z)),
      receiverElevation: down.stored(-receiver.z),
    }),
  );
  return Buffer.concat(traces);
}
