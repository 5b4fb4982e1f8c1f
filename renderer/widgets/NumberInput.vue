<script setup lang="ts">
import { NInput } from 'naive-ui';
import { numberText } from './number-text';
import { useTyped } from './use-typed';

defineProps<{ label: string; unit?: string; placeholder?: string; invalid?: boolean }>();
/** Text that is no number is passed on as it is, so that the job's own check can say so. */
const value = defineModel<unknown>();

function parsed(typed: string): unknown {
  const number = Number(typed.replace('−', '-'));
  return typed.trim() === '' ? undefined : Number.isFinite(number) ? number : typed;
}

const text = useTyped(value, parsed, numberText);
</script>

<template>
  <NInput
    v-model:value="text"
    size="small"
    class="figures"
    :placeholder="placeholder ?? ''"
    :status="invalid ? 'error' : undefined"
    :input-props="{ 'aria-label': label, inputmode: 'decimal' }"
  >
    <template v-if="unit" #suffix
      ><span class="muted small">{{ unit }}</span></template
    >
  </NInput>
</template>
