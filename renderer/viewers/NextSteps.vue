<script setup lang="ts">
/** Buttons that begin another job from this one's results. */
import { ArrowRight } from '@lucide/vue';
import { NButton } from 'naive-ui';
import { computed } from 'vue';
import type { JobState } from '../../core/api/project';
import { editWithWavelet, runJob } from '../actions';
import type { HandOff } from '../hand-offs';
import { handOffsOf } from '../hand-offs';
import { useSession } from '../stores/session';
import ActionMenu from '../widgets/ActionMenu.vue';
import IconButton from '../widgets/IconButton.vue';

const props = defineProps<{ job: JobState }>();
const session = useSession();
const handOffs = computed(() => handOffsOf(props.job));
/** Only a job that itself used the shots and a wavelet can be followed without a look at the form. */
const migration = computed(
  () =>
    ['shots', 'wavelet'].every((key) => props.job.job[key]) &&
    handOffs.value.find(({ what }) => what === 'velocity')?.jobFor('rtm'),
);

function actionsOf({ methods, jobFor }: HandOff): Record<string, () => unknown> {
  return Object.fromEntries(
    methods.map((id) => [session.method(id)?.title ?? id, () => editWithWavelet(jobFor(id))]),
  );
}
</script>

<template>
  <ActionMenu v-for="handOff in handOffs" :key="handOff.what" :actions="actionsOf(handOff)">
    <IconButton :icon="ArrowRight" :label="`Use the ${handOff.what} in`" labelled />
  </ActionMenu>
  <NButton v-if="migration" size="small" type="primary" secondary @click="runJob(migration)"
    >Migrate with the result</NButton
  >
</template>
