/** Spreads a fold's items over a Slurm job array. Results are files, so they outlive the process that waits. */
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { serialize } from 'node:v8';
import type { Failure } from '../../data/errors';
import { fromFailure, InputError } from '../../data/errors';
import { counted } from '../../data/quantities';
import type { BackendName } from '../../stencil/backend';
import { makeFolder, writeAtomically } from '../../system/files';
import { readSnapshot, writeSnapshot } from '../../system/snapshots';
import type { Executor } from '../fold';
import type { SlurmSettings } from '../protocol';
import { arrayName, cancelArrays, liveTasks, submit } from './commands';
import { exchangeIn } from './exchange';

/** Slurm's default MaxArraySize allows no more. */
const MOST_TASKS = 1000;
const ATTEMPTS = 3;
const FILE_POLL_MILLISECONDS = 250;
/** The controller is asked less and less often, up to this. */
const LONGEST_QUEUE_POLL_MILLISECONDS = 30_000;

export interface Cluster extends SlurmSettings {
  /** The run's output folder, and where in it the exchange goes. */
  out: string;
  root: string;
  backend: BackendName;
  memoryBytes: number;
  log(message: string): void;
}

type Work = Parameters<Executor>[0];

/** The same work gets the same folder, which is how a resumed run finds its array again. */
function folderFor({ task, setup, count, item }: Work, root: string): string {
  const hash = createHash('sha256').update(serialize([task.id, setup]));
  for (let index = 0; index < count; index++) hash.update(serialize(item(index)));
  return join(root, hash.digest('hex').slice(0, 16));
}

function lastWords(folder: string): string {
  const logs = readdirSync(folder).filter((name) => name.endsWith('.log'));
  const texts = logs.map((name) => readFileSync(join(folder, name), 'utf8').trim());
  return texts.findLast(Boolean)?.slice(-400) ?? 'They left no message.';
}

export function onSlurm(cluster: Cluster): Executor {
  const { root, log } = cluster;
  const name = arrayName(cluster.out);

  async function prepare(work: Work, first: number): Promise<string> {
    const folder = folderFor(work, root);
    const files = exchangeIn(folder);
    if (existsSync(files.brief)) {
      log(`Reattached to ${counted(await liveTasks(name), 'Slurm task')}.`);
      return folder;
    }
    await cancelArrays(name);
    rmSync(root, { recursive: true, force: true, maxRetries: 3 });
    makeFolder(folder);
    for (let index = first; index < work.count; index++) writeSnapshot(files.item(index), work.item(index));
    writeSnapshot(files.brief, { task: work.task.id, setup: work.setup, backend: cluster.backend });
    return folder;
  }

  async function launch(folder: string, missing: number[], attempt: number): Promise<void> {
    const tasks = Math.min(MOST_TASKS, missing.length);
    const manifest = join(folder, `manifest-${Date.now()}.json`);
    writeAtomically(
      manifest,
      JSON.stringify(
        Array.from({ length: tasks }, (_, task) => missing.filter((_, i) => i % tasks === task)),
      ),
    );
    const id = await submit({ ...cluster, name, folder, manifest, tasks });
    log(`${attempt ? 'Retrying' : 'Submitted'} ${counted(tasks, 'task')} as Slurm job ${id}.`);
  }

  return async (work, { first, report, deliver }) => {
    const folder = await prepare(work, first);
    const files = exchangeIn(folder);
    let missing = Array.from({ length: work.count - first }, (_, i) => first + i);
    let [next, attempt, pause, due] = [first, 0, 500, 0];
    while (missing.length) {
      // The queue is asked before the files are looked at, so that a task which ends in between counts as done.
      const idle = performance.now() >= due && (await liveTasks(name).catch(passing)) === 0;
      if (performance.now() >= due)
        due = performance.now() + (pause = Math.min(LONGEST_QUEUE_POLL_MILLISECONDS, 1.3 * pause));
      const present = new Set(readdirSync(folder).map((file) => join(folder, file)));
      for (const index of missing) if (present.has(files.result(index))) report(index, 1);
      missing = missing.filter((index) => !present.has(files.result(index)));
      for (; next < (missing[0] ?? work.count); next++) deliver(readSnapshot(files.result(next)));
      if (!missing.length) break;
      if (idle && attempt === ATTEMPTS) {
        const failed = missing.map(files.failure).find((path) => present.has(path));
        if (failed) throw fromFailure(readSnapshot<Failure>(failed));
        throw new Error(
          `${counted(missing.length, 'shot')} failed ${ATTEMPTS} times on Slurm. Check the time and memory limits, then resume. ${lastWords(folder)}`,
        );
      }
      if (idle) await launch(folder, missing, attempt++);
      await sleep(FILE_POLL_MILLISECONDS);
    }
  };
}

/** A controller that does not answer for a while is no reason to give up. */
function passing(error: unknown): undefined {
  if (error instanceof InputError) throw error;
  return undefined;
}
