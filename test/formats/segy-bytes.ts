/** Builds SEG-Y and SEG-2 from the standards' byte numbers, without the product's tables. */
type Kind = 'i16' | 'u16' | 'i32' | 'u32' | 'u64' | 'f32' | 'f64' | 'u8';
/** By first byte, from 1. A bare number is an int32 or an int16, as the standard has it. */
export type Fields = Record<number, number | [Kind, number]>;

const SETTERS = {
  i16: 'setInt16',
  u16: 'setUint16',
  i32: 'setInt32',
  u32: 'setUint32',
  f32: 'setFloat32',
  f64: 'setFloat64',
  u8: 'setUint8',
} as const;
const isLong = (byte: number) =>
  byte < 29 || (byte >= 37 && byte < 69) || (byte >= 73 && byte < 89) || (byte >= 181 && byte < 201);

export function block(length: number, fields: Fields, little = false, fill = 0) {
  const bytes = Buffer.alloc(length, fill);
  const view = new DataView(bytes.buffer, bytes.byteOffset, length);
  for (const [key, given] of Object.entries(fields)) {
    const byte = Number(key);
    const [kind, value] =
      typeof given === 'number' ? ([isLong(byte) ? 'i32' : 'i16', given] as const) : given;
    if (kind === 'u64') view.setBigUint64(byte - 1, BigInt(value), little);
    else view[SETTERS[kind]](byte - 1, value, little);
  }
  return bytes;
}

export function floats(values: number[], little = false) {
  const bytes = Buffer.from(Float32Array.from(values).buffer);
  return little ? bytes : bytes.swap32();
}

export interface TraceSpec {
  values: number[];
  header?: Fields;
  /** In place of the values as floats. */
  data?: Buffer;
  extra?: Buffer[];
}

export function suBytes(traces: TraceSpec[], little = false) {
  return Buffer.concat(
    traces.flatMap(({ values, header, data, extra = [] }) => [
      block(240, { 115: values.length, 117: 2000, ...header }, little),
      ...extra,
      data ?? floats(values, little),
    ]),
  );
}

export const textRecord = (text: string) => Buffer.from(text.padEnd(3200), 'latin1');

export function segyBytes(
  traces: TraceSpec[],
  binary: Fields = {},
  { little = false, fill = 0, texts = [] as Buffer[] } = {},
) {
  const head = block(3600, { 3217: 2000, 3221: traces[0].values.length, 3225: 5, ...binary }, little, fill);
  textRecord('C 1 A TEST').copy(head);
  return Buffer.concat([head, ...texts, suBytes(traces, little)]);
}

export function seg2Bytes(
  traces: { values: number[]; strings: string[] }[],
  strings: string[] = [],
  little = true,
) {
  const text = (list: string[]) =>
    Buffer.concat([
      ...list.flatMap((one) => [block(2, { 1: ['u16', one.length + 3] }, little), Buffer.from(`${one}\0`)]),
      Buffer.alloc(2),
    ]);
  const blocks = traces.map((trace) => {
    const { length } = trace.values;
    const notes = text(trace.strings);
    const head = block(
      32,
      { 1: ['u16', 0x4422], 3: ['u16', 32 + notes.length], 5: 4 * length, 9: length, 13: ['u8', 4] },
      little,
    );
    return Buffer.concat([head, notes, floats(trace.values, little)]);
  });
  let at = 32 + 4 * traces.length + text(strings).length;
  const pointers = blocks.map(({ length }) => block(4, { 1: (at += length) - length }, little));
  const head = block(
    32,
    { 1: ['u16', 0x3a55], 3: ['u16', 1], 5: ['u16', 4 * traces.length], 7: ['u16', traces.length] },
    little,
  );
  return Buffer.concat([head, ...pointers, text(strings), ...blocks]);
}
