/** The two files that describe an output folder: report.json for people and scripts, outputs.json for viewers. */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { StoredOutput } from '../data/outputs';
import { writeAtomically } from '../system/files';
import type { Report } from './protocol';

export const RESULT_FILES = ['report.json', 'outputs.json'];
const FORMAT = 1;

export function writeResults(out: string, report: Report, outputs: StoredOutput[]): void {
  writeAtomically(join(out, 'outputs.json'), JSON.stringify({ format: FORMAT, outputs }));
  writeAtomically(join(out, 'report.json'), `${JSON.stringify(report, null, 2)}\n`);
}

export function readResults(out: string): { report: Report; outputs: StoredOutput[] } | undefined {
  if (!RESULT_FILES.every((name) => existsSync(join(out, name)))) return undefined;
  const [report, { outputs }] = RESULT_FILES.map((name) => JSON.parse(readFileSync(join(out, name), 'utf8')));
  return { report, outputs };
}
