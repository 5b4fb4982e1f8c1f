<script setup lang="ts">
import {
  Activity,
  Box,
  ChartLine,
  ChevronDown,
  ChevronRight,
  Columns2,
  FileText,
  Film,
  Image,
  Layers,
  Table,
  TriangleAlert,
} from '@lucide/vue';
import { NButton } from 'naive-ui';
import { reactive } from 'vue';
import type { ItemRef, JobState, ProjectState } from '../../core/api/project';
import { deleteJob, relinkDataset, removeDataset, rename, showJob } from '../actions';
import { runCommand } from '../commands';
import { engine } from '../engine';
import { keyOf, useDesk } from '../stores/desk';
import { useSession } from '../stores/session';
import StatusIcon from '../widgets/StatusIcon.vue';
import TreeRow from './TreeRow.vue';

type Listed = ProjectState['datasets'][number];

const ICONS = {
  grid: Layers,
  section: Layers,
  shots: Activity,
  gathers: Activity,
  table: Table,
  curves: ChartLine,
  frames: Film,
  scene: Box,
  figure: Image,
  file: FileText,
};

const [session, desk] = [useSession(), useDesk()];
const folded = reactive<Record<string, boolean>>({});
const isChosen = (item: ItemRef): boolean => desk.selection.some((one) => keyOf(one) === keyOf(item));

function choose(event: MouseEvent | KeyboardEvent, item: ItemRef, title: string): void {
  if (event.ctrlKey || event.metaKey || event.shiftKey) {
    desk.selection = isChosen(item)
      ? desk.selection.filter((one) => keyOf(one) !== keyOf(item))
      : [...desk.selection, item];
    return;
  }
  desk.selection = [item];
  desk.open({ kind: 'item', item, title });
}

const datasetMenu = (dataset: Listed): Record<string, () => unknown> => ({
  'Rename…': () => rename(dataset.name, (name) => engine.renameDataset(dataset.id, name)),
  'Relink…': () => relinkDataset(dataset),
  'Remove…': () => removeDataset(dataset),
});

const jobMenu = (job: JobState): Record<string, () => unknown> => ({
  'Duplicate and edit': () => desk.edit(job.job),
  'Rename…': () => rename(job.name, (name) => engine.renameJob(job.id, name)),
  'Delete…': () => deleteJob(job),
});
</script>

<template>
  <nav class="column fill panel">
    <div class="grow scroll rows" role="tree" aria-label="Project" aria-multiselectable="true">
      <h2 class="caption">Data</h2>
      <p v-if="!session.project?.datasets.length" class="muted small">
        Models, shots and tables that you import.
      </p>
      <TreeRow
        v-for="dataset in session.project?.datasets"
        :key="dataset.id"
        :label="dataset.missing ? `${dataset.name} (moved)` : dataset.name"
        :chosen="isChosen({ dataset: dataset.id })"
        :menu="datasetMenu(dataset)"
        @choose="
          dataset.missing ? relinkDataset(dataset) : choose($event, { dataset: dataset.id }, dataset.name)
        "
      >
        <component
          :is="dataset.missing ? TriangleAlert : ICONS[dataset.kind]"
          :size="14"
          :class="dataset.missing ? 'caution' : 'muted'"
        />
      </TreeRow>

      <h2 class="caption">Results</h2>
      <p v-if="!session.jobs.length" class="muted small">Each job's results, as it runs.</p>
      <template v-for="job in session.jobs" :key="job.id">
        <TreeRow :label="job.name" :menu="jobMenu(job)" class="job" @choose="showJob(job.id)">
          <button
            class="plain row muted"
            aria-label="Fold"
            :aria-expanded="!folded[job.id]"
            @click.stop="folded[job.id] = !folded[job.id]"
          >
            <component :is="folded[job.id] ? ChevronRight : ChevronDown" :size="14" />
          </button>
          <StatusIcon v-if="job.status !== 'done'" :status="job.status" />
        </TreeRow>
        <TreeRow
          v-for="{ name, title, kind } in folded[job.id] ? [] : job.outputs"
          :key="name"
          class="output"
          :label="title"
          :chosen="isChosen({ job: job.id, output: name })"
          @choose="choose($event, { job: job.id, output: name }, title)"
        >
          <component :is="ICONS[kind]" :size="14" class="muted" />
        </TreeRow>
      </template>
    </div>
    <footer v-if="desk.selection.length">
      <NButton v-if="desk.selection.length > 1" block type="primary" secondary @click="runCommand('compare')">
        <template #icon><Columns2 :size="15" /></template>Compare {{ desk.selection.length }}
      </NButton>
      <p v-else class="muted small">Ctrl-click others to compare.</p>
    </footer>
  </nav>
</template>

<style scoped>
.rows {
  padding: 0 6px 10px;
}
h2 {
  padding: 12px 8px 4px;
}
p {
  padding: 0 8px;
}
.job {
  font-weight: 550;
}
.output {
  padding-left: 22px;
}
footer {
  padding: 6px;
}
</style>
