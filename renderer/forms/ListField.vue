<script setup lang="ts">
import { Plus, X } from '@lucide/vue';
import { computed } from 'vue';
import type { FieldPath } from '../../core/data/errors';
import type { FormSchema } from '../../core/data/form';
import IconButton from '../widgets/IconButton.vue';
import { blankOf } from './schema';
import SchemaField from './SchemaField.vue';

const props = defineProps<{ schema: FormSchema; label: string; path: FieldPath }>();
const value = defineModel<unknown>();
const each = computed(() => props.schema.items ?? {});
const items = computed((): unknown[] => [value.value ?? props.schema.default ?? []].flat());

function remove(index: number): void {
  const left = items.value.toSpliced(index, 1);
  value.value = left.length ? left : undefined;
}
</script>

<template>
  <div v-for="(item, i) in items" :key="i" class="card item">
    <SchemaField
      class="grow"
      :schema="each"
      :label="`${label} ${i + 1}`"
      :path="[...path, i]"
      :model-value="item"
      required
      bare
      @update:model-value="value = items.with(i, $event)"
    />
    <button class="plain row muted" :aria-label="`Remove item ${i + 1}`" @click="remove(i)">
      <X :size="13" />
    </button>
  </div>
  <IconButton class="add" :icon="Plus" label="Add" labelled @click="value = [...items, blankOf(each)]" />
</template>

<style scoped>
.item {
  display: flex;
  align-items: flex-start;
  gap: 5px;
  padding: 7px 5px 7px 8px;
}
.add {
  align-self: flex-start;
}
</style>
