/** Absorbs a task's results in order, and checkpoints them, wherever its items run. */
import type { Fold, RunContext, Task } from '../methods/method';
import { throttled } from '../system/throttle';

export interface Delivery {
  /** The first item that is still to do. */
  first: number;
  /** Tells the share of an item that is done. */
  report(index: number, share: number): void;
  /** Hands over the next item's result. */
  deliver(result: unknown): void;
}

/** Does a fold's items from the first on. */
export type Executor = (
  fold: Pick<Fold<unknown, unknown, unknown, unknown>, 'setup' | 'count' | 'item' | 'workers'> & {
    task: Task;
  },
  delivery: Delivery,
) => Promise<void>;

export async function runFold<Setup, Item, Result, State>(
  fold: Fold<Setup, Item, Result, State>,
  execute: Executor,
  context: Pick<RunContext, 'save' | 'restore' | 'progress' | 'log'>,
): Promise<State> {
  const { count, checkpoint } = fold;
  const saved = checkpoint ? context.restore<{ absorbed: number; state: State }>(checkpoint) : undefined;
  const state = saved?.state ?? fold.initial;
  let absorbed = saved?.absorbed ?? 0;
  if (saved) context.log(`Resuming with ${absorbed} of ${count} done.`);
  const save = (): void => void (checkpoint && context.save(checkpoint, { absorbed, state }));
  const saveOften = throttled(0, save);
  const shares = new Map<number, number>();
  if (absorbed === count) return state;

  await execute(fold, {
    first: absorbed,
    report(index, share) {
      if (index >= absorbed) shares.set(index, share);
      const fraction = [...shares.values()].reduce((sum, part) => sum + part, absorbed) / count;
      if (fold.progress) fold.progress(fraction, absorbed);
      else context.progress(fraction, `${absorbed} of ${count} done`);
    },
    deliver(result) {
      fold.absorb(state, result as Result, absorbed);
      shares.delete(absorbed++);
      if (absorbed < count) saveOften();
    },
  });
  save();
  return state;
}
