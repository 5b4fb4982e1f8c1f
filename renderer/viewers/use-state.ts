import type { WritableComputedRef } from 'vue';
import { computed } from 'vue';

/** One of a view's settings, which is saved with the project. */
export function useState<Value>(
  state: Record<string, unknown>,
  key: string,
  fallback: Value,
): WritableComputedRef<Value> {
  return computed({ get: () => (state[key] ?? fallback) as Value, set: (value) => (state[key] = value) });
}
