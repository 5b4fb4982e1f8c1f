/** Finds a file's format: from its first bytes where they tell, else from its extension, else by trying. */
import { existsSync } from 'node:fs';
import { extname } from 'node:path';
import { InputError } from '../data/errors';
import { transposed } from '../data/grid';
import { fileSize, readBytes } from '../system/files';
import { checkNodeCount } from './model-axes';
import { NPY_MAGIC, openNpy } from './npy';
import { openRaw } from './raw';
import { openRsf } from './rsf';
import { isSeg2, openSeg2 } from './seg2';
import { openSegy, openSu } from './segy/read';
import { decodeTextBytes } from './text';
import { openTextGrid } from './text-grid';
import type { DeclaredShape, TraceFile } from './trace-file';

const MOST_SAMPLES = 2 ** 24;
const SNIFFED_BYTES = 4096;

type Opener = (path: string, declared: DeclaredShape) => TraceFile;

const BY_EXTENSION: [RegExp, Opener][] = [
  [/^\.(se?gy|seg)$/, openSegy],
  [/^\.su$/, openSu],
  [/^\.se?g2$/, openSeg2],
  [/^\.npy$/, openNpy],
  [/^\.rsf$/, openRsf],
  [/^\.(f(32|64)(be)?|rsf@)$/, openRaw],
];

/** Formats that users bring and that we do not read, by their first bytes. */
const FOREIGN: [string, string][] = [
  ['PK\x03\x04', 'a ZIP archive, such as .npz or .xlsx. Unpack it, or save it as .npy or CSV'],
  ['\x1f\x8b\x08', 'compressed with gzip. Unpack it'],
  ['\x89HDF', 'HDF5. Save its array as .npy'],
  ['MATLAB ', 'a MATLAB file. Save its array as text or raw floats'],
  ['version https://git-lfs', 'a Git LFS pointer, not the data. Fetch it with git lfs pull'],
  ['<!DOCTYPE html', 'a web page, not the data. Download it again'],
];

export function isText(path: string): boolean {
  const text = decodeTextBytes(readBytes(path, 0, SNIFFED_BYTES));
  const plain = text.replace(/[^ -~\t\r\n]/g, '');
  return !text.includes('\0') && plain.length > 0.7 * text.length && /\d/.test(plain);
}

function tried(open: () => TraceFile): TraceFile | undefined {
  try {
    return open();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** A file of no known extension is SEG-Y or SU where its headers bear that out, and else raw numbers. */
function openUnnamed(path: string, declared: DeclaredShape): TraceFile {
  const { nx = 0, ny = 1, nz = 0 } = declared;
  if ([4, 8].includes(fileSize(path) / (nx * ny * nz))) return openRaw(path, declared);
  const segy = tried(() => openSegy(path, {}));
  if (segy && (!segy.question || segy.traces > 2)) return openSegy(path, declared);
  // Headers are mostly small integers and zeros, which a model's floats are not.
  const hasHeader = readBytes(path, 0, 240).filter((byte) => byte === 0).length > 130;
  const su = hasHeader ? tried(() => openSu(path, {})) : undefined;
  return su && !su.question ? openSu(path, declared) : openRaw(path, declared);
}

function openerFor(path: string): Opener {
  const head = readBytes(path, 0, SNIFFED_BYTES);
  const start = head.toString('latin1');
  const foreign = FOREIGN.find(([magic]) => start.startsWith(magic));
  if (foreign) throw new InputError(`${path} is ${foreign[1]}.`);
  if (start.startsWith(NPY_MAGIC)) return openNpy;
  if (isSeg2(head)) return openSeg2;
  if (/\.rsf@$/.test(path) && existsSync(path.slice(0, -1)))
    return (data, declared) => openRsf(data.slice(0, -1), declared);
  const named = BY_EXTENSION.find(([pattern]) => pattern.test(extname(path).toLowerCase()));
  if (named) return named[1];
  if (/\sin=/.test(start) && /(^|\s)n1=\d/.test(start)) return openRsf;
  return isText(path) ? openTextGrid : openUnnamed;
}

/** A model whose writer stored each depth as a trace. What its headers say of the axes is then of no use. */
function withTracesAsRows(file: TraceFile): TraceFile {
  const { path, format, traces, samples, facts, warnings, question } = file;
  checkNodeCount([traces, samples]);
  const values = transposed(file.read(0, new Float32Array(traces * samples)), traces, samples);
  const read: TraceFile['read'] = (first, into) => {
    into.set(values.subarray(first * traces, first * traces + into.length));
    return into;
  };
  return {
    path,
    format,
    traces: samples,
    samples: traces,
    facts,
    warnings,
    question,
    axes: () => ({}),
    read,
  };
}

/** Opens a file of any format that we read. Its `question`, if any, must be answered before its values are used. */
export function openTraceFile(path: string, declared: DeclaredShape = {}): TraceFile {
  if (fileSize(path) === 0) throw new InputError(`${path} is empty. Copy or export it again.`);
  const stored = openerFor(path)(path, declared);
  const file = declared.axes === 'zx' && stored.stations ? withTracesAsRows(stored) : stored;
  if (file.samples <= MOST_SAMPLES) return file;
  throw (
    file.question ??
    new InputError(
      `${path} has ${file.samples} samples in a trace, and a trace may have ${MOST_SAMPLES}. Check its shape.`,
    )
  );
}

/** Visits all of a file's traces as stored, a few at a time. */
export function* tracePieces(file: TraceFile): Generator<Float64Array> {
  const perPiece = Math.ceil(2 ** 20 / file.samples);
  for (let first = 0; first < file.traces; first += perPiece) {
    yield file.read(first, new Float64Array(Math.min(perPiece, file.traces - first) * file.samples));
  }
}
