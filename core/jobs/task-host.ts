/** Runs tasks in the current thread. */
import type { Task, TaskTools } from '../methods/method';
import type { BackendName } from '../stencil/backend';
import type { Device } from '../stencil/device';
import { openDevice } from '../stencil/device';
import type { Precision } from '../stencil/lowering';

/** Somewhere that items can be worked on, one at a time. */
export interface Lane {
  begin(task: Task, setup: unknown): Promise<void>;
  work(item: unknown, index: number, progress: (fraction: number) => void): Promise<unknown>;
  close(): Promise<unknown>;
}

/** Opens each precision's device at its first use. Its time loops share `threads` cores. */
export function devicesOf(backend: BackendName, threads = 1): TaskTools['device'] {
  const devices: Partial<Record<Precision, Promise<Device>>> = {};
  return (precision = 'f32') =>
    (devices[precision] ??= openDevice({ backend, precision }).then((device) =>
      Object.assign(device, { threads }),
    ));
}

export function localLane(device: TaskTools['device']): Lane {
  let work: (item: never, index: number) => unknown;
  let report: TaskTools['progress'] | undefined;
  return {
    async begin(task, setup) {
      work = await task.start(setup as never, { device, progress: (fraction) => report?.(fraction) });
    },
    async work(item, index, progress) {
      report = progress;
      return work(item as never, index);
    },
    close: async () => undefined,
  };
}
