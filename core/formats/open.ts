import { extname } from 'node:path';
import { InputError } from '../data/errors';
import { fileSize, readBytes } from '../system/files';
import { NPY_MAGIC, openNpy } from './npy';
import { openRaw } from './raw';
import { openRsf } from './rsf';
import { openSegy } from './segy/read';
import type { DeclaredShape, TraceFile } from './trace-file';

const RAW_EXTENSIONS = ['.f32', '.f32be', '.f64', '.f64be', '.bin', '.raw'];

/** Opens a file of any format that we read. */
export function openTraceFile(path: string, declared: DeclaredShape = {}): TraceFile {
  const extension = extname(path).toLowerCase();
  const size = fileSize(path);
  if (size === 0) throw new InputError(`${path} is empty. Copy or export it again.`);
  if (extension === '.npy' || readBytes(path, 0, 6).toString('latin1') === NPY_MAGIC)
    return openNpy(path, declared);
  if (extension === '.rsf') return openRsf(path, declared);
  const fitsRaw = size === 4 * (declared.ny ?? 1) * (declared.nx ?? 0) * (declared.nz ?? 0);
  return RAW_EXTENSIONS.includes(extension) || fitsRaw ? openRaw(path, declared) : openSegy(path);
}

/** Visits all of a file's traces as stored, a few at a time. */
export function* tracePieces(file: TraceFile): Generator<Float64Array> {
  const perPiece = Math.ceil(2 ** 20 / file.samples);
  for (let first = 0; first < file.traces; first += perPiece) {
    yield file.read(first, new Float64Array(Math.min(perPiece, file.traces - first) * file.samples));
  }
}
