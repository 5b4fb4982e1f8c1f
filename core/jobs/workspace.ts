/** A run's hidden folder inside its output folder: its lock, its checkpoints, and outputs not yet published. */
import { existsSync, readFileSync, rmdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../data/errors';
import { makeFolder, writeAtomically } from '../system/files';
import { takeLock } from '../system/lock';
import { readSnapshot, writeSnapshot } from '../system/snapshots';

const FOLDER = '.echolith';

/** What checkpoints depend on. */
export interface Fingerprint {
  job: string;
  inputs: Record<string, string>;
}

export interface Workspace {
  stage: string;
  save(name: string, state: unknown): void;
  restore<State>(name: string): State | undefined;
  /** The path of a folder that a resumed run will find again. */
  keptFolder(name: string): string;
  /** Unlocks the folder, and keeps what a later run could resume from only if asked. */
  close(keep: boolean): void;
}

/** Whether a stopped or finished run left something to continue from. */
export function canResume(out: string): boolean {
  return existsSync(join(out, FOLDER, 'work', 'fingerprint.json'));
}

function checkUnchanged(out: string, before: Fingerprint, now: Fingerprint): void {
  const changed = Object.keys({ ...before.inputs, ...now.inputs }).find(
    (path) => before.inputs[path] !== now.inputs[path],
  );
  const what = before.job === now.job ? changed : 'The job';
  if (what)
    throw new InputError(
      `${what} has changed since the run in ${out} began. Restore it, or run without --resume to start again.`,
    );
}

export function openWorkspace(out: string, fingerprint: Fingerprint, resume: boolean): Workspace {
  const root = join(out, FOLDER);
  const work = join(root, 'work');
  const stage = join(work, 'stage');
  const record = join(work, 'fingerprint.json');
  makeFolder(root);
  const unlock = takeLock(
    join(root, 'lock'),
    (holder) => `Another run (${holder}) is writing to ${out}. Wait for it, or choose another folder.`,
  );
  try {
    if (resume && canResume(out)) checkUnchanged(out, JSON.parse(readFileSync(record, 'utf8')), fingerprint);
    else rmSync(work, { recursive: true, force: true });
    makeFolder(stage);
  } catch (error) {
    unlock();
    throw error;
  }
  const checkpoint = (name: string): string => join(work, `${name}.checkpoint`);
  const makeResumable = (): void =>
    void (canResume(out) || writeAtomically(record, JSON.stringify(fingerprint)));
  return {
    stage,
    save(name, state) {
      makeResumable();
      writeSnapshot(checkpoint(name), state);
    },
    restore: (name) => (existsSync(checkpoint(name)) ? readSnapshot(checkpoint(name)) : undefined),
    keptFolder(name) {
      makeResumable();
      return join(work, name);
    },
    close(keep) {
      if (!keep || !canResume(out)) rmSync(work, { recursive: true, force: true });
      unlock();
      try {
        rmdirSync(root);
      } catch {
        // It holds checkpoints, or the lock of the next run.
      }
    },
  };
}
