<script setup lang="ts">
import { Maximize, Ratio, SlidersHorizontal } from '@lucide/vue';
import { NPopover, NSlider } from 'naive-ui';
import { computed } from 'vue';
import type { Role } from '../../core/data/outputs';
import type { ColourMapName } from '../../core/figure/colour-maps';
import { COLOUR_MAPS } from '../../core/figure/colour-maps';
import { defaultDisplay } from '../../core/figure/display';
import ChoiceSelect from '../widgets/ChoiceSelect.vue';
import FormRow from '../widgets/FormRow.vue';
import IconButton from '../widgets/IconButton.vue';
import type { Look } from './panels';

const COLOURS = Object.entries(COLOUR_MAPS).map(([value, { title }]) => ({
  value: value as ColourMapName,
  label: title,
}));
const MODES = [
  { value: 'density' as const, label: 'Density' },
  { value: 'wiggle' as const, label: 'Wiggle' },
  { value: 'area' as const, label: 'Variable area' },
];

const props = defineProps<{ role: Role; sameUnits: boolean; zoomed: boolean }>();
const emit = defineEmits<{ fit: [] }>();
const look = defineModel<Look>({ required: true });
const shown = computed(() => ({ ...defaultDisplay(props.role), agc: 0, ...look.value }));
const change = (changes: Look): Look => (look.value = { ...look.value, ...changes });
</script>

<template>
  <ChoiceSelect
    v-if="role !== 'model'"
    label="Drawn as"
    :width="92"
    :choices="MODES"
    :model-value="shown.mode"
    @update:model-value="change({ mode: $event })"
  />
  <ChoiceSelect
    label="Colours"
    :width="90"
    :choices="COLOURS"
    :disabled="shown.mode !== 'density'"
    :model-value="shown.colours"
    @update:model-value="change({ colours: $event })"
  />
  <NPopover trigger="click" placement="bottom" :width="330" :show-arrow="false">
    <template #trigger><IconButton :icon="SlidersHorizontal" label="Amplitude" labelled /></template>
    <div class="stack figures">
      <FormRow :label="`Clip ${shown.clip}%`" help="The percentile at which the colours saturate.">
        <NSlider
          :value="shown.clip"
          :min="80"
          :max="100"
          :step="0.1"
          :tooltip="false"
          @update:value="change({ clip: $event })"
        />
      </FormRow>
      <template v-if="role !== 'model'">
        <FormRow :label="`Gain ${shown.gain} dB`">
          <NSlider
            :value="shown.gain"
            :min="-24"
            :max="48"
            :tooltip="false"
            @update:value="change({ gain: $event })"
          />
        </FormRow>
        <FormRow
          :label="shown.agc ? `AGC ${Math.round(100 * shown.agc)}% of trace` : 'AGC off'"
          help="The window of automatic gain control."
        >
          <NSlider
            :value="shown.agc"
            :max="0.5"
            :step="0.02"
            :tooltip="false"
            @update:value="change({ agc: $event })"
          />
        </FormRow>
      </template>
    </div>
  </NPopover>
  <IconButton
    v-if="sameUnits"
    :icon="Ratio"
    label="True aspect"
    :pressed="shown.trueAspect"
    @click="change({ trueAspect: !shown.trueAspect })"
  />
  <IconButton :icon="Maximize" label="See all" :disabled="!zoomed" @click="emit('fit')" />
</template>
