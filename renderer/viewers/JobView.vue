<script setup lang="ts">
/** All of a job's outputs at a glance, as they build up. */
import { Columns2, Info } from '@lucide/vue';
import { NButton, NPopover } from 'naive-ui';
import { computed, shallowRef } from 'vue';
import type { OutputEntry } from '../../core/api/project';
import { failureText } from '../../core/data/errors';
import type { GridShape } from '../../core/data/grid';
import { panelRects } from '../../core/figure/figure';
import { comparableOutputs, compare } from '../actions';
import { engine } from '../engine';
import { inFormWords } from '../forms/wording';
import { statusText } from '../shell/job-status';
import { useDesk } from '../stores/desk';
import { isBusy, useSession } from '../stores/session';
import EmptyState from '../widgets/EmptyState.vue';
import IconButton from '../widgets/IconButton.vue';
import StatusIcon from '../widgets/StatusIcon.vue';
import { bestColumns } from './comparison-figure';
import FigureCanvas from './FigureCanvas.vue';
import { metricRows } from './metrics';
import NextSteps from './NextSteps.vue';
import { panelsOf } from './panels';
import { contains } from './pointer';
import { useExport } from './use-export';
import { useItems } from './use-items';

const MOST_PANELS = 9;
/** In pixels. A panel smaller than this is all margins, so the view scrolls instead. */
const LEAST_PANEL = { wide: { width: 400, height: 185 }, tall: { width: 330, height: 255 } };

/** The last of an inversion's iterations is its result, which is shown already. */
const isOverviewed = ({ kind, name }: OutputEntry): boolean =>
  kind !== 'figure' && kind !== 'file' && !(kind === 'frames' && name === 'iterations');

const props = defineProps<{ id: string }>();
const [session, desk] = [useSession(), useDesk()];
const job = computed(() => session.job(props.id));
const outputs = computed(() => (job.value?.outputs ?? []).filter(isOverviewed).slice(0, MOST_PANELS));
const { items, error } = useItems(() => outputs.value.map(({ name }) => ({ job: props.id, output: name })));
const size = shallowRef({ width: 0, height: 0 });
const least = computed(() => {
  const isTall = ({ x, z }: GridShape): boolean =>
    x.unit === z.unit && Math.abs((z.count * z.step) / (x.count * x.step)) > 0.6;
  return LEAST_PANEL[
    items.value.some((item) => item.kind === 'section' && isTall(item.grid)) ? 'tall' : 'wide'
  ];
});
const figure = computed(() => {
  const panels = panelsOf(items.value);
  const fitting = Math.floor(size.value.width / least.value.width);
  const sections = panels.filter((panel) => panel.kind === 'section');
  const pair = panels.length === 2 && sections.length === 2;
  const wanted = panels.length > 6 ? 3 : pair ? bestColumns(sections, size.value) : 2;
  return { panels, columns: Math.max(1, Math.min(fitting, wanted, panels.length)) };
});
useExport(() =>
  items.value.length
    ? { name: job.value?.name ?? '', figures: { Overview: figure.value }, data: {} }
    : undefined,
);

const comparable = computed(() => (job.value ? comparableOutputs(job.value) : []));
const worded = (message: string): string =>
  inFormWords(message, session.method(job.value?.job.method)?.schema);
const metrics = computed(() => metricRows(job.value?.report?.metrics ?? {}));

function open({ offsetX: x, offsetY: y }: MouseEvent): void {
  const output =
    outputs.value[panelRects(figure.value, size.value).findIndex((rect) => contains(rect, { x, y }))];
  if (output) desk.open({ kind: 'item', item: { job: props.id, output: output.name }, title: output.title });
}
</script>

<template>
  <template v-if="job">
    <div class="bar">
      <StatusIcon :status="job.status" />
      <span class="clipped grow figures">{{ statusText(job) }}</span>
      <NPopover
        v-if="metrics.length"
        trigger="click"
        placement="bottom"
        :show-arrow="false"
        scrollable
        style="max-height: 60vh; max-width: 460px"
      >
        <template #trigger><IconButton :icon="Info" label="Metrics" labelled /></template>
        <dl class="facts figures">
          <template v-for="{ label, text } in metrics" :key="label">
            <dt>{{ label }}</dt>
            <dd>{{ text }}</dd>
          </template>
        </dl>
      </NPopover>
      <NextSteps :job="job" />
      <NButton v-if="comparable.length" size="small" type="primary" secondary @click="compare(comparable)">
        <template #icon><Columns2 :size="15" /></template>Compare
      </NButton>
    </div>
    <ul v-if="job.report?.warnings.length" class="warnings caution small scroll" aria-label="Warnings">
      <li v-for="warning in job.report.warnings" :key="warning">{{ worded(warning) }}</li>
    </ul>
    <EmptyState v-if="job.failure" title="The job failed">
      {{ worded(failureText(job.failure)) }}
      <template #actions>
        <NButton v-if="!job.example" type="primary" @click="desk.edit(job.job)">Edit a copy</NButton>
        <NButton @click="engine.resumeJob(id)">{{ job.resumable ? 'Resume' : 'Run again' }}</NButton>
      </template>
    </EmptyState>
    <div v-else-if="figure.panels.length" class="column grow scroll">
      <FigureCanvas
        v-model:size="size"
        :figure="figure"
        :style="{
          cursor: 'zoom-in',
          minHeight: `${least.height * Math.ceil(figure.panels.length / figure.columns)}px`,
        }"
        @click="open"
      />
    </div>
    <EmptyState v-else :title="isBusy(job) ? 'Working' : statusText(job)">{{
      error ?? (isBusy(job) ? 'Results appear here as they build up.' : 'There are no results to show.')
    }}</EmptyState>
  </template>
</template>

<style scoped>
.warnings {
  flex: none;
  max-height: 84px;
  margin: 0;
  padding: 5px 12px 5px 28px;
  border-bottom: 1px solid var(--rule);
}
</style>
