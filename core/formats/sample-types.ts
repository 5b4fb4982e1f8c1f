/** How numbers are stored in files. */
import type { Samples } from '../data/survey';

export interface SampleType {
  title: string;
  bytes: number;
  decode(view: DataView, at: number, littleEndian: boolean): number;
}

/** The value of the mantissa's last bit, by sign and exponent. */
const IBM_SCALES = Float64Array.from({ length: 256 }, (_, i) => (i & 128 ? -1 : 1) * 16 ** ((i & 127) - 70));

function unsigned24(view: DataView, at: number, little: boolean): number {
  const [high, low] = little ? [at + 2, at] : [at, at + 2];
  return (view.getUint8(high) << 16) | (view.getUint8(at + 1) << 8) | view.getUint8(low);
}

function ibm(view: DataView, at: number, little: boolean): number {
  const word = view.getUint32(at, little);
  return (word & 0xffffff) * IBM_SCALES[word >>> 24];
}

/** SEG-Y's obsolete format 4: a zero byte, a binary gain, and a 16-bit integer. */
function gained(view: DataView, at: number, little: boolean): number {
  const word = view.getUint32(at, little);
  return ((word << 16) >> 16) * 2 ** -((word >>> 16) & 255);
}

function float16(view: DataView, at: number, little: boolean): number {
  const word = view.getUint16(at, little);
  const [sign, exponent, fraction] = [word >> 15 ? -1 : 1, (word >> 10) & 31, word & 1023];
  if (exponent === 31) return fraction ? NaN : sign * Infinity;
  return sign * (exponent ? (1024 + fraction) * 2 ** (exponent - 25) : fraction * 2 ** -24);
}

/** NumPy's long double on x86: 80 bits, padded to 128. */
function float80(view: DataView, at: number, little: boolean): number {
  const word = view.getUint16(at + (little ? 8 : 6), little);
  const mantissa = Number(view.getBigUint64(at + (little ? 0 : 8), little)) * 2 ** -63;
  return (word >> 15 ? -mantissa : mantissa) * 2 ** ((word & 32767) - 16383);
}

const type = (title: string, bytes: number, decode: SampleType['decode']): SampleType => ({
  title,
  bytes,
  decode,
});

export const SAMPLE_TYPES = {
  /** A header field that is to be ignored. */
  none: type('none', 0, () => 0),
  ibm: type('IBM float', 4, ibm),
  gained: type('fixed point with gain', 4, gained),
  float16: type('IEEE float16', 2, float16),
  float128: type('x86 long double', 16, float80),
  float32: type('IEEE float32', 4, (view, at, little) => view.getFloat32(at, little)),
  float64: type('IEEE float64', 8, (view, at, little) => view.getFloat64(at, little)),
  int8: type('int8', 1, (view, at) => view.getInt8(at)),
  int16: type('int16', 2, (view, at, little) => view.getInt16(at, little)),
  int24: type('int24', 3, (view, at, little) => (unsigned24(view, at, little) << 8) >> 8),
  int32: type('int32', 4, (view, at, little) => view.getInt32(at, little)),
  int64: type('int64', 8, (view, at, little) => Number(view.getBigInt64(at, little))),
  uint8: type('uint8', 1, (view, at) => view.getUint8(at)),
  uint16: type('uint16', 2, (view, at, little) => view.getUint16(at, little)),
  uint24: type('uint24', 3, unsigned24),
  uint32: type('uint32', 4, (view, at, little) => view.getUint32(at, little)),
  uint64: type('uint64', 8, (view, at, little) => Number(view.getBigUint64(at, little))),
};

export type SampleTypeName = keyof typeof SAMPLE_TYPES;

export interface Encoding {
  type: SampleType;
  littleEndian: boolean;
}

export function encodingTitle({ type, littleEndian }: Encoding): string {
  return `${type.title}, ${littleEndian ? 'little' : 'big'}-endian`;
}

/** Near 1 where some bytes, so decoded, are numbers that could be measurements, and near each other in size. */
export function plausibility(encoding: Encoding, bytes: Uint8Array): number {
  const values = new Float64Array(Math.floor(bytes.length / encoding.type.bytes));
  decodeSamples(encoding, viewOf(bytes), 0, values);
  const sizes = values.filter((value) => value !== 0).map((value) => Math.log10(Math.abs(value)));
  const sound = sizes.filter((size, i) => Math.abs(size) < 15 && Math.abs(size - (sizes[i + 1] ?? size)) < 3);
  return sizes.length ? sound.length / sizes.length : 1;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** Fills `into` with the numbers that start at byte `at`. */
export function decodeSamples(
  { type, littleEndian }: Encoding,
  view: DataView,
  at: number,
  into: Samples,
): void {
  const { decode, bytes } = type;
  for (let i = 0; i < into.length; i++) into[i] = decode(view, at + i * bytes, littleEndian);
}

/** Little-endian float32, as every platform that Node runs Echolith on holds it. */
export function bytesOf(values: Float32Array): Uint8Array {
  return new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
}
