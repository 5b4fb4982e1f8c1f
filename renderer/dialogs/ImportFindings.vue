<script setup lang="ts">
/** What was detected in a file, what is in doubt, and answers that take one click. */
import { NButton } from 'naive-ui';
import type { Inspection, Suggestion } from '../../core/api/import';

/** `asks` shows the question here, where no field of the form does. */
defineProps<{ inspection: Inspection; suggestions: Suggestion[]; asks: boolean }>();
const emit = defineEmits<{ accept: [changes: Suggestion['changes']] }>();
</script>

<template>
  <div class="findings">
    <dl class="facts figures scroll" aria-label="Detected">
      <template v-for="(text, name) in inspection.facts" :key="name">
        <dt>{{ name }}</dt>
        <dd>{{ text }}</dd>
      </template>
    </dl>
    <div class="stack notes scroll">
      <div v-if="suggestions.length" class="row offers" role="group" aria-label="Suggestions">
        <span class="muted small">Suggested</span>
        <NButton
          v-for="{ label, changes } in suggestions"
          :key="label"
          size="tiny"
          secondary
          type="primary"
          @click="emit('accept', changes)"
          >{{ label }}</NButton
        >
      </div>
      <p v-if="asks" class="bad small" role="alert">{{ inspection.question?.message }}</p>
      <p v-for="warning in inspection.warnings" :key="warning" class="caution small">{{ warning }}</p>
    </div>
  </div>
</template>

<style scoped>
.findings {
  display: grid;
  flex: none;
  grid-template: 138px / minmax(0, 1fr) minmax(0, 1fr);
  gap: 18px;
  padding-top: 8px;
  border-top: 1px solid var(--rule);
}
.facts {
  align-content: start;
}
.facts dt {
  white-space: nowrap;
}
.facts dd {
  text-align: left;
}
.notes {
  gap: 6px;
}
.offers {
  flex-wrap: wrap;
}
</style>
