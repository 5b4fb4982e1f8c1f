/** The entry of a worker thread that works on a job's items. */
import { parentPort, workerData } from 'node:worker_threads';
import { toFailure } from '../data/errors';
import { findTask } from '../methods/registry';
import { installDenseKernel } from '../stencil/dense-kernel';
import { throttled } from '../system/throttle';
import { devicesOf, localLane } from './task-host';
import type { LaneAnswer, LaneOrder } from './thread-lane';

await installDenseKernel(workerData);
const lane = localLane(devicesOf(workerData));
const answer = (message: LaneAnswer): void => parentPort?.postMessage(message);
const progress = throttled(100, (fraction: number) => answer({ progress: fraction }));

parentPort?.on('message', async (order: LaneOrder) => {
  try {
    const result =
      'task' in order
        ? lane.begin(findTask(order.task), order.setup)
        : lane.work(order.item, order.index, progress);
    answer({ result: await result });
  } catch (error) {
    answer({ failure: toFailure(error) });
  }
});
