<script setup lang="ts">
import { Layers as LayersIcon } from '@lucide/vue';
import { NCheckbox, NPopover } from 'naive-ui';
import { computed } from 'vue';
import type { SectionItem } from '../../core/api/items';
import { inputsOf } from '../inputs';
import ChoiceSelect from '../widgets/ChoiceSelect.vue';
import FormRow from '../widgets/FormRow.vue';
import IconButton from '../widgets/IconButton.vue';
import type { Layers } from './use-overlays';

const props = defineProps<{ section: SectionItem }>();
const layers = defineModel<Layers>({ required: true });
const own = computed(() => [...new Set(props.section.overlays?.map(({ label }) => label))]);
const borrowed = computed(() =>
  props.section.grid.z.unit === 'm'
    ? [
        { key: 'velocity' as const, label: 'Velocity', inputs: inputsOf('grid') },
        { key: 'stations' as const, label: 'Stations', inputs: inputsOf('shots') },
      ]
    : [],
);
const change = (changes: Layers): Layers => (layers.value = { ...layers.value, ...changes });
const others = (label: string): string[] => layers.value.hidden?.filter((one) => one !== label) ?? [];
</script>

<template>
  <NPopover trigger="click" placement="bottom" :width="290" :show-arrow="false">
    <template #trigger><IconButton :icon="LayersIcon" label="Overlays" labelled /></template>
    <div class="stack">
      <NCheckbox
        v-for="label in own"
        :key="label"
        size="small"
        :label="label"
        :checked="!layers.hidden?.includes(label)"
        @update:checked="change({ hidden: $event ? others(label) : [...others(label), label] })"
      />
      <NCheckbox
        size="small"
        label="Contours"
        :checked="!!layers.contours"
        @update:checked="change({ contours: $event })"
      />
      <FormRow v-for="{ key, label, inputs } in borrowed" :key="key" :label="label">
        <ChoiceSelect
          clearable
          placeholder="None"
          :to="false"
          :label="label"
          :choices="inputs.map((input) => ({ value: String(input.spec.file), label: input.label }))"
          :model-value="layers[key] && String(layers[key].spec.file)"
          @update:model-value="change({ [key]: inputs.find((input) => String(input.spec.file) === $event) })"
        />
      </FormRow>
    </div>
  </NPopover>
</template>
