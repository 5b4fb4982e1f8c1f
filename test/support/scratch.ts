import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { inject } from 'vitest';

/** An empty folder that is removed when the tests end. */
export function scratchFolder(): string {
  return mkdtempSync(join(inject('scratchRoot'), 'case-'));
}
