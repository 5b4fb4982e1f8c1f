import type { Ref } from 'vue';
import { ref, shallowRef, watch } from 'vue';
import type { Inspection } from '../../core/api/import';
import type { Source } from '../../core/api/project';
import { engine } from '../engine';

export interface Asked {
  source?: Source;
  partner?: Source;
  page?: number;
}

/** Inspects a source whenever it changes, one request at a time. The last answer stays until the next has come. */
export function useInspection(asked: () => Asked): {
  inspection: Ref<Inspection | undefined>;
  pending: Ref<boolean>;
} {
  const inspection = shallowRef<Inspection>();
  const pending = ref(false);
  const key = (): string => JSON.stringify(asked());

  async function inspect(): Promise<void> {
    const { source, partner, page } = asked();
    if (pending.value || !source) return;
    const before = key();
    pending.value = true;
    try {
      inspection.value = await engine.inspectSource(source, partner, page);
    } finally {
      pending.value = false;
    }
    if (key() !== before) await inspect();
  }

  watch(key, inspect, { immediate: true });
  return { inspection, pending };
}
