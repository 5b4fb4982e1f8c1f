<script setup lang="ts">
import { Eraser, Save, Square, Undo2, WandSparkles } from '@lucide/vue';
import { computed, onUnmounted, ref } from 'vue';
import type { PickedTimes } from '../../core/api/import';
import type { ItemRef } from '../../core/api/project';
import { InputError } from '../../core/data/errors';
import { counted, formatNumber } from '../../core/data/quantities';
import { engine } from '../engine';
import { pickInputs } from '../inputs';
import { showNotice } from '../notices';
import { choosePaths } from '../paths';
import ChoiceSelect from '../widgets/ChoiceSelect.vue';
import IconButton from '../widgets/IconButton.vue';
import type { PickEditor } from './use-picks';

const MOST_NAMED = 5;

const props = defineProps<{ item: ItemRef; picks: PickEditor }>();
const { times, erasing, page, shotCount, undoable, change, undo } = props.picks;
const countOf = (list: (number | null)[]): number => list.filter((time) => time !== null).length;
const tally = computed(
  () =>
    `${countOf(times.value[page.value] ?? [])} here, ${countOf(Object.values(times.value).flat())} in all`,
);
const tables = computed(pickInputs);
const choices = computed(() =>
  tables.value.map(({ label, group }, value) => ({ value, label: `${label} (${group})` })),
);

/** While all shots are being picked: the one in hand. */
const picking = ref<number>();
const hint = computed(() => {
  if (picking.value !== undefined) return `Picking shot ${picking.value + 1} of ${shotCount.value}`;
  return erasing.value ? 'Drag a box to erase.' : 'Click to pick, right-click to remove.';
});
let stopped = false;
const stop = (): void => void (stopped = true);
onUnmounted(stop);

async function pickShown(): Promise<void> {
  const shot = page.value;
  change({ [shot]: await engine.pickAutomatically(props.item, shot) });
}

/** What is picked before a stop or a fault is kept, as one step to undo. */
async function pickAll(): Promise<void> {
  const found: PickedTimes = {};
  stopped = false;
  try {
    for (picking.value = 0; picking.value < shotCount.value && !stopped; picking.value++)
      found[picking.value] = await engine.pickAutomatically(props.item, picking.value);
  } finally {
    picking.value = undefined;
    if (found[0]) change(found);
  }
}

async function load(index = 0): Promise<void> {
  const { kind, spec } = tables.value[index];
  const { times: loaded, strays } = await engine.loadPicks(props.item, { kind, spec });
  change(loaded);
  if (!strays.length) return;
  const named = strays.slice(0, MOST_NAMED).map((pair) => pair.map((x) => formatNumber(x, 7)).join(' to '));
  throw new InputError(
    `Left out, for want of a trace at the same stations: ${counted(strays.length, 'pick')}, from source to receiver at ` +
      `x = ${named.join(', ')} m${strays.length > MOST_NAMED ? ' and more' : ''}. Check that the picks belong to these shots.`,
  );
}

async function save(): Promise<void> {
  const [path] = await choosePaths({ mode: 'save', title: 'Save picks', name: 'picks.sgt' });
  if (path)
    showNotice(
      `Saved ${(await engine.savePicks(path, props.item, times.value)).name}, and listed it under Data.`,
    );
}
</script>

<template>
  <div class="bar" role="toolbar" aria-label="Picking">
    <IconButton :icon="WandSparkles" label="Pick this shot" labelled @click="pickShown" />
    <IconButton
      v-if="picking === undefined"
      :icon="WandSparkles"
      label="Pick all"
      labelled
      @click="pickAll"
    />
    <IconButton v-else :icon="Square" label="Stop picking" labelled @click="stop" />
    <ChoiceSelect
      v-if="choices.length"
      label="Load picks"
      placeholder="Load picks"
      :width="110"
      :choices="choices"
      :model-value="undefined"
      @update:model-value="load"
    />
    <span class="divider" />
    <IconButton :icon="Eraser" label="Erase picks in a box" :pressed="erasing" @click="erasing = !erasing" />
    <IconButton :icon="Undo2" label="Undo" :disabled="!undoable" @click="undo" />
    <span class="grow muted small clipped">{{ hint }}</span>
    <span class="figures small tally" role="status" aria-label="Pick count">{{ tally }}</span>
    <IconButton :icon="Save" label="Save picks" labelled @click="save" />
  </div>
</template>

<style scoped>
.tally {
  white-space: nowrap;
}
</style>
