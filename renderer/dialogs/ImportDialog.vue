<script setup lang="ts">
import { FileText, Save } from '@lucide/vue';
import { NSpin } from 'naive-ui';
import { computed, provide, ref, shallowRef, watch } from 'vue';
import type { Suggestion } from '../../core/api/import';
import type { Dataset, Source } from '../../core/api/project';
import type { FormSchema } from '../../core/data/form';
import { engine } from '../engine';
import ObjectFields from '../forms/ObjectFields.vue';
import { FAILURE } from '../forms/schema';
import { inputsOf } from '../inputs';
import { showNotice } from '../notices';
import { baseName, choosePaths } from '../paths';
import FigureCanvas from '../viewers/FigureCanvas.vue';
import HeaderBrowser from '../viewers/HeaderBrowser.vue';
import PageControls from '../viewers/PageControls.vue';
import { panelsOf } from '../viewers/panels';
import ChoiceSelect from '../widgets/ChoiceSelect.vue';
import DialogFrame from '../widgets/DialogFrame.vue';
import EmptyState from '../widgets/EmptyState.vue';
import FormRow from '../widgets/FormRow.vue';
import IconButton from '../widgets/IconButton.vue';
import SegmentedChoice from '../widgets/SegmentedChoice.vue';
import ImportFindings from './ImportFindings.vue';
import { useInspection } from './use-inspection';

const KINDS = { grid: 'Model', shots: 'Shots', section: 'Section', table: 'Table' };
const OMITTED = ['file', 'value'];

const props = defineProps<{ paths: string[] }>();
const emit = defineEmits<{ done: [dataset?: Dataset] }>();
const sources = ref<Source[]>([]);
const current = ref(0);
const schemas = shallowRef<Partial<Record<Source['kind'], FormSchema>>>({});
const page = ref<number>();
const showsHeaders = ref(false);
const working = ref(false);
const source = computed((): Source | undefined => sources.value[current.value]);
const schema = computed(() => (source.value && schemas.value[source.value.kind]) ?? {});

function nameOf({ spec }: Source): string {
  const names = [spec.file ?? []].flat().map(baseName);
  return names.length > 1 ? `${names[0]} to ${names.at(-1)}` : names[0];
}

/** Models for the stations of shots to be drawn on, or shots to draw on a model: those being imported come first. */
const partners = computed(() => {
  const kind = source.value?.kind === 'shots' ? 'grid' : source.value?.kind === 'grid' && 'shots';
  const imported = sources.value
    .filter((one) => one.kind === kind)
    .map((one) => ({ ...one, label: nameOf(one) }));
  return kind
    ? [
        ...imported,
        ...inputsOf(kind)
          .filter(({ group }) => group === 'Data')
          .reverse(),
      ]
    : [];
});
const partner = ref<number>();
const { inspection, pending } = useInspection(() => {
  const chosen = partners.value[partner.value ?? -1];
  return {
    source: source.value,
    partner: chosen && { kind: chosen.kind, spec: chosen.spec },
    page: page.value,
  };
});
const question = computed(() => inspection.value?.question);
provide(FAILURE, question);
const askedInForm = computed(() => {
  const key = String(question.value?.field[0]);
  return key in (schema.value.properties ?? {}) && !OMITTED.includes(key);
});
const pages = computed(() => {
  const [first] = inspection.value?.preview ?? [];
  return first?.kind === 'section' ? first.pages : undefined;
});
const figure = computed(() => {
  const panels = panelsOf(inspection.value?.preview ?? []);
  return { columns: panels.length || 1, panels };
});
const suggestions = computed((): Suggestion[] => {
  const lacksGround = source.value?.kind === 'shots' && !source.value.spec.topography;
  const tables = sources.value.filter(
    (one) => lacksGround && one.kind === 'table' && /topo|elev|ground/i.test(nameOf(one)),
  );
  const grounds = tables.map((table) => ({
    label: `Elevations from ${nameOf(table)}`,
    changes: { topography: { ...table.spec } },
  }));
  return [...(inspection.value?.suggestions ?? []), ...grounds];
});

watch(
  [current, () => source.value?.kind],
  () => ([page.value, partner.value, showsHeaders.value] = [undefined, 0, false]),
);
engine.sourceSchemas().then((answer) => (schemas.value = answer));
engine
  .guessSources(props.paths)
  .then((guesses) => ([sources.value, current.value] = [guesses, guesses.length - 1]));

