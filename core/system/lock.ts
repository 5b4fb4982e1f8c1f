/** A lock file that names its process, so that one left by a crash can be told from one in use. */
import { readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { InputError } from '../data/errors';
import { accessing, errorCode } from './files';

/** A lock is empty between its making and its writing. */
const WRITING_MILLISECONDS = 2000;

function alive(pid: number): boolean {
  try {
    process.kill(pid, 0);
    // A killed process still answers until it is reaped, which in a container may be never.
    return process.platform !== 'linux' || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'latin1'));
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

/** Who holds a lock, if anyone still does. */
function holderOf(path: string): string | undefined {
  const status = statSync(path, { throwIfNoEntry: false });
  if (!status) return undefined;
  const [, pid, host] = /^(\d+) (.*)$/.exec(readFileSync(path, 'utf8')) ?? [];
  if (!pid) return Date.now() - status.mtimeMs < WRITING_MILLISECONDS ? 'just starting' : undefined;
  if (host !== hostname()) return `process ${pid} on ${host}; if it has ended, delete ${path}`;
  return alive(Number(pid)) ? `process ${pid}` : undefined;
}

/** Takes a lock or refuses with the given words, and returns a function that releases it. */
export function takeLock(path: string, refusal: (holder: string) => string): () => void {
  const created = (): boolean =>
    accessing('write', path, () => {
      try {
        writeFileSync(path, `${process.pid} ${hostname()}`, { flag: 'wx' });
        return true;
      } catch (error) {
        if (errorCode(error) === 'EEXIST') return false;
        throw error;
      }
    });
  while (!created()) {
    const holder = holderOf(path);
    if (holder) throw new InputError(refusal(holder));
    rmSync(path, { force: true });
  }
  return () => rmSync(path, { force: true });
}
