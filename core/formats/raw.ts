/** Raw floats: no header, so the user gives the shape. */
import { extname } from 'node:path';
import { InputError } from '../data/errors';
import { fileSize } from '../system/files';
import { packedReader } from './packed-array';
import { SAMPLE_TYPES } from './sample-types';
import type { DeclaredShape, TraceFile } from './trace-file';

export function openRaw(path: string, declared: DeclaredShape): TraceFile {
  const { ny, nz, axes, storage } = declared;
  const nx = declared.nx && declared.nx * (ny ?? 1);
  const extension = storage ? `.${storage}` : extname(path).toLowerCase();
  const type = extension.startsWith('.f64') ? SAMPLE_TYPES.float64 : SAMPLE_TYPES.float32;
  const littleEndian = !extension.endsWith('be');
  const size = fileSize(path);
  const count = size / type.bytes;
  const samples = nz ?? count / (nx ?? 1);
  const traces = nx ?? count / samples;
  if (!Number.isInteger(samples) || !Number.isInteger(traces) || traces * samples !== count) {
    const declared = [nx && `nx = ${nx}`, nz && `nz = ${nz}`].filter(Boolean).join(' and ');
    throw new InputError(
      `${path} holds ${size} bytes, or ${count} ${type.title} values, which does not fit ` +
        `${declared || 'a whole number of them'}. Check the shape, and that the file was copied in full.`,
    );
  }
  return {
    path,
    format: 'raw',
    traces,
    samples,
    facts: { Samples: `${type.title}, ${littleEndian ? 'little' : 'big'}-endian` },
    warnings: nx || nz ? [] : ['A raw file does not say its shape. Give nx and nz.'],
    question:
      nx || nz ? undefined : new InputError(`${path} does not say its shape. Give nx and nz.`, ['nx']),
    axes: () => ({}),
    read: packedReader({ path, start: 0, traces, samples, type, littleEndian, across: axes === 'zx' }),
  };
}
