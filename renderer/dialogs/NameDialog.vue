<script setup lang="ts">
import { NInput } from 'naive-ui';
import { ref } from 'vue';
import DialogFrame from '../widgets/DialogFrame.vue';

const props = defineProps<{ name: string }>();
const emit = defineEmits<{ done: [name?: string] }>();
const typed = ref(props.name);
</script>

<template>
  <DialogFrame
    title="Rename"
    action="Rename"
    :disabled="!typed.trim()"
    @act="emit('done', typed.trim())"
    @close="emit('done')"
  >
    <NInput
      v-model:value="typed"
      data-first
      placeholder=""
      :input-props="{ 'aria-label': 'Name' }"
      @keydown.enter="emit('done', typed.trim())"
    />
  </DialogFrame>
</template>
