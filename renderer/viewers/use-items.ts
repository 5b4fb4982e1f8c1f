import type { Ref } from 'vue';
import { ref, shallowRef, watch } from 'vue';
import type { Item, ItemQuery } from '../../core/api/items';
import type { ItemRef } from '../../core/api/project';
import { failureText, toFailure } from '../../core/data/errors';
import { engine } from '../engine';
import { useSession } from '../stores/session';

export interface Loading {
  items: Ref<Item[]>;
  error: Ref<string | undefined>;
}

/** Loads items, and again whenever they or the query change. What was loaded stays until the next has come. */
export function useItems(refs: () => ItemRef[], query: () => ItemQuery = () => ({})): Loading {
  const session = useSession();
  const items = shallowRef<Item[]>([]);
  const error = ref<string>();
  const version = (item: ItemRef): unknown =>
    'job' in item
      ? session.job(item.job)?.revision
      : 'dataset' in item && session.project?.datasets.find(({ id }) => id === item.dataset);
  const key = (): string => JSON.stringify([refs(), refs().map(version), query()]);
  let loading = false;

  async function load(): Promise<void> {
    if (loading) return;
    loading = true;
    const asked = key();
    try {
      const loaded = await Promise.all(refs().map((item) => engine.item(item, query())));
      // A frozen grid lets the figure keep its coarse copy between frames.
      for (const item of loaded) if (item.kind === 'section') Object.freeze(item.grid);
      items.value = loaded;
      error.value = undefined;
    } catch (cause) {
      items.value = [];
      error.value = failureText(toFailure(cause));
    }
    loading = false;
    if (key() !== asked) await load();
  }

  watch(key, load, { immediate: true });
  return { items, error };
}
