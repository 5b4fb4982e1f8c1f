/** Madagascar's RSF: a text header of key=value pairs, and the numbers after it or in the file that `in` names. */
import { existsSync } from 'node:fs';
import { basename, dirname, resolve, win32 } from 'node:path';
import { InputError } from '../data/errors';
import type { Axis } from '../data/grid';
import type { Quantity } from '../data/outputs';
import { fileSize, readBytes, writeAtomically } from '../system/files';
import { packedReader } from './packed-array';
import type { SampleTypeName } from './sample-types';
import { bytesOf, SAMPLE_TYPES } from './sample-types';
import { decodeTextBytes } from './text';
import type { DeclaredShape, TraceFile } from './trace-file';
import { packedLattice } from './trace-file';
import { inSi } from './units';

const LONGEST_HEADER = 2 ** 20;
const END_OF_HEADER = '\x0c\x0c\x04';
const MOST_AXES = 9;
/** A smaller step without a unit is as likely kilometres or seconds as metres. */
const LEAST_PLAIN_STEP = 0.2;
const TYPES = new Map<string, SampleTypeName>([
  ['float', 'float32'],
  ['double', 'float64'],
  ['int', 'int32'],
  ['long', 'int64'],
  ['short', 'int16'],
  ['char', 'int8'],
  ['uchar', 'uint8'],
]);

/** Each program of a flow appends to the header, so the last value of a key counts. */
function keysOf(header: string): Map<string, string> {
  const pairs = header.matchAll(/(?<!\S)(\w{1,40})=(?:"([^"\n]*)"|'([^'\n]*)'|(\S*))/g);
  return new Map(
    Array.from(pairs, ([, key, ...values]) => [key, values.find((one) => one !== undefined) ?? '']),
  );
}

/** A copied data set keeps the path of the machine that made it, so the header's folder is searched too. */
function dataFile(path: string, named = ''): string {
  const places = [named, win32.basename(named), `${basename(path)}@`].filter(Boolean);
  const found = places.map((place) => resolve(dirname(path), place)).find(existsSync);
  if (found) return found;
  throw new InputError(
    `${path} is a header whose numbers are in ${named || 'a file that it does not name'}, which is missing. Copy that file beside it.`,
  );
}

function axisOf(keys: Map<string, string>, index: number, count: number): Axis | undefined {
  const [origin, step] = [Number(keys.get(`o${index}`) ?? 0), Number(keys.get(`d${index}`))];
  if (!step || !Number.isFinite(origin + step)) return undefined;
  const label = keys.get(`label${index}`) ?? '';
  const stated = keys.get(`unit${index}`);
  const plain = /^time$/i.test(label) ? 's' : Math.abs(step) < LEAST_PLAIN_STEP ? '' : 'm';
  const { unit, factor } = inSi(stated ?? plain) ?? { unit: stated ?? '', factor: 1 };
  const converted = (value: number): number =>
    factor === 1 ? value : Number((value * factor).toPrecision(12));
  return { label: label || `Axis ${index}`, unit, count, origin: converted(origin), step: converted(step) };
}

export function openRsf(path: string, declared: DeclaredShape): TraceFile {
  const head = readBytes(path, 0, LONGEST_HEADER);
  const end = head.indexOf(END_OF_HEADER, 0, 'latin1');
  const header = decodeTextBytes(end < 0 ? head : head.subarray(0, end));
  const keys = keysOf(header);
  const counts = Array.from({ length: MOST_AXES }, (_, i) => Number(keys.get(`n${i + 1}`) ?? (i ? 1 : NaN)));
  const bad = counts.findIndex((count) => !Number.isInteger(count) || count < 1);
  if (bad >= 0)
    throw new InputError(`${path} gives no whole number as n${bad + 1}. Check its header with sfin.`);
  const format = keys.get('data_format') ?? 'native_float';
  const [form, typeName] = format.split('_');
  const type = SAMPLE_TYPES[TYPES.get(typeName) as SampleTypeName];
  if (!type || !['native', 'xdr'].includes(form)) {
    throw new InputError(`${path} holds ${format}. Convert it with sfdd form=native type=float, or sfreal.`);
  }
  const [data, start] = end < 0 ? [dataFile(path, keys.get('in')), 0] : [path, end + END_OF_HEADER.length];
  const total = counts.reduce((product, count) => product * count);
  const spare = fileSize(data) - start - total * type.bytes;
  if (spare < 0) {
    throw new InputError(
      `${data} is cut short: ${total} values need ${total * type.bytes} bytes, and it has ${total * type.bytes + spare}. Copy it again.`,
    );
  }
  const across = declared.axes === 'zx';
  const samples = across ? total / counts[0] : counts[0];
  const traces = total / samples;
  const [first, second, y] = [1, 2, 3].map((index) => axisOf(keys, index, counts[index - 1]));
  const [x, z] = across ? [first, second] : [second, first];
  const isVolume = !across && counts[1] > 1 && counts[1] < traces;
  return {
    path,
    format: 'rsf',
    traces,
    samples,
    facts: {
      Shape: counts
        .slice(0, counts.findLastIndex((count) => count > 1) + 1)
        .map((count, i) => `n${i + 1} = ${count}`)
        .join(', '),
      Samples: `${type.title}, ${form === 'xdr' ? 'big' : 'little'}-endian`,
      ...(end < 0 && { 'Data file': data }),
    },
    warnings: spare ? [`${spare} bytes after the last value are not read. Check n1 and n2.`] : [],
    companion: end < 0 ? data : undefined,
    quantity:
      keys.has('label') || keys.has('unit')
        ? { label: keys.get('label') ?? 'Value', unit: keys.get('unit') ?? '' }
        : undefined,
    time: z?.unit === 's' ? z : undefined,
    axes: () => ({ x: x?.count === traces ? x : undefined, z: z?.count === samples ? z : undefined }),
    lattice: () => (isVolume ? { ...packedLattice(traces / counts[1], counts[1]), x, y } : undefined),
    headers: { text: header.split('\n'), binary: [], trace: () => [] },
    read: packedReader({ path: data, start, traces, samples, type, littleEndian: form === 'native', across }),
  };
}

/** Writes one file, header and numbers together. The axes come fastest first. */
export function writeRsf(
  path: string,
  axes: Axis[],
  pieces: Iterable<Float32Array>,
  quantity?: Quantity,
): void {
  // Madagascar's own reader ends a value at a quote or a line's end, and has no escapes.
  const text = (value: string): string => `"${value.replaceAll('"', "'").replace(/\p{C}/gu, ' ')}"`;
  const lines = [
    'echolith',
    ...axes.map(
      ({ count, origin, step, label, unit }, i) =>
        `\tn${i + 1}=${count} o${i + 1}=${origin} d${i + 1}=${step} label${i + 1}=${text(label)} unit${i + 1}=${text(unit)}`,
    ),
    ...(quantity ? [`\tlabel=${text(quantity.label)} unit=${text(quantity.unit)}`] : []),
    '\tdata_format="native_float" esize=4 in="stdin"',
  ];
  function* chunks(): Generator<Uint8Array> {
    yield Buffer.from(`${lines.join('\n')}\n\n${END_OF_HEADER}`);
    for (const piece of pieces) yield bytesOf(piece);
  }
  writeAtomically(path, chunks());
}
