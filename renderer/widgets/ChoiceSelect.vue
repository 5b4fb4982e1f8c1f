<script setup lang="ts" generic="Value extends string | number">
import { NSelect } from 'naive-ui';

defineProps<{ label: string; choices: { value: Value; label: string }[]; width?: number }>();
const chosen = defineModel<Value>();
</script>

<template>
  <NSelect
    :value="chosen ?? null"
    size="small"
    :options="choices"
    :aria-label="label"
    :title="label"
    :consistent-menu-width="false"
    :style="width ? { width: `${width}px`, flex: 'none' } : { minWidth: 0 }"
    @update:value="chosen = $event ?? undefined"
  />
</template>
