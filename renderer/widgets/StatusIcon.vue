<script setup lang="ts">
import { CircleCheck, CirclePause, CircleX, Clock, LoaderCircle } from '@lucide/vue';
import type { JobStatus } from '../../core/api/project';

defineProps<{ status: JobStatus }>();

const LOOKS = {
  queued: { icon: Clock, colour: 'muted' },
  running: { icon: LoaderCircle, colour: 'accent' },
  done: { icon: CircleCheck, colour: 'good' },
  failed: { icon: CircleX, colour: 'bad' },
  stopped: { icon: CirclePause, colour: 'caution' },
};
</script>

<template>
  <component :is="LOOKS[status].icon" :size="14" :style="{ color: `var(--${LOOKS[status].colour})` }" />
</template>
