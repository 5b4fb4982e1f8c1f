<script setup lang="ts">
import { runExample } from '../actions';
import ExampleList from '../shell/ExampleList.vue';
import DialogFrame from '../widgets/DialogFrame.vue';

const emit = defineEmits<{ done: [] }>();

function choose(example: Parameters<typeof runExample>[0]): Promise<void> {
  emit('done');
  return runExample(example);
}
</script>

<template>
  <DialogFrame title="Run an example" :width="1000" @close="emit('done')"
    ><ExampleList @choose="choose"
  /></DialogFrame>
</template>
