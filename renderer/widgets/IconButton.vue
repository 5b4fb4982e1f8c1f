<script setup lang="ts">
import { NButton } from 'naive-ui';
import type { Component } from 'vue';
import { keysText } from '../keys';

/** `pressed` makes it a toggle, and `labelled` shows its label beside the icon. */
withDefaults(
  defineProps<{ icon: Component; label: string; keys?: string; pressed?: boolean; labelled?: boolean }>(),
  { pressed: undefined },
);
</script>

<template>
  <NButton
    size="small"
    :quaternary="!pressed"
    :secondary="pressed"
    :type="pressed ? 'primary' : 'default'"
    :class="{ square: !labelled }"
    :aria-label="label"
    :aria-pressed="pressed"
    :title="keys ? `${label} (${keysText(keys)})` : label"
  >
    <template #icon><component :is="icon" :size="15" /></template>
    <template v-if="labelled" #default>{{ label }}</template>
  </NButton>
</template>

<style scoped>
.square {
  width: 26px;
  padding: 0;
}
</style>
