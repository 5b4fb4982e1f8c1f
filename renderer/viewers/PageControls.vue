<script setup lang="ts">
import { ChevronLeft, ChevronRight, Pause, Play } from '@lucide/vue';
import { NSlider } from 'naive-ui';
import { onUnmounted, ref, watchEffect } from 'vue';
import IconButton from '../widgets/IconButton.vue';

const FRAME_MILLISECONDS = 90;

const props = defineProps<{ count: number; text: string }>();
const page = defineModel<number>({ required: true });
const playing = ref(false);
const step = (by: number): number => (page.value = (page.value + by + props.count) % props.count);

watchEffect((onCleanup) => {
  const timer = playing.value ? window.setInterval(() => step(1), FRAME_MILLISECONDS) : undefined;
  onCleanup(() => clearInterval(timer));
});

function onKey({ key, target }: KeyboardEvent): void {
  if ((target as HTMLElement).closest('input, textarea, [role=slider], [role=dialog]')) return;
  if (key === 'ArrowLeft' || key === 'ArrowRight') step(key === 'ArrowLeft' ? -1 : 1);
}
window.addEventListener('keydown', onKey);
onUnmounted(() => window.removeEventListener('keydown', onKey));
</script>

<template>
  <div class="bar">
    <IconButton
      :icon="playing ? Pause : Play"
      :label="playing ? 'Pause' : 'Play'"
      @click="playing = !playing"
    />
    <IconButton :icon="ChevronLeft" label="Previous" keys="←" @click="step(-1)" />
    <NSlider v-model:value="page" class="grow" :max="count - 1" :tooltip="false" />
    <IconButton :icon="ChevronRight" label="Next" keys="→" @click="step(1)" />
    <span class="figures clipped where">{{ text }}</span>
    <slot />
  </div>
</template>

<style scoped>
.where {
  width: 205px;
}
</style>
