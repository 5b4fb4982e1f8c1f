<script setup lang="ts">
import { computed } from 'vue';
import { failureText } from '../../core/data/errors';
import { formatBytes, formatDuration } from '../../core/data/quantities';
import { useDesk } from '../stores/desk';
import { usePlan } from '../stores/plan';
import { useSession } from '../stores/session';

const [plan, desk, session] = [usePlan(), useDesk(), useSession()];
const facts = computed(
  () =>
    plan.summary && {
      Time: `about ${formatDuration(plan.summary.seconds)}`,
      Memory: formatBytes(plan.summary.memoryBytes),
      ...plan.summary.facts,
    },
);
/** The field that shows the fault, if the form has it. */
const field = computed(
  () => session.method(desk.draft?.method)?.schema.properties?.[plan.failure?.field[0] ?? ''],
);
</script>

<template>
  <div
    class="stack summary scroll"
    :class="{ stale: plan.pending }"
    aria-label="Plan"
    role="status"
    :aria-busy="plan.pending"
  >
    <p v-if="plan.failure" class="bad small">
      {{ field?.title ? `See ${field.title}, above.` : failureText(plan.failure) }}
    </p>
    <p v-else-if="!facts" class="muted small">Checking the job…</p>
    <p v-for="warning in plan.summary?.warnings" :key="warning" class="caution small">{{ warning }}</p>
    <dl v-if="facts" class="facts figures">
      <template v-for="(text, name) in facts" :key="name">
        <dt>{{ name }}</dt>
        <dd>{{ text }}</dd>
      </template>
    </dl>
  </div>
</template>

<style scoped>
.summary {
  max-height: 26vh;
  gap: 5px;
}
.stale {
  opacity: 0.55;
}
</style>
