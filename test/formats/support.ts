import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../core/data/errors';
import { readingFrom } from '../../core/formats/dataset';
import type { TraceFile } from '../../core/formats/trace-file';
import { scratchFolder } from '../support/scratch';

/** A folder to write files in, and a context that reads them and keeps its warnings. */
export function bench() {
  const folder = scratchFolder();
  const warnings: string[] = [];
  return {
    folder,
    warnings,
    context: readingFrom(folder, (message) => warnings.push(message)),
    path: (name: string) => join(folder, name),
    write(name: string, content: string | Uint8Array) {
      writeFileSync(join(folder, name), content);
      return join(folder, name);
    },
  };
}

/** The input error that `read` must raise. */
export function refused(read: () => unknown): InputError {
  try {
    read();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
  throw new Error('The input was accepted.');
}

/** A file's traces, as stored. */
export function tracesOf(file: TraceFile): number[][] {
  return Array.from({ length: file.traces }, (_, i) =>
    Array.from(file.read(i, new Float64Array(file.samples))),
  );
}
