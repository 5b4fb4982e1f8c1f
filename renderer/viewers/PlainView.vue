<script setup lang="ts">
/** Curves, tables, pictures and text. */
import { ref, watchEffect } from 'vue';
import type { Item } from '../../core/api/items';
import type { ItemRef } from '../../core/api/project';
import CurvesChart from './CurvesChart.vue';
import DataTable from './DataTable.vue';
import { panelsOf } from './panels';
import { useExport } from './use-export';

const props = defineProps<{ item: ItemRef; content: Item }>();
const picture = ref('');
watchEffect((onCleanup) => {
  if (props.content.kind !== 'picture') return;
  const url = (picture.value = URL.createObjectURL(
    new Blob([props.content.png.slice()], { type: 'image/png' }),
  ));
  onCleanup(() => URL.revokeObjectURL(url));
});

useExport(() => {
  const { content, item } = props;
  const panels = panelsOf([content]);
  const extension = content.kind === 'picture' ? 'png' : content.kind === 'text' ? content.extension : 'csv';
  return {
    name: content.title,
    figures: panels.length ? { Figure: { columns: 1, panels } } : ({} as Record<string, never>),
    data: { [content.title]: { item, extensions: [extension] } },
  };
});
</script>

<template>
  <h2 class="bar">{{ content.title }}</h2>
  <CurvesChart v-if="content.kind === 'curves'" :curves="content" legend />
  <DataTable v-else-if="content.kind === 'table'" :table="content" />
  <pre v-else-if="content.kind === 'text'" class="text grow">{{ content.text }}</pre>
  <img v-else class="grow" :src="picture" :alt="content.title" />
</template>

<style scoped>
h2 {
  font-size: 13px;
  font-weight: 600;
}
img {
  object-fit: contain;
  background: #fff;
}
</style>