function declare(spec: Source['spec'], kind = source.value?.kind): void {
  const kept = Object.entries(spec).filter(([key]) => kind && key in (schemas.value[kind]?.properties ?? {}));
  if (kind) sources.value[current.value] = { kind, spec: Object.fromEntries(kept) };
}

async function saveMap(): Promise<void> {
  const [path] = await choosePaths({
    mode: 'save',
    title: 'Save the map of header bytes',
    name: 'header-map.yaml',
  });
  if (!path || !source.value) return;
  await engine.saveHeaderMap(path, source.value);
  showNotice(`Saved ${baseName(path)}.`);
}

/** Imports all the files, or turns to the first that still has a question. */
async function add(): Promise<void> {
  working.value = true;
  try {
    for (const [index, one] of sources.value.entries()) {
      if (index === current.value || (await engine.inspectSource(one)).usable) continue;
      current.value = index;
      return;
    }
    let dataset;
    for (const one of sources.value) dataset = await engine.addDataset(nameOf(one), one);
    emit('done', dataset);
  } finally {
    working.value = false;
  }
}
</script>

<template>
  <DialogFrame
    :title="`Import ${paths.length > 1 ? `${paths.length} files` : baseName(paths[0])}`"
    action="Import"
    :width="1180"
    :disabled="pending || !inspection?.usable"
    :working="working"
    @act="add"
    @close="emit('done')"
  >
    <div class="import" :aria-busy="pending || !inspection">
      <div v-if="source" class="stack scroll form">
        <ChoiceSelect
          v-if="sources.length > 1"
          v-model="current"
          label="File"
          :choices="sources.map((one, value) => ({ value, label: nameOf(one) }))"
        />
        <SegmentedChoice
          label="Holds"
          :choices="KINDS"
          :model-value="source.kind"
          @update:model-value="declare(source.spec, $event)"
        />
        <FormRow v-if="partners.length" :label="source.kind === 'shots' ? 'Draw on' : 'Draw stations of'">
          <ChoiceSelect
            v-model="partner"
            clearable
            placeholder="Nothing"
            label="Draw with"
            :choices="partners.map(({ label }, value) => ({ value, label }))"
          />
        </FormRow>
        <ObjectFields
          :key="`${current} ${source.kind}`"
          :schema="schema"
          :path="[]"
          :omit="OMITTED"
          :model-value="source.spec"
          @update:model-value="declare($event as Source['spec'])"
        />
      </div>
      <div v-if="source && inspection" class="column">
        <HeaderBrowser v-if="showsHeaders" class="grow" :item="{ source }" />
        <FigureCanvas v-else-if="figure.panels.length" :figure="figure" />
        <EmptyState v-else title="Nothing to show yet" />
        <PageControls
          v-if="pages && pages.count > 1 && !showsHeaders"
          class="pages"
          v-bind="{ count: pages.count, text: pages.text }"
          :model-value="page ?? pages.index"
          @update:model-value="page = $event"
        />
        <ImportFindings
          :inspection="inspection"
          :suggestions="suggestions"
          :asks="!!question && !askedInForm"
          @accept="declare({ ...source.spec, ...$event })"
        />
      </div>
      <NSpin v-else size="small" class="wait" />
    </div>
    <template #note>
      <div class="row">
        <IconButton
          v-if="inspection?.hasHeaders"
          :icon="FileText"
          label="Headers"
          labelled
          :pressed="showsHeaders"
          @click="showsHeaders = !showsHeaders"
        />
        <IconButton
          v-if="source?.spec.headerMap"
          :icon="Save"
          label="Save the header map"
          labelled
          @click="saveMap"
        />
        <span v-if="question && inspection?.usable" class="muted small"
          >Without geometry these shots can be viewed and filtered, but not imaged.</span
        >
      </div>
    </template>
  </DialogFrame>
</template>

<style scoped>
.import {
  display: grid;
  grid-template: min(680px, calc(100vh - 190px)) / 320px minmax(0, 1fr);
  gap: 14px;
}
.form {
  padding-right: 8px;
}
.form > * {
  flex: none;
}
.pages {
  border-bottom: 0;
}
.wait {
  grid-column: 1 / -1;
}
</style>
