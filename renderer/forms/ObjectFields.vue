<script setup lang="ts">
import { computed, inject, ref, watchEffect } from 'vue';
import type { FieldPath } from '../../core/data/errors';
import type { FormSchema } from '../../core/data/form';
import { longForm } from '../../core/data/form';
import FoldButton from '../widgets/FoldButton.vue';
import { FAILURE, spelledOut, within } from './schema';
import SchemaField from './SchemaField.vue';

const props = defineProps<{ schema: FormSchema; path: FieldPath; omit?: string[] }>();
const value = defineModel<unknown>();
const failure = inject(FAILURE);
const given = computed((): Record<string, unknown> => longForm(value.value ?? props.schema.default));
const fields = computed(() =>
  Object.entries(props.schema.properties ?? {}).filter(
    ([key, schema]) => schema.const === undefined && !props.omit?.includes(key),
  ),
);
const rest = computed(() => fields.value.filter(([, schema]) => schema.advanced));
const changed = computed(() =>
  rest.value
    .flatMap(([key, { title }]) => (given.value[key] === undefined ? [] : [title ?? spelledOut(key)]))
    .join(', '),
);
const unfolded = ref(false);
watchEffect(
  () => rest.value.some(([key]) => within(failure?.value, [...props.path, key])) && (unfolded.value = true),
);

function set(key: string, inner: unknown): void {
  const entries = Object.entries({ ...given.value, [key]: inner });
  value.value = Object.fromEntries(entries.filter(([, kept]) => kept !== undefined));
}
</script>

<template>
  <div class="stack fields">
    <template v-for="(group, folded) in [fields.filter(([, one]) => !one.advanced), rest]" :key="folded">
      <FoldButton v-if="folded && group.length" v-model="unfolded"
        ><span class="clipped">More{{ changed && ` (${changed})` }}</span></FoldButton
      >
      <SchemaField
        v-for="[key, inner] in folded && !unfolded ? [] : group"
        :key="key"
        :schema="inner"
        :label="inner.title ?? spelledOut(key)"
        :path="[...path, key]"
        :required="schema.required?.includes(key)"
        :model-value="given[key]"
        @update:model-value="set(key, $event)"
      />
    </template>
  </div>
</template>

<style scoped>
.fields {
  gap: 7px;
}
</style>
