/** NumPy's .npy, format versions 1 to 3. */
import { InputError } from '../data/errors';
import { fileSize, readBytes, writeAtomically } from '../system/files';
import { packedReader } from './packed-array';
import type { SampleTypeName } from './sample-types';
import { bytesOf, SAMPLE_TYPES } from './sample-types';
import type { DeclaredShape, TraceFile } from './trace-file';
import { packedLattice } from './trace-file';

export const NPY_MAGIC = '\x93NUMPY';
const LONGEST_HEADER = 65_536;
const KINDS: Record<string, string> = { f: 'float', i: 'int', u: 'uint', b: 'uint' };

export function openNpy(path: string, { axes }: DeclaredShape): TraceFile {
  const head = readBytes(path, 0, LONGEST_HEADER);
  const damaged = new InputError(`${path} has no whole .npy header. Save it again with numpy.save.`);
  if (head.length < 12 || head.toString('latin1', 0, 6) !== NPY_MAGIC) throw damaged;
  const start = head[6] === 1 ? 10 + head.readUInt16LE(8) : 12 + head.readUInt32LE(8);
  const header = head.toString('latin1', 8, start);
  const [, order, kind, bytes] = /['"]descr['"]:\s*['"]([<>|=]?)(\w)(\d*)/.exec(header) ?? [];
  const dimensions = /['"]shape['"]:\s*\(([\d\s,L]*)\)/.exec(header)?.[1];
  if (dimensions === undefined) throw damaged;
  const type = SAMPLE_TYPES[`${KINDS[kind]}${8 * Number(bytes)}` as SampleTypeName];
  if (!type) throw new InputError(`${path} does not hold real numbers. Save it with .astype('float32').`);

  const shape = (dimensions.match(/\d+/g) ?? []).map(Number);
  const count = shape.reduce((product, length) => product * length, 1);
  const [needed, size] = [start + count * type.bytes, fileSize(path)];
  if (count === 0) throw new InputError(`${path} holds an empty array. Save it again with its values.`);
  if (size < needed) {
    throw new InputError(
      `${path} is cut short: shape (${shape.join(', ')}) needs ${needed} bytes, and it has ${size}. Copy it again.`,
    );
  }
  const lengths = shape.length > 2 ? shape.filter((length) => length > 1) : shape;
  const swapped = axes === 'zx';
  const samples = (swapped ? lengths[0] : lengths.at(-1)) ?? 1;
  const traces = count / samples;
  const fortran = /['"]fortran_order['"]:\s*True/.test(header);
  const across = fortran !== swapped;
  if (lengths.length > (swapped ? 2 : 3)) {
    throw new InputError(
      `${path} has shape (${shape.join(', ')}), which is more axes than are expected here. Save a slice of it.`,
    );
  }
  const rows = lengths.length === 3 ? lengths[0] : 1;
  return {
    path,
    format: 'npy',
    traces,
    samples,
    facts: { Shape: `(${shape.join(', ')})`, Samples: type.title },
    warnings: [],
    axes: () => ({}),
    lattice: () => (rows > 1 ? packedLattice(rows, traces / rows) : undefined),
    read: packedReader({ path, start, traces, samples, type, littleEndian: order !== '>', across, rows }),
  };
}

/** Writes float32 in C order, from values that may come in pieces. */
export function writeNpy(path: string, shape: number[], pieces: Iterable<Float32Array>): void {
  const dictionary = `{'descr': '<f4', 'fortran_order': False, 'shape': (${shape.join(', ')},), }`;
  const length = 64 * Math.ceil((dictionary.length + 11) / 64) - 10;
  const header = Buffer.from(`${NPY_MAGIC}\x01\x00\x00\x00${dictionary.padEnd(length - 1)}\n`, 'latin1');
  header.writeUInt16LE(length, 8);
  function* chunks(): Generator<Uint8Array> {
    yield header;
    for (const piece of pieces) yield bytesOf(piece);
  }
  writeAtomically(path, chunks());
}
