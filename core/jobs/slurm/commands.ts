/** Slurm's commands. A run's arrays share a name made from its folder, so no job id needs remembering. */
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { hostname } from 'node:os';
import { InputError } from '../../data/errors';
import { errorCode } from '../../system/files';
import { builtFile } from '../../system/paths';
import type { SlurmSettings } from '../protocol';

function call(command: string, args: string[], input = ''): Promise<string> {
  return new Promise((resolve, reject) => {
    const child = execFile(command, args, { maxBuffer: 2 ** 26 }, (error, stdout, stderr) => {
      if (!error) resolve(stdout);
      else if (errorCode(error) !== 'ENOENT') reject(new Error(stderr.trim() || error.message));
      else
        reject(
          new InputError(
            `${command} was not found on ${hostname()}. Run this on a Slurm login node, or without Slurm.`,
          ),
        );
    });
    child.stdin?.on('error', () => undefined).end(input);
  });
}

export function arrayName(out: string): string {
  return `echolith-${createHash('sha256').update(out).digest('hex').slice(0, 16)}`;
}

const quoted = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;

/** `manifest` lists the items of each of the array's tasks. */
export function batchScript(manifest: string): string {
  const command = [process.execPath, builtFile('slurm-task.js'), manifest].map(quoted).join(' ');
  return `#!/bin/sh\nELECTRON_RUN_AS_NODE=1 exec ${command} "$SLURM_ARRAY_TASK_ID"\n`;
}

export interface Submission extends SlurmSettings {
  name: string;
  folder: string;
  manifest: string;
  tasks: number;
  memoryBytes: number;
}

/** Returns the array's job id. */
export async function submit({
  name,
  folder,
  manifest,
  tasks,
  memoryBytes,
  partition,
  account,
  time,
}: Submission): Promise<string> {
  if (process.env.APPIMAGE) {
    throw new InputError(
      'An AppImage is mounted on this machine alone, so Slurm’s nodes cannot run it. Install the npm package on a shared file system.',
    );
  }
  const options = {
    'job-name': name,
    array: `0-${tasks - 1}`,
    chdir: folder,
    // Slurm expands % anywhere in this path, and drops backslashes from it.
    output: folder.includes('\\') ? '/dev/null' : `${folder.replaceAll('%', '%%')}/task-%A_%a.log`,
    mem: `${Math.ceil(memoryBytes / 2 ** 20)}M`,
    partition,
    account,
    time,
  };
  const args = Object.entries(options).flatMap(([key, value]) => (value ? [`--${key}=${value}`] : []));
  try {
    return (await call('sbatch', ['--parsable', '--ntasks=1', ...args], batchScript(manifest)))
      .trim()
      .split(';')[0];
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `Slurm refused the job: ${(error as Error).message}. Check the partition, account, time and memory.`,
    );
  }
}

/** How many of the arrays' tasks are waiting or running. */
export async function liveTasks(name: string): Promise<number> {
  const lines = await call('squeue', ['--noheader', '--all', '--array', `--name=${name}`, '--format=%i']);
  return lines.split('\n').filter(Boolean).length;
}

export async function cancelArrays(name: string): Promise<void> {
  await call('scancel', [`--name=${name}`]);
}
