<script setup lang="ts">
import { computed, ref, shallowRef } from 'vue';
import type { Dataset, Source } from '../../core/api/project';
import type { FormSchema } from '../../core/data/form';
import { engine } from '../engine';
import ObjectFields from '../forms/ObjectFields.vue';
import { baseName } from '../paths';
import FigureCanvas from '../viewers/FigureCanvas.vue';
import { panelsOf } from '../viewers/panels';
import { useItems } from '../viewers/use-items';
import DialogFrame from '../widgets/DialogFrame.vue';
import EmptyState from '../widgets/EmptyState.vue';
import SegmentedChoice from '../widgets/SegmentedChoice.vue';

const props = defineProps<{ paths: string[] }>();
const emit = defineEmits<{ done: [dataset?: Dataset] }>();
const source = ref<Source>();
const schemas = shallowRef<Partial<Record<Source['kind'], FormSchema>>>({});
const { items, error } = useItems(() => (source.value ? [{ source: source.value }] : []));
const figure = computed(() => ({ columns: 1, panels: panelsOf(items.value) }));
engine.sourceSchemas().then((answer) => (schemas.value = answer));
engine.guessSource(props.paths[0]).then((guess) => (source.value = guess));

async function add(): Promise<void> {
  if (source.value) emit('done', await engine.addDataset(baseName(props.paths[0]), source.value));
}
</script>

<template>
  <DialogFrame
    :title="`Import ${baseName(paths[0])}`"
    action="Import"
    :width="1040"
    :disabled="!items.length"
    @act="add"
    @close="emit('done')"
  >
    <div v-if="source" class="import">
      <div class="stack scroll">
        <SegmentedChoice
          v-model="source.kind"
          label="Holds"
          :choices="{ grid: 'Model', shots: 'Shots', section: 'Section', table: 'Table' }"
        />
        <ObjectFields
          :schema="schemas[source.kind] ?? {}"
          :path="[]"
          :omit="['file', 'value']"
          :model-value="source.spec"
          @update:model-value="source.spec = $event as Source['spec']"
        />
      </div>
      <EmptyState v-if="error" title="This cannot be read yet">{{ error }}</EmptyState>
      <FigureCanvas v-else :figure="figure" />
    </div>
  </DialogFrame>
</template>

<style scoped>
.import {
  display: grid;
  grid-template: 440px / 300px minmax(0, 1fr);
  gap: 14px;
}
</style>
