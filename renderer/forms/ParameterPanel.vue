<script setup lang="ts">
import { FolderOpen, Play, Save, X } from '@lucide/vue';
import { NButton } from 'naive-ui';
import { computed, provide, toRef } from 'vue';
import type { Job } from '../../core/api/project';
import { showJob } from '../actions';
import { runCommand } from '../commands';
import SweepDialog from '../dialogs/SweepDialog.vue';
import { engine } from '../engine';
import { useDesk } from '../stores/desk';
import { ask } from '../stores/dialogs';
import { usePlan } from '../stores/plan';
import { useSession } from '../stores/session';
import IconButton from '../widgets/IconButton.vue';
import ObjectFields from './ObjectFields.vue';
import PlanSummary from './PlanSummary.vue';
import { FAILURE } from './schema';

const [desk, plan, session] = [useDesk(), usePlan(), useSession()];
provide(FAILURE, toRef(plan, 'failure'));
const method = computed(() => session.method(desk.draft?.method));
const blocked = computed(() => !!plan.failure && !plan.pending);
/** The latest finished inversion of this method, which can go on from its last iteration. */
const extendable = computed(() =>
  session.jobs.findLast(
    ({ job, status, resumable }) => job.method === method.value?.id && status === 'done' && resumable,
  ),
);

async function extend(id: string): Promise<void> {
  await engine.resumeJob(id, desk.draft);
  showJob(id);
}

function discard(): void {
  desk.draft = undefined;
  desk.close('sketch');
}
</script>

<template>
  <aside v-if="method" class="column fill panel" aria-label="Parameters">
    <header class="bar">
      <h2 class="clipped grow">{{ method.title }}</h2>
      <IconButton :icon="FolderOpen" label="Load a job file" @click="runCommand('loadJob')" />
      <IconButton :icon="Save" label="Save the job file" @click="runCommand('saveJob')" />
      <IconButton :icon="X" label="Discard this job" @click="discard" />
    </header>
    <div class="grow scroll stack form">
      <p class="muted small">{{ method.summary }}</p>
      <ObjectFields
        :key="method.id"
        :schema="method.schema"
        :path="[]"
        :model-value="desk.draft"
        @update:model-value="desk.draft = $event as Job"
      />
    </div>
    <footer class="stack">
      <PlanSummary />
      <div class="row">
        <NButton class="grow" type="primary" :disabled="blocked" @click="runCommand('runJob')">
          <template #icon><Play :size="14" /></template>{{ session.settings.slurm ? 'Run on Slurm' : 'Run' }}
        </NButton>
        <NButton
          v-if="extendable"
          :disabled="blocked"
          :title="`Continue ${extendable.name} with more iterations`"
          @click="extend(extendable.id)"
          >Extend</NButton
        >
        <NButton :disabled="blocked" @click="ask(SweepDialog, { method, job: desk.draft })">Sweep…</NButton>
      </div>
    </footer>
  </aside>
</template>

<style scoped>
header {
  min-height: 31px;
  gap: 0;
  padding: 0 6px 0 12px;
}
h2 {
  font-size: 13px;
  font-weight: 600;
}
.form {
  padding: 10px 12px 16px;
}
footer {
  padding: 10px 12px;
  border-top: 1px solid var(--rule);
}
</style>
