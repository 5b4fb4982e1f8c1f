/** A lane in a worker thread: this is the job's end, and task-thread.ts the other. */
import { Worker } from 'node:worker_threads';
import type { Failure } from '../data/errors';
import { fromFailure } from '../data/errors';
import type { BackendName } from '../stencil/backend';
import { builtFile } from '../system/paths';
import type { Lane } from './task-host';

export type LaneOrder = { task: string; setup: unknown } | { item: unknown; index: number };
export type LaneAnswer = { progress: number } | { result: unknown } | { failure: Failure };

export function threadLane(backend: BackendName): Lane {
  const worker = new Worker(builtFile('task-thread.js'), { workerData: backend, execArgv: [] });
  let waiting:
    | { resolve(result: unknown): void; reject(error: Error): void; progress?(fraction: number): void }
    | undefined;
  let ended: Error | undefined;
  const end = (error: Error): void => waiting?.reject((ended ??= error));
  worker.on('message', (answer: LaneAnswer) => {
    if ('progress' in answer) waiting?.progress?.(answer.progress);
    else if ('failure' in answer) waiting?.reject(fromFailure(answer.failure));
    else waiting?.resolve(answer.result);
  });
  worker.on('error', end);
  worker.on('exit', (code) => end(new Error(`A worker thread ended with code ${code}.`)));
  const ask = (order: LaneOrder, progress?: (fraction: number) => void): Promise<unknown> =>
    new Promise((resolve, reject) => {
      waiting = { resolve, reject, progress };
      if (ended) reject(ended);
      else worker.postMessage(order);
    });
  return {
    begin: async (task, setup) => void (await ask({ task: task.id, setup })),
    work: (item, index, progress) => ask({ item, index }, progress),
    close: () => worker.terminate(),
  };
}
