/** Spreads a fold's items over this machine's threads. */
import type { Executor } from './fold';
import type { Lane } from './task-host';

/** How many items, per lane, may be begun beyond the first that is not yet delivered. It bounds the memory. */
const LEAD = 2;

export function onLanes(lanesFor: (wanted?: number, items?: number) => Lane[]): Executor {
  return async (fold, { first, report, deliver }) => {
    const lanes = lanesFor(fold.workers, fold.count - first);
    const finished = new Map<number, unknown>();
    const sleepers: (() => void)[] = [];
    let [next, delivered, failed] = [first, first, false];

    async function drive(lane: Lane): Promise<void> {
      await lane.begin(fold.task, fold.setup);
      while (next < fold.count && !failed) {
        if (next >= delivered + LEAD * lanes.length) {
          await new Promise<void>((wake) => sleepers.push(wake));
          continue;
        }
        const index = next++;
        finished.set(index, await lane.work(fold.item(index), index, (share) => report(index, share)));
        for (; !failed && finished.has(delivered); finished.delete(delivered++))
          deliver(finished.get(delivered));
        report(index, 1);
        for (const wake of sleepers.splice(0)) wake();
      }
    }

    try {
      await Promise.all(lanes.map(drive));
    } catch (error) {
      failed = true;
      throw error;
    }
  };
}
