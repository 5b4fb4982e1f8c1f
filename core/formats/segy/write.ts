/** Writes big-endian SEG-Y and SU with IEEE floats. SEG-Y is revision 1, or 2 where its sampling needs that. */
import { InputError } from '../../data/errors';
import type { Axis, Grid } from '../../data/grid';
import { column, coordinates } from '../../data/grid';
import { pointAlong } from '../../data/map-line';
import type { Quantity } from '../../data/outputs';
import { largestMagnitude } from '../../data/statistics';
import type { Gather, Station } from '../../data/survey';
import { trace } from '../../data/survey';
import { SAMPLE_TYPES } from '../sample-types';
import type { HeaderField } from './headers';
import { BINARY, FILE_HEADER_BYTES, SU_AXES, TRACE, TRACE_HEADER_BYTES } from './headers';
import { encodeText, gridCards } from './text-header';

/** Seismic Unix's trace identification code for depth. */
export const SU_DEPTH_KIND = 130;
const LARGEST_SHORT = 65_535;
const IEEE_FORMAT = 5;
const POWERS = [1, 10, 100, 1000, 10_000];

export type Flavour = 'segy' | 'su';
export type TraceValues = Partial<Record<keyof typeof TRACE, number>>;

export function put<Name extends string>(
  bytes: Buffer,
  fields: Record<Name, HeaderField>,
  values: Partial<Record<Name, number>>,
): void {
  for (const [name, value] of Object.entries(values) as [Name, number][]) {
    const { byte, type } = fields[name];
    const size = SAMPLE_TYPES[type].bytes;
    const whole = Math.round(value);
    if (type === 'float32') bytes.writeFloatBE(value, byte - 1);
    else if (type === 'float64') bytes.writeDoubleBE(value, byte - 1);
    else if (type.startsWith('u')) bytes.writeUIntBE(whole, byte - 1, size);
    else bytes.writeIntBE(Math.abs(whole) < 2 ** (8 * size - 1) ? whole : 0, byte - 1, size);
  }
}

/** A value that does not fit its field is left at zero. The text header holds it exactly. */
function short(value: number, largest = LARGEST_SHORT): number {
  return Math.abs(value) <= largest ? Math.round(value) + 0 : 0;
}

const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) < 1e-6;

/** The interval is in microseconds and the delay in milliseconds; for a length, in millimetres and metres. */
export function samplingFields(
  { step, origin, count, unit }: Axis,
  flavour: Flavour = 'segy',
): Record<'interval' | 'delay' | 'timeScalar' | 'samples', number> {
  const delay = origin * (unit === 's' ? 1000 : 1);
  const fitting = POWERS.filter(
    (power) => Math.abs(delay) * power <= 32_767 && (flavour === 'segy' || power === 1),
  );
  const power = fitting.find((one) => isWhole(delay * one)) ?? fitting.at(-1) ?? 1;
  return {
    interval: short(Math.abs(step) * (unit === 's' ? 1e6 : 1e3)),
    delay: short(delay * power, 32_767),
    timeScalar: power > 1 ? -power : 0,
    samples: short(count),
  };
}

/** The scalar that keeps millimetres, or tenths of them where there are any, as far as 32 bits allow. */
export function scalarFor(values: number[]): { scalar: number; stored(value: number): number } {
  const largest = largestMagnitude(values);
  const finest = values.every((value) => isWhole(1000 * value)) ? 1000 : 10_000;
  const factor = POWERS.findLast((power) => power <= finest && largest * power < 2 ** 31 - 1) ?? 0;
  return { scalar: factor > 1 ? -factor : 1, stored: (value) => value * factor };
}

/** Says in a binary header how our traces are stored. */
export function describeTraces(bytes: Buffer, z: Axis): Buffer {
  const { interval, samples } = samplingFields(z);
  const microseconds = z.unit === 's' ? Math.abs(z.step) * 1e6 : interval;
  bytes.fill(0, 3260, FILE_HEADER_BYTES);
  put(bytes, BINARY, { interval, samples, format: IEEE_FORMAT, revision: 1, fixedLength: 1 });
  if (!samples || Math.abs(microseconds - interval) > 1e-6) {
    put(bytes, BINARY, {
      revision: 2,
      extendedSamples: z.count,
      extendedInterval: microseconds,
      byteOrder: 0x01020304,
    });
  }
  return bytes;
}

export function segyFileHeader(z: Axis, lines: string[]): Buffer {
  const bytes = Buffer.alloc(FILE_HEADER_BYTES);
  bytes.set(encodeText(lines));
  put(bytes, BINARY, { units: 1 });
  return describeTraces(bytes, z);
}

export function segyTraceBytes({ count }: Pick<Axis, 'count'>): number {
  return TRACE_HEADER_BYTES + 4 * count;
}

