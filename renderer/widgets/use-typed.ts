import type { Ref, WritableComputedRef } from 'vue';
import { computed, ref, watch } from 'vue';

/** Text bound to a value. It is rewritten only when the value changes from elsewhere, never under the typist. */
export function useTyped(
  value: Ref<unknown>,
  parse: (text: string) => unknown,
  format: (value: unknown) => string,
): WritableComputedRef<string> {
  const text = ref('');
  const follow = (now: unknown): void => {
    if (JSON.stringify(now) !== JSON.stringify(parse(text.value)))
      text.value = now === undefined ? '' : format(now);
  };
  watch(value, follow, { immediate: true });
  return computed({
    get: () => text.value,
    set(typed) {
      text.value = typed;
      value.value = parse(typed);
    },
  });
}
