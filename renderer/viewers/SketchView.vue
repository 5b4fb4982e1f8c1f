<script setup lang="ts">
/** The job being edited, before it runs. Points are drawn here too. */
import { NButton } from 'naive-ui';
import { computed } from 'vue';
import type { Point } from '../../core/data/grid';
import { coordinate, nearestIndex } from '../../core/data/grid';
import type { Overlay } from '../../core/data/outputs';
import type { Figure } from '../../core/figure/figure';
import { useDesk } from '../stores/desk';
import { usePlan } from '../stores/plan';
import EmptyState from '../widgets/EmptyState.vue';
import FigureCanvas from './FigureCanvas.vue';
import { panelsOf } from './panels';
import type { Plot } from './pointer';
import SectionCanvas from './SectionCanvas.vue';
import { useDraftModel } from './use-draft-model';
import { useExport } from './use-export';

const [plan, desk] = [usePlan(), useDesk()];
const model = useDraftModel();
const panels = computed(() => panelsOf(plan.sketch.length || !model.value ? plan.sketch : [model.value]));

const drawn = computed((): Overlay[] => {
  const points = plan.drawing?.points() ?? [];
  const line = plan.drawing?.closed ? [...points, ...points.slice(0, 1)] : points;
  return [
    { kind: 'lines', label: 'Drawing', lines: [line], colour: '#ff3b30' },
    { kind: 'points', label: 'Corners', marker: 'dot', points },
  ];
});
const main = computed((): Figure => {
  const sections = panels.value.flatMap((panel) =>
    panel.kind === 'section' ? [{ ...panel, overlays: [...(panel.overlays ?? []), ...drawn.value] }] : [],
  );
  return { columns: Math.min(2, sections.length), panels: sections };
});
const rest = computed((): Figure => {
  const others = panels.value.filter(({ kind }) => kind !== 'section');
  return { columns: Math.min(3, others.length), panels: others };
});
useExport(() =>
  panels.value.length
    ? { name: 'preview', figures: { Preview: { columns: 1, panels: panels.value } }, data: {} }
    : undefined,
);

function addPoint({ x, z }: Point, { panel: { grid } }: Plot, { button }: PointerEvent): void {
  const points = plan.drawing?.points() ?? [];
  const onNode = (axis: 'x' | 'z', value: number): number =>
    Number(coordinate(grid[axis], nearestIndex(grid[axis], value)).toPrecision(10));
  const point = { x: onNode('x', x), z: onNode('z', z) };
  const remoteness = points.map((one) => Math.hypot(one.x - x, one.z - z));
  if (button) plan.drawing?.set(points.toSpliced(remoteness.indexOf(Math.min(...remoteness)), 1));
  else plan.drawing?.set([...points.filter((one) => plan.drawing?.closed || one.x !== point.x), point]);
}
</script>

<template>
  <div v-if="plan.drawing" class="bar">
    <span class="grow clipped"
      >{{ plan.drawing.title }}: click to add a point, right-click to remove one.</span
    >
    <NButton size="small" @click="plan.drawing.set([])">Clear</NButton>
    <NButton size="small" type="primary" @click="plan.drawing = undefined">Done</NButton>
  </div>
  <SectionCanvas
    v-if="main.panels.length"
    class="main"
    :figure="main"
    hint="This follows the form. Nothing is written until you run the job."
    fixed
    @pick="addPoint"
  />
  <FigureCanvas v-if="rest.panels.length" :figure="rest" />
  <EmptyState v-if="!panels.length" title="No preview yet">
    {{
      !desk.draft
        ? 'Start a job to see its inputs here.'
        : plan.summary
          ? 'This method has no preview. Run it to see its results.'
          : 'Fill in the form on the right.'
    }}
  </EmptyState>
</template>

<style scoped>
.main {
  flex: 2;
}
</style>
