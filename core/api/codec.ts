/** Messages as JSON, with their arrays as binary after it. Errors and non-finite numbers survive the trip. */
import type { Failure } from '../data/errors';
import { fromFailure, toFailure } from '../data/errors';

const TAG = '\u0000';
const ALIGNMENT = 8;
const ARRAYS = { Float32Array, Float64Array, Int32Array, Uint32Array, Uint8Array };

type Tagged =
  { array: keyof typeof ARRAYS; at: number; length: number } | { failure: Failure } | { number: string };

const aligned = (bytes: number): number => ALIGNMENT * Math.ceil(bytes / ALIGNMENT);

export function encode(message: unknown): Uint8Array<ArrayBuffer> {
  const parts: { at: number; bytes: Uint8Array }[] = [];
  let end = 0;
  function tagged(value: unknown): Tagged | undefined {
    if (value instanceof Error) return { failure: toFailure(value) };
    if (typeof value === 'number' && !Number.isFinite(value)) return { number: String(value) };
    const array = (Object.keys(ARRAYS) as (keyof typeof ARRAYS)[]).find(
      (name) => value instanceof ARRAYS[name],
    );
    if (!array) return undefined;
    const { buffer, byteOffset, byteLength, length } = value as Uint8Array;
    const at = end;
    parts.push({ at, bytes: new Uint8Array(buffer, byteOffset, byteLength) });
    end = aligned(at + byteLength);
    return { array, at, length };
  }
  const json = JSON.stringify(message, function (this: Record<string, unknown>, key, value: unknown) {
    const special = Number.isFinite(value) ? undefined : tagged(this[key]);
    return special ? { [TAG]: special } : value;
  });
  const text = new TextEncoder().encode(json);
  const start = aligned(4 + text.length);
  const bytes = new Uint8Array(start + end);
  new DataView(bytes.buffer).setUint32(0, text.length);
  bytes.set(text, 4);
  for (const part of parts) bytes.set(part.bytes, start + part.at);
  return bytes;
}

export function decode(buffer: ArrayBuffer): unknown {
  const length = new DataView(buffer).getUint32(0);
  const start = aligned(4 + length);
  return JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, 4, length)), (_, value) => {
    const special: Tagged | undefined = value?.[TAG];
    if (!special) return value;
    if ('failure' in special) return fromFailure(special.failure);
    if ('number' in special) return Number(special.number);
    return new ARRAYS[special.array](buffer, start + special.at, special.length);
  });
}
