<script setup lang="ts">
import { NInput } from 'naive-ui';
import { ref } from 'vue';
import { useSession } from '../stores/session';
import ChoiceSelect from '../widgets/ChoiceSelect.vue';
import DialogFrame from '../widgets/DialogFrame.vue';
import FormRow from '../widgets/FormRow.vue';
import NumberInput from '../widgets/NumberInput.vue';
import SegmentedChoice from '../widgets/SegmentedChoice.vue';

const BACKENDS = [
  { value: 'native' as const, label: 'Native' },
  { value: 'wasm' as const, label: 'WebAssembly' },
];

const SLURM_FIELDS = { partition: 'Partition', account: 'Account', time: 'Time per task' };

const emit = defineEmits<{ done: [] }>();
const session = useSession();
const { theme, backend, workers, memory } = session.settings;
const draft = ref({
  theme,
  backend,
  workers: workers as unknown,
  gigabytes: (memory && memory / 1e9) as unknown,
});
const place = ref<'local' | 'slurm'>(session.settings.slurm ? 'slurm' : 'local');
const cluster = ref({ ...session.settings.slurm });
const wrong = (value: unknown, whole = false): string | undefined =>
  value === undefined || (Number(value) > 0 && (!whole || Number.isInteger(value)))
    ? undefined
    : `Give a ${whole ? 'whole ' : ''}number above 0, or leave it empty.`;

async function save(): Promise<void> {
  const { gigabytes, workers, ...rest } = draft.value;
  await session.changeSettings({
    ...rest,
    slurm: place.value === 'slurm' ? cluster.value : null,
    backend: rest.backend ?? null,
    workers: Number(workers) || null,
    memory: 1e9 * Number(gigabytes) || null,
  });
  emit('done');
}
</script>

<template>
  <DialogFrame
    title="Settings"
    action="Save"
    :disabled="!!(wrong(draft.workers, true) ?? wrong(draft.gigabytes))"
    @act="save"
    @close="emit('done')"
  >
    <FormRow label="Theme"
      ><SegmentedChoice
        v-model="draft.theme"
        label="Theme"
        :choices="{ system: 'System', light: 'Light', dark: 'Dark' }"
    /></FormRow>
    <FormRow
      label="Run shots on"
      help="Slurm needs the project, and Echolith itself, on a file system that the nodes share."
    >
      <SegmentedChoice
        v-model="place"
        label="Run shots on"
        :choices="{ local: 'This machine', slurm: 'Slurm' }"
      />
    </FormRow>
    <FormRow v-for="(label, key) in place === 'slurm' ? SLURM_FIELDS : undefined" :key="key" :label="label">
      <NInput
        v-model:value="cluster[key]"
        size="small"
        placeholder="the cluster's default"
        :input-props="{ 'aria-label': label }"
      />
    </FormRow>
    <FormRow
      v-if="place === 'local'"
      label="Workers"
      help="Shots that run at once."
      :error="wrong(draft.workers, true)"
      ><NumberInput v-model="draft.workers" label="Workers" placeholder="all cores"
    /></FormRow>
    <FormRow :label="place === 'slurm' ? 'Memory per task' : 'Memory budget'" :error="wrong(draft.gigabytes)"
      ><NumberInput
        v-model="draft.gigabytes"
        label="Memory budget"
        unit="GB"
        placeholder="60% of this machine's"
    /></FormRow>
    <FormRow label="Back end" help="Native kernels are several times faster."
      ><ChoiceSelect
        v-model="draft.backend"
        label="Back end"
        :choices="BACKENDS"
        clearable
        placeholder="the fastest that works"
    /></FormRow>
  </DialogFrame>
</template>
