import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect } from 'vitest';

export interface Finding {
  /** The paper, as author and year, or the data. */
  source: string;
  quantity: string;
  /** The paper's figure, where it gives one. */
  published?: number | string;
  ours: number;
  atMost?: number;
  atLeast?: number;
  /** Why the limit is missed, where that is known. The miss then shows in the table, and does not fail the run. */
  missed?: string;
}

/** Collects a file's findings as rows of docs/validation.md. */
export function validationTable(name: string) {
  const rows: (Finding & { met: boolean })[] = [];
  afterAll(() => {
    const folder = join(import.meta.dirname, '..', 'validation', 'results');
    mkdirSync(folder, { recursive: true });
    if (rows.length) writeFileSync(join(folder, `${name}.json`), `${JSON.stringify(rows, null, 2)}\n`);
  });
  return (finding: Finding) => {
    const { ours, atMost = Infinity, atLeast = -Infinity } = finding;
    const met = ours <= atMost && ours >= atLeast;
    rows.push({ ...finding, ours: Number(ours.toPrecision(4)), met });
    expect.soft(met || finding.missed !== undefined, `${finding.quantity} is ${ours}`).toBe(true);
  };
}
