<script setup lang="ts">
import { computed } from 'vue';
import { clamp, coordinate } from '../../core/data/grid';
import { formatNumber } from '../../core/data/quantities';
import type { ScenePanel } from '../../core/figure/scene-panel';
import { DEFAULT_VIEW } from '../../core/figure/scene-panel';
import FigureCanvas from './FigureCanvas.vue';
import PageControls from './PageControls.vue';
import { useExport } from './use-export';
import { useState } from './use-state';

const DEGREES_PER_PIXEL = 0.4;

const props = defineProps<{ scene: ScenePanel & { title: string }; state: Record<string, unknown> }>();
const view = useState(props.state, 'view', DEFAULT_VIEW);
const frame = useState(props.state, 'frame', props.scene.featured ?? props.scene.along.count - 1);
const figure = computed(() => ({
  columns: 1,
  panels: [{ ...props.scene, ...view.value, frame: frame.value }],
}));
useExport(() => ({ name: props.scene.title, figures: { Scene: figure.value }, data: {} }));

function rotate({ buttons, movementX, movementY }: PointerEvent): void {
  if (!buttons) return;
  const { azimuth, elevation } = view.value;
  view.value = {
    azimuth: azimuth + DEGREES_PER_PIXEL * movementX,
    elevation: clamp(elevation + DEGREES_PER_PIXEL * movementY, -90, 90),
  };
}
</script>

<template>
  <PageControls
    v-if="scene.along.count > 1"
    v-model="frame"
    :count="scene.along.count"
    :text="`${scene.along.label} ${formatNumber(coordinate(scene.along, frame))} ${scene.along.unit}`"
  />
  <FigureCanvas :figure="figure" style="cursor: grab" @pointermove="rotate" @dblclick="view = DEFAULT_VIEW" />
  <p class="muted small">Drag to rotate, double-click to reset.</p>
</template>

<style scoped>
p {
  padding: 2px 12px;
}
</style>
