<script setup lang="ts">
import { computed, ref, shallowRef, watch } from 'vue';
import type { Headers } from '../../core/api/engine';
import type { ItemRef } from '../../core/api/project';
import { engine } from '../engine';
import EmptyState from '../widgets/EmptyState.vue';
import NumberInput from '../widgets/NumberInput.vue';
import SegmentedChoice from '../widgets/SegmentedChoice.vue';
import DataTable from './DataTable.vue';

const props = defineProps<{ item: ItemRef }>();
const part = ref<'text' | 'binary' | 'trace'>('text');
const trace = ref<unknown>(1);
const headers = shallowRef<Headers | null>();
watch(
  trace,
  async (number) =>
    (headers.value =
      (await engine.headers(props.item, Math.max(0, Math.round(Number(number) - 1) || 0))) ?? null),
  { immediate: true },
);

const table = computed(() => ({
  columns: ['Byte', 'Field', 'Value'].map((label) => ({ label, unit: '' })),
  rows: (part.value === 'text' ? [] : (headers.value?.[part.value] ?? [])).map(({ byte, title, value }) => [
    String(byte),
    title,
    String(value),
  ]),
}));
</script>

<template>
  <EmptyState v-if="headers === null" title="No headers">This file holds values alone.</EmptyState>
  <div v-else-if="headers" class="column grow">
    <div class="bar">
      <SegmentedChoice
        v-model="part"
        label="Header"
        :choices="{ text: 'Text', binary: 'Binary', trace: 'Trace' }"
      />
      <NumberInput
        v-if="part === 'trace'"
        v-model="trace"
        label="Trace number"
        :unit="`of ${headers.traces}`"
        style="width: 150px"
      />
    </div>
    <pre v-if="part === 'text'" class="text grow">{{ headers.text.join('\n') }}</pre>
    <DataTable v-else :table="table" />
  </div>
</template>
