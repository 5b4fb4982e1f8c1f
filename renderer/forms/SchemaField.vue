<script setup lang="ts">
import { NCheckbox, NCheckboxGroup, NInput, NSwitch } from 'naive-ui';
import { computed, inject } from 'vue';
import type { FieldPath } from '../../core/data/errors';
import type { FormSchema } from '../../core/data/form';
import { readsStations } from '../inputs';
import { useDesk } from '../stores/desk';
import ChoiceSelect from '../widgets/ChoiceSelect.vue';
import FormRow from '../widgets/FormRow.vue';
import NumberInput from '../widgets/NumberInput.vue';
import FileField from './FileField.vue';
import ListField from './ListField.vue';
import NumbersField from './NumbersField.vue';
import ObjectFields from './ObjectFields.vue';
import PointsField from './PointsField.vue';
import { blankOf, choicesOf, FAILURE, labelled, widgetOf, within } from './schema';
import SurveyPresets from './SurveyPresets.vue';
import UnionField from './UnionField.vue';
import WaveletGuess from './WaveletGuess.vue';

/** `bare` leaves the label to whatever holds the field. */
const props = defineProps<{
  schema: FormSchema;
  label: string;
  path: FieldPath;
  required?: boolean;
  bare?: boolean;
}>();
const value = defineModel<unknown>();
const failure = inject(FAILURE);

const widget = computed(() => widgetOf(props.schema));
const shown = computed(() => value.value ?? props.schema.default);
const grouped = computed(() => ['object', 'union', 'list'].includes(widget.value));
const optional = computed(() => !props.required && props.schema.default === undefined);
/** A group that may be left out has a switch. */
const switched = computed(() => optional.value && (widget.value === 'object' || widget.value === 'union'));
const wide = computed(
  () =>
    grouped.value ||
    ['file', 'ticks', 'points', 'json'].includes(widget.value) ||
    (props.schema.series && !!Object(shown.value).count),
);
const choices = computed(() => labelled(props.schema, choicesOf(props.schema.items ?? props.schema) ?? []));
const error = computed(() => {
  const deeper = (failure?.value?.field.length ?? 0) > props.path.length;
  return within(failure?.value, props.path) && !(deeper && grouped.value)
    ? failure?.value?.message
    : undefined;
});

function firstValue(): unknown {
  const { draft } = useDesk();
  const surveyed = props.schema.presets === 'surface' && draft && readsStations(draft);
  return surveyed ? { from: 'stations' } : (blankOf(props.schema) ?? {});
}

function setJson(text: string): void {
  try {
    value.value = text.trim() ? JSON.parse(text) : undefined;
  } catch {
    value.value = text;
  }
}
</script>

<template>
  <FormRow
    :label="label"
    :help="schema.description"
    :error="bare ? undefined : error"
    :wide="wide || bare"
    :class="{ bare, grouped }"
  >
    <template #beside>
      <NSwitch
        v-if="switched"
        size="small"
        :aria-label="label"
        :value="value !== undefined"
        @update:value="value = $event ? firstValue() : undefined"
      />
      <SurveyPresets v-if="schema.presets === 'survey'" v-model="value" />
      <WaveletGuess v-if="schema.presets === 'wavelet'" v-model="value" />
    </template>
    <template v-if="!switched || value !== undefined" #default>
      <FileField v-if="widget === 'file'" v-model="value" v-bind="{ schema, label, path, optional }" />
      <NumberInput
        v-else-if="widget === 'number'"
        v-model="value"
        :label="label"
        :unit="schema.unit"
        :invalid="!!error"
        :placeholder="String(schema.default ?? schema.unset ?? (optional ? 'auto' : ''))"
      />
      <NSwitch
        v-else-if="widget === 'switch'"
        size="small"
        class="switch"
        :aria-label="label"
        :value="!!shown"
        @update:value="value = $event"
      />
      <ChoiceSelect
        v-else-if="widget === 'choice'"
        :label="label"
        :choices="choices"
        :clearable="optional"
        :placeholder="optional ? 'auto' : 'Choose'"
        :model-value="shown as string"
        @update:model-value="value = $event"
      />
      <NInput
        v-else-if="widget === 'text'"
        size="small"
        placeholder=""
        :input-props="{ 'aria-label': label }"
        :value="String(shown ?? '')"
        @update:value="value = $event || undefined"
      />
      <NumbersField v-else-if="widget === 'numbers'" v-model="value" v-bind="{ schema, label }" />
      <NCheckboxGroup
        v-else-if="widget === 'ticks'"
        class="column"
        :value="[shown ?? []].flat() as string[]"
        @update:value="value = $event"
      >
        <NCheckbox
          v-for="choice in choices"
          :key="choice.value"
          size="small"
          :title="String(choice.value)"
          v-bind="choice"
        />
      </NCheckboxGroup>
      <PointsField v-else-if="widget === 'points'" v-model="value" v-bind="{ schema, label, path }" />
      <ListField v-else-if="widget === 'list'" v-model="value" v-bind="{ schema, label, path }" />
      <ObjectFields
        v-else-if="widget === 'object'"
        v-model="value"
        v-bind="{ schema, path }"
        :class="{ inner: !bare }"
      />
      <UnionField
        v-else-if="widget === 'union'"
        v-model="value"
        v-bind="{ schema, label, path }"
        :class="{ inner: !bare }"
      />
      <NInput
        v-else
        size="small"
        placeholder="JSON"
        :input-props="{ 'aria-label': label }"
        :default-value="JSON.stringify(shown)"
        @change="setJson"
      />
    </template>
  </FormRow>
</template>

<style scoped>
.bare > :deep(.row:first-child) {
  display: none;
}
.inner {
  padding-left: 9px;
  border-left: 2px solid var(--rule);
}
.switch {
  align-self: flex-start;
}
.column {
  gap: 2px;
}
</style>
