/** Where a SEG-Y file's traces lie. The headers are believed as far as the file's size bears them out. */
import { InputError } from '../../data/errors';
import { counted } from '../../data/quantities';
import { fileSize, readBytes } from '../../system/files';
import type { Encoding } from '../sample-types';
import { SAMPLE_TYPES, viewOf } from '../sample-types';
import type { Header } from './headers';
import {
  BINARY,
  FILE_HEADER_BYTES,
  headerAt,
  SAMPLE_FORMATS,
  TEXT_BYTES,
  TRACE,
  TRACE_HEADER_BYTES,
} from './headers';

export interface SegyLayout extends Encoding {
  binary: Header;
  firstTrace: Header;
  start: number;
  traceBytes: number;
  traces: number;
  samples: number;
  warnings: string[];
}

function encodingOf(path: string, view: DataView): Encoding {
  for (const littleEndian of [false, true]) {
    const name = SAMPLE_FORMATS[headerAt(view, 0, littleEndian)(BINARY.format)];
    if (name) return { type: SAMPLE_TYPES[name], littleEndian };
  }
  throw new InputError(
    `${path} gives sample format ${headerAt(view, 0, false)(BINARY.format)} in bytes 3225 and 3226, which is not one of ` +
      `SEG-Y's. Check that it is SEG-Y, and export it again if it is.`,
  );
}

export function segyLayout(path: string): SegyLayout {
  const size = fileSize(path);
  if (size < FILE_HEADER_BYTES + TRACE_HEADER_BYTES) {
    throw new InputError(
      `${path} has ${size} bytes, too few for SEG-Y's headers and one trace. Copy it again.`,
    );
  }
  const view = viewOf(readBytes(path, 0, FILE_HEADER_BYTES));
  const encoding = encodingOf(path, view);
  const binary = headerAt(view, 0, encoding.littleEndian);
  const declaredStart = FILE_HEADER_BYTES + TEXT_BYTES * Math.max(0, binary(BINARY.extendedTexts));
  const start = declaredStart + TRACE_HEADER_BYTES <= size ? declaredStart : FILE_HEADER_BYTES;
  const firstTrace = headerAt(viewOf(readBytes(path, start, TRACE_HEADER_BYTES)), 0, encoding.littleEndian);

  const extended = binary(BINARY.revision) === 2 ? binary(BINARY.extendedSamples) : 0;
  const claims = [extended || binary(BINARY.samples), firstTrace(TRACE.samples)].filter(Boolean);
  if (!claims.length)
    throw new InputError(`The headers of ${path} give no number of samples. Export it again.`);
  const bytesFor = (count: number): number => TRACE_HEADER_BYTES + count * encoding.type.bytes;
  const samples = claims.find((count) => (size - start) % bytesFor(count) === 0);
  if (!samples) {
    const whole = Math.floor((size - start) / bytesFor(claims[0]));
    throw new InputError(
      `${path} is cut short: after ${counted(whole, 'whole trace')} of ${claims[0]} samples, trace ${whole + 1} has only ` +
        `${(size - start) % bytesFor(claims[0])} of its ${bytesFor(claims[0])} bytes. Copy the file again.`,
    );
  }
  const warnings =
    new Set(claims).size > 1
      ? [
          `The binary header says ${claims[0]} samples and the trace headers ${claims[1]}. The file's size fits ${samples}.`,
        ]
      : [];
  const traceBytes = bytesFor(samples);
  return {
    ...encoding,
    binary,
    firstTrace,
    start,
    traceBytes,
    traces: (size - start) / traceBytes,
    samples,
    warnings,
  };
}
