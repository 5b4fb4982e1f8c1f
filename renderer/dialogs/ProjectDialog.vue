<script setup lang="ts">
import { FolderOpen } from '@lucide/vue';
import { NInput } from 'naive-ui';
import { ref } from 'vue';
import { choosePaths } from '../paths';
import { useSession } from '../stores/session';
import DialogFrame from '../widgets/DialogFrame.vue';
import FormRow from '../widgets/FormRow.vue';
import IconButton from '../widgets/IconButton.vue';

const emit = defineEmits<{ done: [answer?: { name: string; parent: string }] }>();
const name = ref('');
const parent = ref(useSession().welcome?.projectsFolder ?? '');
const create = (): void => emit('done', { name: name.value.trim() || 'Untitled', parent: parent.value });

async function browse(): Promise<void> {
  [parent.value = parent.value] = await choosePaths({ mode: 'folder', title: 'Where the project goes' });
}
</script>

<template>
  <DialogFrame title="New project" action="Create" :disabled="!parent" @act="create" @close="emit('done')">
    <FormRow label="Name" wide
      ><NInput
        v-model:value="name"
        data-first
        placeholder="Untitled"
        :input-props="{ 'aria-label': 'Name' }"
        @keydown.enter="create"
    /></FormRow>
    <FormRow label="In the folder" wide>
      <div class="row">
        <NInput v-model:value="parent" placeholder="" :input-props="{ 'aria-label': 'In the folder' }" />
        <IconButton :icon="FolderOpen" label="Choose a folder" @click="browse" />
      </div>
    </FormRow>
    <p class="muted small">
      A project holds your jobs, results and views. Your data files stay where they are.
    </p>
  </DialogFrame>
</template>
