<script setup lang="ts" generic="Value extends string">
import { NButton } from 'naive-ui';

defineProps<{ label: string; choices: Partial<Record<Value, string>> }>();
const chosen = defineModel<Value>();
</script>

<template>
  <div class="segments" role="group" :aria-label="label">
    <NButton
      v-for="(text, value) in choices"
      :key="value"
      size="small"
      :quaternary="value !== chosen"
      :secondary="value === chosen"
      :type="value === chosen ? 'primary' : 'default'"
      :aria-pressed="value === chosen"
      @click="chosen = value as Value"
    >
      {{ text }}
    </NButton>
  </div>
</template>

<style scoped>
.segments {
  display: flex;
  flex: none;
  width: fit-content;
  border-radius: 4px;
  box-shadow: inset 0 0 0 1px var(--rule);
}
</style>