/** A trace with an empty header. */
export function storedTrace(samples: ArrayLike<number>, flavour: Flavour): Buffer {
  if (flavour === 'su' && samples.length > LARGEST_SHORT) {
    throw new InputError(
      `SU holds ${LARGEST_SHORT} samples in a trace, and these have ${samples.length}. Write SEG-Y or RSF.`,
    );
  }
  const bytes = Buffer.alloc(segyTraceBytes({ count: samples.length }));
  const stored = new Float32Array(bytes.buffer, bytes.byteOffset + TRACE_HEADER_BYTES, samples.length);
  stored.set(samples);
  bytes.subarray(TRACE_HEADER_BYTES).swap32();
  return bytes;
}

export function traceBytes(
  index: number,
  z: Axis,
  samples: ArrayLike<number>,
  header: TraceValues,
  flavour: Flavour,
): Buffer {
  const bytes = storedTrace(samples, flavour);
  const kind = flavour === 'su' && z.unit !== 's' ? SU_DEPTH_KIND : 1;
  const sequence = index + 1;
  put(bytes, TRACE, {
    sequence,
    sequenceInFile: sequence,
    kind,
    coordinateUnits: 1,
    ...samplingFields(z, flavour),
    ...header,
  });
  if (flavour === 'su')
    put(
      bytes.fill(0, SU_AXES.d1.byte - 1, TRACE_HEADER_BYTES),
      SU_AXES,
      z.unit ? { d1: z.step, f1: z.origin } : {},
    );
  return bytes;
}

export function* segyGrid(
  grid: Grid,
  title: string,
  quantity: Quantity | undefined,
  flavour: Flavour,
): Generator<Uint8Array> {
  const { x, z } = grid;
  const points = coordinates(x).map((along) =>
    x.map ? pointAlong(x.map, along) : { x: x.unit ? along : 0, y: 0 },
  );
  const { scalar, stored } = scalarFor(points.flatMap((point) => [point.x, point.y]));
  if (flavour === 'segy') yield segyFileHeader(z, [`TITLE ${title}`, ...gridCards({ x, z, quantity })]);
  for (const [i, point] of points.entries()) {
    const [east, north] = [stored(point.x), stored(point.y)];
    const position = {
      cdpX: east,
      cdpY: north,
      sourceX: east,
      sourceY: north,
      receiverX: east,
      receiverY: north,
    };
    const lines = { inline: 1, crossline: i + 1 };
    const bytes = traceBytes(
      i,
      z,
      column(grid, i),
      { cdp: i + 1, ...lines, coordinateScalar: scalar, ...position },
      flavour,
    );
    if (flavour === 'su' && x.unit) put(bytes, SU_AXES, { d2: x.step, f2: x.origin });
    yield bytes;
  }
}

export function segyShotsHeader(time: Axis, title: string): Buffer {
  return segyFileHeader(time, [
    `TITLE ${title}`,
    'SHOT GATHERS. METRES. ELEVATION IS MINUS Z.',
    ...gridCards({ z: time }),
  ]);
}

/** The traces of a gather, of which the first is the file's `firstTrace`, counted from 0. */
export function segyGather(gather: Gather, firstTrace: number, flavour: Flavour = 'segy'): Buffer {
  const { source, receivers } = gather;
  const stations: Station[] = [source, ...receivers];
  const mapped = stations.every(({ map }) => map);
  const [shot, ...groups] = stations.map(({ x, y = 0, map }) => (mapped && map ? map : { x, y }));
  const along = scalarFor([shot, ...groups].flatMap(({ x, y }) => [x, y]));
  const down = scalarFor(stations.map(({ z }) => z));
  const traces = receivers.map((receiver, r) => {
    const header = {
      record: gather.id,
      sourcePoint: gather.id,
      channel: r + 1,
      offset:
        (receiver.x < source.x ? -1 : 1) *
        Math.hypot(receiver.x - source.x, (receiver.y ?? 0) - (source.y ?? 0)),
      coordinateScalar: along.scalar,
      sourceX: along.stored(shot.x),
      sourceY: along.stored(shot.y),
      receiverX: along.stored(groups[r].x),
      receiverY: along.stored(groups[r].y),
      cdpX: along.stored((shot.x + groups[r].x) / 2),
      cdpY: along.stored((shot.y + groups[r].y) / 2),
      elevationScalar: down.scalar,
      sourceElevation: down.stored(Math.max(0, -source.z)),
      sourceDepth: down.stored(Math.max(0, source.z)),
      receiverElevation: down.stored(-receiver.z),
    };
    return traceBytes(firstTrace + r, gather.time, trace(gather, r), header, flavour);
  });
  return Buffer.concat(traces);
}
