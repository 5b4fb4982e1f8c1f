import type { Ref } from 'vue';
import { ref, shallowRef, watch } from 'vue';
import type { Item, ItemQuery } from '../../core/api/items';
import type { ItemRef } from '../../core/api/project';
import { failureText, toFailure } from '../../core/data/errors';
import { engine } from '../engine';
import { useSession } from '../stores/session';
import { sectionPanel } from './panels';

export interface Loading {
  items: Ref<Item[]>;
  error: Ref<string | undefined>;
}

/** Done as each item arrives, so that clicks are answered between one section's percentiles and the next's. */
function readied(item: Item): Item {
  if (item.kind !== 'section') return item;
  // A frozen grid lets the figure keep its coarse copy between frames.
  Object.freeze(item.grid);
  sectionPanel(item);
  return item;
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
      items.value = await Promise.all(refs().map((item) => engine.item(item, query()).then(readied)));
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
