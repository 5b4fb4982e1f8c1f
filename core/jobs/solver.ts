/** Starts a solver process. Whatever happens to it, the caller lives on. */
import { fork } from 'node:child_process';
import { constants, getPriority, setPriority } from 'node:os';
import { fromFailure } from '../data/errors';
import { builtFile } from '../system/paths';
import type { Emit, Orders, RunRequest, SolverMessage } from './protocol';
import { arrayName, cancelArrays } from './slurm/commands';

const { PRIORITY_BELOW_NORMAL, PRIORITY_LOW } = constants.priority;

export class Cancelled extends Error {
  override readonly name = 'Cancelled';
}

export interface Solver<Result> {
  pid?: number;
  /** Settles when the process has ended. */
  result: Promise<Result>;
  /** Stops it at once. What it has checkpointed stays. */
  cancel(): void;
  /** The same, but a Slurm array runs on for a resumed run to find. */
  detach(): void;
}

export interface SolverOptions {
  emit?: Emit;
  /** Yields the processor to the window. */
  background?: boolean;
}

function crashed(how: string, lastWords: string): Error {
  return new Error(
    `The solver stopped unexpectedly (${how}). If memory ran out, lower the memory budget. Resume to continue. ${lastWords}`.trim(),
  );
}

export function startSolver<Kind extends keyof Orders>(
  kind: Kind,
  request: Orders[Kind]['request'],
  { emit, background }: SolverOptions = {},
): Solver<Orders[Kind]['result']> {
  const child = fork(builtFile('solver-process.js'), {
    serialization: 'advanced',
    execArgv: [],
    env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
  });
  if (background && child.pid)
    setPriority(child.pid, Math.min(PRIORITY_LOW, getPriority() + PRIORITY_BELOW_NORMAL));
  let outcome: { value: Orders[Kind]['result'] } | Error | undefined;
  let lastWords = '';
  const conclude = (ending: typeof outcome): void => {
    outcome ??= ending;
    child.kill('SIGKILL');
  };
  child.stderr?.on('data', (chunk: Buffer) => (lastWords = (lastWords + chunk.toString()).slice(-400)));
  child.on('error', conclude);
  child.on('message', (message: SolverMessage) => {
    if (message.type === 'done') conclude({ value: message.result as Orders[Kind]['result'] });
    else if (message.type === 'failed') conclude(fromFailure(message.failure));
    else if (!outcome) emit?.(message);
  });
  child.send({ kind, request });
  const { slurm, out } = request as Partial<RunRequest>;
  let recalling = false;
  const detach = (): void => conclude(new Cancelled('Cancelled.'));
  const ended = new Promise<string>((resolve) =>
    child.on('close', (code, signal) => resolve(signal ?? `code ${code}`)),
  );
  return {
    pid: child.pid,
    detach,
    cancel() {
      recalling = true;
      detach();
    },
    result: ended.then(async (how) => {
      if (recalling && slurm && out) await cancelArrays(arrayName(out));
      outcome ??= crashed(how, lastWords);
      if (outcome instanceof Error) throw outcome;
      return outcome.value;
    }),
  };
}
