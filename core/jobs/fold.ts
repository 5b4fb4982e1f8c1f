/** Spreads a task's items over lanes, and absorbs their results in order. */
import type { Fold, RunContext, Task } from '../methods/method';
import { throttled } from '../system/throttle';
import type { Lane } from './task-host';

/** How many items, per lane, may be begun beyond the first that is not yet absorbed. It bounds the memory. */
const LEAD = 2;

export async function runFold<Setup, Item, Result, State>(
  fold: Fold<Setup, Item, Result, State>,
  lanesFor: (count: number) => Lane[],
  context: Pick<RunContext, 'save' | 'restore' | 'progress' | 'log' | 'workers'>,
): Promise<State> {
  const { count, checkpoint } = fold;
  const saved = checkpoint ? context.restore<{ absorbed: number; state: State }>(checkpoint) : undefined;
  const state = saved?.state ?? fold.initial;
  let absorbed = saved?.absorbed ?? 0;
  if (saved) context.log(`Resuming with ${absorbed} of ${count} done.`);
  const lanes = lanesFor(Math.min(fold.workers ?? context.workers, count - absorbed));
  const save = (): void => void (checkpoint && context.save(checkpoint, { absorbed, state }));
  const saveOften = throttled(0, save);
  const finished = new Map<number, Result>();
  const shares = new Map<number, number>();
  const sleepers: (() => void)[] = [];
  let next = absorbed;
  let failed = false;

  function report(index: number, share: number): void {
    if (index >= absorbed) shares.set(index, share);
    const fraction = [...shares.values()].reduce((sum, part) => sum + part, absorbed) / count;
    if (fold.progress) fold.progress(fraction, absorbed);
    else context.progress(fraction, `${absorbed} of ${count} done`);
  }

  function absorbReady(): void {
    for (; finished.has(absorbed); absorbed++) {
      fold.absorb(state, finished.get(absorbed) as Result, absorbed);
      finished.delete(absorbed);
      shares.delete(absorbed);
    }
    saveOften();
    for (const wake of sleepers.splice(0)) wake();
  }

  async function drive(lane: Lane): Promise<void> {
    await lane.begin(fold.task as Task, fold.setup);
    while (next < count && !failed) {
      if (next >= absorbed + LEAD * lanes.length) {
        await new Promise<void>((wake) => sleepers.push(wake));
        continue;
      }
      const index = next++;
      const result = await lane.work(fold.item(index), index, (share) => report(index, share));
      if (failed) return;
      finished.set(index, result as Result);
      absorbReady();
      report(index, 1);
    }
  }

  try {
    await Promise.all(lanes.map(drive));
  } catch (error) {
    failed = true;
    throw error;
  }
  save();
  return state;
}
