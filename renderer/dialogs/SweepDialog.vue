<script setup lang="ts">
import { NInput } from 'naive-ui';
import { computed, ref } from 'vue';
import type { MethodInfo } from '../../core/api/engine';
import type { Job } from '../../core/api/project';
import type { FieldPath } from '../../core/data/errors';
import { counted } from '../../core/data/quantities';
import { showJob } from '../actions';
import { engine } from '../engine';
import { numbersIn, numericFields } from '../forms/schema';
import ChoiceSelect from '../widgets/ChoiceSelect.vue';
import DialogFrame from '../widgets/DialogFrame.vue';
import FormRow from '../widgets/FormRow.vue';

const props = defineProps<{ method: MethodInfo; job: Job }>();
const emit = defineEmits<{ done: [] }>();
const fields = numericFields(props.method.schema, props.job);
const index = ref(0);
const typed = ref('');
const values = computed(() => numbersIn(typed.value));
const stray = computed(() => values.value.find((value) => typeof value === 'string'));

function withValue(target: unknown, [key, ...rest]: FieldPath, value: unknown): unknown {
  if (key === undefined) return value;
  const inner = withValue(Object(target)[key], rest, value);
  return Array.isArray(target) ? target.with(Number(key), inner) : { ...Object(target), [key]: inner };
}

async function queue(): Promise<void> {
  const { path, title, unit = '' } = fields[index.value];
  const ids = [];
  for (const value of values.value)
    ids.push(
      await engine.runJob(withValue(props.job, path, value) as Job, `${title} ${value} ${unit}`.trim()),
    );
  showJob(ids[0]);
  emit('done');
}
</script>

<template>
  <DialogFrame
    title="Sweep a parameter"
    :action="`Queue ${counted(values.length, 'job')}`"
    :disabled="!values.length || !!stray || !fields.length"
    @act="queue"
    @close="emit('done')"
  >
    <FormRow label="Parameter" wide
      ><ChoiceSelect
        v-model="index"
        label="Parameter"
        :choices="fields.map(({ title }, value) => ({ value, label: title }))"
    /></FormRow>
    <FormRow
      label="Values"
      wide
      :error="stray === undefined ? undefined : `${stray} is not a number. Part the values with commas.`"
    >
      <NInput
        v-model:value="typed"
        data-first
        placeholder="10, 15, 20"
        :input-props="{ 'aria-label': 'Values' }"
      >
        <template #suffix
          ><span class="muted small">{{ fields[index]?.unit }}</span></template
        >
      </NInput>
    </FormRow>
    <p class="muted small">
      One job runs for each value. Ctrl-click their results in the tree to compare them.
    </p>
  </DialogFrame>
</template>
