/** Plain data with its arrays, in files that only a run reads back. */
import { readFileSync } from 'node:fs';
import { deserialize, serialize } from 'node:v8';
import { writeAtomically } from './files';

export function writeSnapshot(path: string, data: unknown): void {
  writeAtomically(path, serialize(data));
}

/** Each array has memory of its own, where deserialize leaves views on the file's bytes. */
function detached(value: unknown): unknown {
  if (ArrayBuffer.isView(value)) return Uint8Array.prototype.slice.call(value as Uint8Array);
  if (value instanceof Map) return new Map([...value].map(([key, inner]) => [key, detached(inner)]));
  if (value && typeof value === 'object') {
    for (const [key, inner] of Object.entries(value))
      (value as Record<string, unknown>)[key] = detached(inner);
  }
  return value;
}

export function readSnapshot<Data>(path: string): Data {
  return detached(deserialize(readFileSync(path))) as Data;
}
