<script setup lang="ts">
import { Copy, Play, Square, Trash2 } from '@lucide/vue';
import { NProgress } from 'naive-ui';
import { computed, ref, watch } from 'vue';
import { failureText } from '../../core/data/errors';
import { deleteJob, showJob } from '../actions';
import { engine } from '../engine';
import { useDesk } from '../stores/desk';
import { isBusy, useSession } from '../stores/session';
import IconButton from '../widgets/IconButton.vue';
import StatusIcon from '../widgets/StatusIcon.vue';
import { statusText } from './job-status';

const [session, desk] = [useSession(), useDesk()];
const logged = computed(
  () =>
    (desk.active?.kind === 'job' && session.job(desk.active.job)) || session.busy[0] || session.jobs.at(-1),
);
const lines = computed(() => {
  const { log = [], report, failure } = logged.value ?? {};
  const earlier = log.length ? log : (report?.warnings ?? []).map((warning) => `Warning: ${warning}`);
  return [...earlier, ...(failure ? [failureText(failure)] : [])].join('\n');
});
const log = ref<HTMLElement>();
watch(lines, () => log.value?.scrollTo(0, log.value.scrollHeight), { flush: 'post' });
</script>

<template>
  <section class="drawer fill panel" aria-label="Jobs">
    <div class="scroll jobs" role="list">
      <div
        v-for="job in session.jobs.toReversed()"
        :key="job.id"
        class="entry"
        role="listitem"
        :class="{ chosen: job.id === logged?.id }"
        :data-status="job.status"
        @click="showJob(job.id)"
      >
        <StatusIcon :status="job.status" />
        <span class="clipped grow" :title="job.name">{{ job.name }}</span>
        <span class="muted small figures clipped status">{{ statusText(job) }}</span>
        <NProgress
          v-if="job.status === 'running'"
          class="meter"
          :percentage="100 * job.fraction"
          :height="5"
          :show-indicator="false"
          color="var(--accent)"
        />
        <span class="row buttons" @click.stop>
          <IconButton v-if="isBusy(job)" :icon="Square" label="Cancel" @click="engine.cancelJob(job.id)" />
          <IconButton
            v-else-if="job.status !== 'done'"
            :icon="Play"
            :label="job.resumable ? 'Resume' : 'Run again'"
            @click="engine.resumeJob(job.id)"
          />
          <IconButton
            :icon="Copy"
            label="Duplicate and edit"
            :disabled="!!job.example"
            @click="desk.edit(job.job)"
          />
          <IconButton :icon="Trash2" label="Delete" @click="deleteJob(job)" />
        </span>
      </div>
    </div>
    <pre ref="log" class="text muted" role="log">{{ lines || 'The log is empty.' }}</pre>
  </section>
</template>

<style scoped>
.drawer {
  display: grid;
  grid-template: minmax(0, 1fr) / minmax(0, 3fr) minmax(0, 2fr);
}
.jobs {
  padding: 6px;
  border-right: 1px solid var(--rule);
}
.status {
  max-width: 45%;
}
.meter {
  flex: none;
  width: 16%;
}
.buttons {
  flex: none;
  gap: 0;
}
pre {
  padding: 8px 10px;
  font-size: 11.5px;
  white-space: pre-wrap;
}
</style>
