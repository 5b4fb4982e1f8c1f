<script setup lang="ts">
import { FolderOpen, SlidersHorizontal } from '@lucide/vue';
import type { SelectGroupOption, SelectOption } from 'naive-ui';
import { NSelect } from 'naive-ui';
import { computed, inject, ref, watchEffect } from 'vue';
import type { FieldPath } from '../../core/data/errors';
import type { FormSchema } from '../../core/data/form';
import { importFiles } from '../actions';
import { inputsOf, jobValue } from '../inputs';
import { baseName, choosePaths } from '../paths';
import IconButton from '../widgets/IconButton.vue';
import NumberInput from '../widgets/NumberInput.vue';
import ObjectFields from './ObjectFields.vue';
import { FAILURE, within } from './schema';

const CONSTANT = '\0constant';

const props = defineProps<{ schema: FormSchema; label: string; path: FieldPath; optional?: boolean }>();
const value = defineModel<unknown>();
const failure = inject(FAILURE);
const unfolded = ref(false);

/** The value in its long form. */
const spec = computed((): Record<string, unknown> => {
  const given = value.value ?? props.schema.default;
  if (typeof given === 'number') return { value: given };
  return typeof given === 'string' || Array.isArray(given) ? { file: given } : Object(given);
});
const keyOf = (file: unknown): string => [file].flat().join('\n');
const chosen = computed(() => ('value' in spec.value ? CONSTANT : keyOf(spec.value.file) || null));
const inputs = computed(() => inputsOf(props.schema.file));
const details = computed(() =>
  Object.keys(props.schema.properties ?? {}).filter((key) => key !== 'file' && key !== 'value'),
);

const options = computed(() => {
  const groups = [...new Set(inputs.value.map(({ group }) => group))].map((group): SelectGroupOption => ({
    type: 'group',
    key: group,
    label: group,
    children: inputs.value
      .filter((input) => input.group === group)
      .map(({ label, spec }) => ({ label, value: keyOf(spec.file) })),
  }));
  return [...groups, ...(props.schema.properties?.value ? [{ label: 'Constant', value: CONSTANT }] : [])];
});
const unlisted = (key: string | number): SelectOption => ({
  value: key,
  label: String(key).split('\n').map(baseName).join(', '),
});

watchEffect(
  () => details.value.some((key) => within(failure?.value, [...props.path, key])) && (unfolded.value = true),
);

function choose(key: string | null): void {
  const input = inputs.value.find((one) => keyOf(one.spec.file) === key);
  const given = input && (details.value.length ? jobValue(input) : input.spec.file);
  value.value = input ? given : key === CONSTANT ? { value: 0 } : undefined;
}

async function browse(): Promise<void> {
  if (props.schema.file === 'grid' || props.schema.file === 'shots') {
    const dataset = await importFiles();
    if (dataset) value.value = jobValue(dataset);
    return;
  }
  const [path] = await choosePaths({ mode: 'open', title: props.label });
  if (path) value.value = path;
}
</script>

<template>
  <div class="row file">
    <NumberInput
      v-if="chosen === CONSTANT"
      class="grow"
      :label="`${label} value`"
      :unit="schema.unit"
      :model-value="spec.value"
      @update:model-value="value = { ...spec, value: $event ?? '' }"
    />
    <NSelect
      size="small"
      class="grow"
      :aria-label="label"
      :placeholder="optional ? 'None' : 'Choose or import'"
      :value="chosen"
      :options="options"
      :fallback-option="unlisted"
      :clearable="optional"
      :consistent-menu-width="false"
      @update:value="choose"
    />
    <IconButton :icon="FolderOpen" label="Choose a file" @click="browse" />
    <IconButton
      v-if="details.length"
      :icon="SlidersHorizontal"
      label="What the file does not say"
      :pressed="unfolded"
      :disabled="!chosen"
      @click="unfolded = !unfolded"
    />
  </div>
  <!-- Under a path of their own, so that a fault shows once: beside the file. -->
  <ObjectFields
    v-if="unfolded && chosen"
    class="card"
    :schema="schema"
    :path="['', ...path]"
    :omit="['file', 'value']"
    :model-value="spec"
    @update:model-value="value = $event"
  />
</template>

<style scoped>
.file {
  gap: 2px;
}
</style>
