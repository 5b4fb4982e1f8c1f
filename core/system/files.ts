import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../data/errors';

const EXPLANATIONS: Record<string, string> = {
  ENOENT: 'it, or its folder, does not exist. Check the path.',
  ENOTDIR: 'part of its path is a file, not a folder. Check the path.',
  EEXIST: 'a file of that name is in the way. Choose another name.',
  EISDIR: 'it is a folder. Name a file.',
  EACCES: 'permission was denied. Change its permissions, or choose another place.',
  EPERM: 'permission was denied. Close any program that holds it, or choose another place.',
  EROFS: 'its disk is read-only. Choose another place.',
  ENOSPC: 'its disk is full. Free some space, or choose another place.',
  EDQUOT: 'its disk quota is used up. Free some space, or choose another place.',
};

export function errorCode(error: unknown): string {
  return (error as NodeJS.ErrnoException | undefined)?.code ?? '';
}

/** Runs a file operation, and puts the system's refusal in the user's terms. */
export function accessing<T>(verb: 'read' | 'write', path: string, operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    const code = errorCode(error);
    if (!(code in EXPLANATIONS)) throw error;
    const message = `Cannot ${verb} ${path}: ${EXPLANATIONS[code]}`;
    throw code === 'ENOSPC' || code === 'EDQUOT' ? new Error(message) : new InputError(message);
  }
}

/** The size in bytes of what must be a file. */
export function fileSize(path: string): number {
  const status = accessing('read', path, () => fs.statSync(path));
  if (status.isDirectory()) throw new InputError(`Cannot read ${path}: ${EXPLANATIONS.EISDIR}`);
  return status.size;
}

/** Reads up to `length` bytes at `position`. The bytes are valid until the next read. */
export type ReadAt = (position: number, length: number) => Buffer;

/** Keeps a file open for as long as `use` runs. */
export function withReader<T>(path: string, use: (read: ReadAt) => T): T {
  const size = fileSize(path);
  const descriptor = accessing('read', path, () => fs.openSync(path, 'r'));
  let buffer = Buffer.alloc(0);
  try {
    return use((position, length) => {
      const wanted = Math.max(0, Math.min(length, size - position));
      if (buffer.length < wanted) buffer = Buffer.allocUnsafeSlow(wanted);
      let done = 0;
      while (done < wanted) {
        const count = fs.readSync(
          descriptor,
          buffer,
          done,
          Math.min(wanted - done, 2 ** 30),
          position + done,
        );
        if (count === 0) break;
        done += count;
      }
      return buffer.subarray(0, done);
    });
  } finally {
    fs.closeSync(descriptor);
  }
}

/** A copy of up to `length` bytes of a file. */
export function readBytes(path: string, position: number, length: number): Buffer {
  return withReader(path, (read) => read(position, length));
}

export function makeFolder(path: string): void {
  accessing('write', path, () => fs.mkdirSync(path, { recursive: true }));
}

/** Lets `create` make a file under a passing name, then moves it into place: `path` is never half-written. */
export function createAtomically(path: string, create: (temporary: string) => void): void {
  const temporary = join(dirname(path), `.${randomBytes(6).toString('hex')}.${basename(path)}`);
  try {
    accessing('write', path, () => {
      create(temporary);
      fs.renameSync(temporary, path);
    });
  } finally {
    if (fs.existsSync(temporary)) fs.rmSync(temporary);
  }
}

/** Writes text, bytes or a stream of chunks atomically, and waits until the disk has them. */
export function writeAtomically(path: string, content: string | Uint8Array | Iterable<Uint8Array>): void {
  const chunks = typeof content === 'string' || content instanceof Uint8Array ? [content] : content;
  createAtomically(path, (temporary) => {
    const descriptor = fs.openSync(temporary, 'wx');
    try {
      for (const chunk of chunks) fs.writeFileSync(descriptor, chunk);
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
  });
}

/** Whether two paths reach one existing file, through whatever links. */
export function sameFile(a: string, b: string): boolean {
  if (!fs.existsSync(a) || !fs.existsSync(b)) return false;
  const [first, second] = [a, b].map((path) => fs.statSync(path, { bigint: true }));
  return first.dev === second.dev && first.ino === second.ino;
}
