<script setup lang="ts">
import { Pencil } from '@lucide/vue';
import { NInput } from 'naive-ui';
import { computed, onUnmounted } from 'vue';
import type { FieldPath } from '../../core/data/errors';
import type { FormSchema } from '../../core/data/form';
import { useDesk } from '../stores/desk';
import { usePlan } from '../stores/plan';
import IconButton from '../widgets/IconButton.vue';
import { useTyped } from '../widgets/use-typed';
import { numbersIn } from './schema';

const props = defineProps<{ schema: FormSchema; label: string; path: FieldPath }>();
const value = defineModel<unknown>();
const [plan, desk] = [usePlan(), useDesk()];
const active = computed(() => plan.drawing?.key === props.path.join('.'));
const rows = computed(() => (Array.isArray(value.value) ? (value.value as number[][]) : []));

const text = useTyped(
  value,
  (typed) =>
    typed.trim()
      ? typed
          .split('\n')
          .map(numbersIn)
          .filter((row) => row.length)
      : undefined,
  () => rows.value.map((row) => [row].flat().join(' ')).join('\n'),
);

function toggleDrawing(): void {
  const { draw } = props.schema;
  const down = draw === 'ground' ? -1 : 1;
  const drawing = {
    key: props.path.join('.'),
    title: props.label,
    closed: draw === 'polygon',
    points: () => rows.value.map(([x, z]) => ({ x, z: down * z })),
    set(points: { x: number; z: number }[]) {
      const ordered = draw === 'polygon' ? points : points.toSorted((a, b) => a.x - b.x);
      value.value = ordered.map(({ x, z }) => [x, down * z + 0]);
    },
  };
  plan.drawing = active.value ? undefined : drawing;
  desk.open({ kind: 'sketch', title: 'Job preview' });
}
onUnmounted(() => active.value && (plan.drawing = undefined));
</script>

<template>
  <NInput
    v-model:value="text"
    type="textarea"
    size="small"
    class="figures"
    :autosize="{ minRows: 2, maxRows: 5 }"
    :placeholder="
      schema.draw
        ? `x and ${schema.draw === 'ground' ? 'elevation' : 'depth'} (m), a point a line`
        : 'One row a line'
    "
    :input-props="{ 'aria-label': label }"
  />
  <IconButton
    v-if="schema.draw"
    class="draw"
    :icon="Pencil"
    label="Draw on the model"
    labelled
    :pressed="active"
    @click="toggleDrawing"
  />
</template>

<style scoped>
.draw {
  align-self: flex-start;
}
</style>
