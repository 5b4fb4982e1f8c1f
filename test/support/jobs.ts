import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { failureText, toFailure } from '../../core/data/errors';
import { zeroGrid } from '../../core/data/grid';
import { openTraceFile } from '../../core/formats/open';
import { writeExample } from '../../core/jobs/examples';
import { executeJob } from '../../core/jobs/execute';
import { planJob } from '../../core/jobs/planning';
import type { RunOptions } from '../../core/jobs/protocol';
import { readResults } from '../../core/jobs/results';
import { builtFile } from '../../core/system/paths';
import { scratchFolder } from './scratch';

/** The grid of a SEG-Y file. */
export function gridIn(path: string) {
  const file = openTraceFile(path);
  const { x, z } = file.axes();
  const grid = zeroGrid({ x: x!, z: z! });
  file.read(0, grid.values);
  return grid;
}

/** Runs a job in this thread. More than one worker takes the built threads. */
export async function runJob(job: object, folder = scratchFolder(), options: RunOptions = {}) {
  const out = scratchFolder();
  const report = await executeJob({ job, folder, out, workers: 1, ...options });
  const stored = (name: string) => readResults(out)!.outputs.find((output) => output.name === name)!;
  return {
    out,
    report,
    // eslint-disable-next-line @typescript-eslint/no-explicit-any
    metrics: report.metrics as Record<string, any>,
    stored,
    /** A grid output, as read back from its file. */
    grid: (name: string) => gridIn(join(out, stored(name).file)),
  };
}

/** Writes an example and runs it, with any keys changed. */
export async function runExample(name: string, changes: object = {}, options: RunOptions = {}) {
  const folder = scratchFolder();
  const job = await writeExample({ name, out: folder, workers: 1, ...options });
  return { folder, job, ...(await runJob({ ...job, ...changes }, folder, options)) };
}

/** The words with which a job's plan is refused as bad input. */
export async function refusal(job: unknown, folder = scratchFolder(), options: RunOptions = {}) {
  const error = await planJob({ job, folder, ...options }, () => undefined).then(
    () => new Error('The job was accepted.'),
    (cause) => cause,
  );
  if (toFailure(error).kind !== 'input') throw error;
  return failureText(error);
}

/** Runs the built command. */
export function echolith(args: string[], cwd?: string, env: Record<string, string> = {}) {
  return spawnSync(process.execPath, [builtFile('echolith.js'), ...args], {
    cwd,
    encoding: 'utf8',
    env: { ...process.env, ...env },
  });
}
