/** What SEG-Y's file headers say of its traces. Unassigned bytes often hold junk, so each claim is only a candidate. */
import { InputError } from '../../data/errors';
import type { ReadAt } from '../../system/files';
import { fileSize, withReader } from '../../system/files';
import type { Encoding } from '../sample-types';
import { SAMPLE_TYPES, viewOf } from '../sample-types';
import type { DeclaredShape } from '../trace-file';
import type { Header } from './headers';
import {
  BINARY,
  FILE_HEADER_BYTES,
  headerAt,
  SAMPLE_FORMATS,
  TEXT_BYTES,
  TRACE_HEADER_BYTES,
} from './headers';
import { decodeText } from './text-header';
import type { TraceLayout, TraceRegion } from './trace-layout';
import { checkedLayout, traceLayout } from './trace-layout';

const TAPE_LABEL_BYTES = 128;
const MOST_EXTENDED_TEXTS = 1000;
const PAIRWISE_SWAPPED = [0x02010403, 0x03040102];

export interface SegyLayout extends TraceLayout {
  base: number;
  binary: Header;
  revision: number;
}

function encodingOf(path: string, view: DataView, { sampleFormat, byteOrder }: DeclaredShape): Encoding[] {
  const bigEndian = headerAt(view, 0, false);
  if (PAIRWISE_SWAPPED.includes(bigEndian(BINARY.byteOrder))) {
    throw new InputError(`${path} has its bytes swapped in pairs. Export it as big-endian or little-endian.`);
  }
  const orders = byteOrder ? [byteOrder === 'little'] : [false, true];
  const stated = orders.flatMap((littleEndian) => {
    const name = SAMPLE_FORMATS[headerAt(view, 0, littleEndian)(BINARY.format)];
    return name ? [{ type: SAMPLE_TYPES[sampleFormat ?? name], littleEndian }] : [];
  });
  if (stated.length) return stated;
  if (sampleFormat) return orders.map((littleEndian) => ({ type: SAMPLE_TYPES[sampleFormat], littleEndian }));
  throw new InputError(
    `${path} gives sample format ${bigEndian(BINARY.format)} in bytes 3225 and 3226, which is not one of SEG-Y's. ` +
      'Check that it is SEG-Y, and set sampleFormat if it is.',
    ['sampleFormat'],
  );
}

/** Major and minor, as 2.1. Writers disagree on which of the two bytes comes first. */
function revisionOf(binary: Header): number {
  const [first, second] = [binary(BINARY.revision), binary(BINARY.minorRevision)];
  const [major, minor] = [Math.max(first, second), Math.min(first, second)];
  return major <= 2 && minor <= 1 ? major + minor / 10 : 0;
}

/** How many records of text follow the file header: up to the stanza that ends them, or while they are text. */
function countTexts(read: ReadAt, start: number, toStanza: boolean): number {
  for (let count = 0; count < MOST_EXTENDED_TEXTS; count++) {
    const bytes = read(start + count * TEXT_BYTES, TEXT_BYTES);
    if (bytes.length < TEXT_BYTES) return toStanza ? 0 : count;
    if (!toStanza && bytes.subarray(0, TRACE_HEADER_BYTES).includes(0)) return count;
    if (/\(\(\s*SEG\s*:\s*End\s*Text\s*\)\)/i.test(decodeText(bytes).join(''))) return count + 1;
  }
  return 0;
}

function regionsOf(
  read: ReadAt,
  size: number,
  base: number,
  encoding: Encoding,
  binary: Header,
): TraceRegion[] {
  const afterHeader = base + FILE_HEADER_BYTES;
  const modern = (value: number): number => (revisionOf(binary) >= 2 ? value : 0);
  const stated = binary(BINARY.extendedTexts);
  const texts = [
    stated === -1 ? countTexts(read, afterHeader, true) : stated,
    countTexts(read, afterHeader, false),
    0,
  ];
  const starts = [
    modern(binary(BINARY.firstTrace)),
    ...texts.map((count) => afterHeader + count * TEXT_BYTES),
  ];
  const extra = modern(
    binary(BINARY.extraHeaders) || (revisionOf(binary) === 2 ? binary(BINARY.surveyType) : 0),
  );
  const ends = [size - TEXT_BYTES * Math.max(0, modern(binary(BINARY.trailers))), size];
  const regions: TraceRegion[] = [];
  for (const start of new Set(starts.filter((at) => at >= afterHeader && at < size))) {
    const name = read(start + 2 * TRACE_HEADER_BYTES - 8, 8);
    const named = decodeText(name)[0] === 'SEG00001' || name.every((byte) => byte === 0);
    for (const count of new Set([extra, 0])) {
      const headerBytes = TRACE_HEADER_BYTES * (1 + count);
      // Where the trailers are not counted, the traces are.
      const samples = binary(BINARY.extendedSamples) || binary(BINARY.samples);
      const counted = start + modern(binary(BINARY.traces)) * (headerBytes + samples * encoding.type.bytes);
      const uncounted = binary(BINARY.trailers) === -1 && counted <= size ? [counted] : [];
      for (const end of new Set([...uncounted, ...ends].filter((at) => at > start))) {
        regions.push({ ...encoding, start, end, headerBytes, extended: count > 0 && named });
      }
    }
  }
  return regions;
}

export function segyLayout(path: string, declared: DeclaredShape): SegyLayout {
  const size = fileSize(path);
  return withReader(path, (read) => {
    const base = /^.{4}SY\d\.\dRECORD/.test(read(0, 16).toString('latin1')) ? TAPE_LABEL_BYTES : 0;
    if (size < base + FILE_HEADER_BYTES + TRACE_HEADER_BYTES) {
      throw new InputError(
        `${path} has ${size} bytes, too few for SEG-Y's headers and one trace. Copy it again.`,
      );
    }
    const view = viewOf(Uint8Array.from(read(base, FILE_HEADER_BYTES)));
    const readings = encodingOf(path, view, declared).map((encoding) => {
      const binary = headerAt(view, 0, encoding.littleEndian);
      const revision = revisionOf(binary);
      const stated = [revision >= 2 ? binary(BINARY.extendedSamples) : 0, binary(BINARY.samples)];
      const regions = regionsOf(read, size, base, encoding, binary);
      const layout = traceLayout(read, regions, stated);
      const retried =
        declared.nz && (!layout || layout.damage) ? traceLayout(read, regions, [declared.nz]) : undefined;
      return { layout: retried && !retried.damage ? retried : layout, binary, revision };
    });
    const { layout, binary, revision } =
      readings.find((one) => one.layout && !one.layout.damage) ?? readings[0];
    return { ...checkedLayout(path, layout), base, binary, revision, timeScalar: revision >= 1 };
  });
}
