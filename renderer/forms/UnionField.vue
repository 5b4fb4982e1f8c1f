<script setup lang="ts">
import { computed, ref } from 'vue';
import type { FieldPath } from '../../core/data/errors';
import type { FormSchema } from '../../core/data/form';
import { alternativeFor, alternativesOf, discriminatorOf, longForm } from '../../core/data/form';
import ChoiceSelect from '../widgets/ChoiceSelect.vue';
import type { Widget } from './schema';
import { blankOf, labelled, widgetOf } from './schema';
import SchemaField from './SchemaField.vue';

const NAMES: Partial<Record<Widget, string>> = {
  file: 'From a file',
  number: 'One number',
  numbers: 'Several numbers',
  choice: 'By name',
  points: 'Points',
  list: 'A list',
  switch: 'On or off',
};

const props = defineProps<{ schema: FormSchema; label: string; path: FieldPath }>();
const value = defineModel<unknown>();
const options = computed(() => alternativesOf(props.schema));
const key = computed(() => discriminatorOf(props.schema));
/** What the user chose, for as long as the value does not tell. */
const picked = ref(0);
const index = computed(() => {
  const taken = alternativeFor(props.schema, value.value ?? props.schema.default);
  const telling = taken && (key.value || JSON.stringify(value.value) !== '{}');
  return telling ? options.value.indexOf(taken) : picked.value;
});
const choices = computed(() =>
  options.value.map((option, i) => {
    const named = key.value && labelled(props.schema, [option.properties?.[key.value].const ?? ''])[0].label;
    return { value: i, label: named || option.title || NAMES[widgetOf(option)] || 'In detail' };
  }),
);
const inner = computed(() => ({
  unit: props.schema.unit,
  labels: props.schema.labels,
  draw: props.schema.draw,
  default: value.value === undefined ? props.schema.default : undefined,
  ...options.value[index.value],
}));

function set(next: unknown, option = options.value[index.value]): void {
  value.value = key.value ? { [key.value]: option.properties?.[key.value].const, ...Object(next) } : next;
}

function pick(i = 0): void {
  picked.value = i;
  const option = options.value[i];
  // Keys that both kinds have keep their values.
  const kept = Object.entries(longForm(value.value)).filter(
    ([name]) => name !== key.value && name in (option.properties ?? {}),
  );
  set(key.value ? Object.fromEntries(kept) : (blankOf(option) ?? 0), option);
}
</script>

<template>
  <div class="stack union">
    <ChoiceSelect
      :label="`Kind of ${label.toLowerCase()}`"
      :choices="choices"
      :model-value="index"
      @update:model-value="pick"
    />
    <SchemaField
      :key="index"
      :schema="inner"
      :label="label"
      :path="path"
      :model-value="value"
      required
      bare
      @update:model-value="set($event)"
    />
  </div>
</template>

<style scoped>
.union {
  gap: 7px;
}
</style>
