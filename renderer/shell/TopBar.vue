<script setup lang="ts">
import {
  BookOpen,
  ChevronDown,
  Download,
  Import,
  Keyboard,
  Moon,
  PanelBottom,
  PanelRight,
  Plus,
  Settings,
  Shapes,
  Sun,
} from '@lucide/vue';
import { NButton } from 'naive-ui';
import { computed } from 'vue';
import type { CommandId } from '../../core/api/desktop';
import { COMMANDS } from '../../core/api/desktop';
import { runCommand, startJob } from '../commands';
import logo from '../logo.svg';
import { useDesk } from '../stores/desk';
import { useSession } from '../stores/session';
import { isDark } from '../theme';
import ActionMenu from '../widgets/ActionMenu.vue';
import IconButton from '../widgets/IconButton.vue';

const [session, desk] = [useSession(), useDesk()];
const projectMenu = Object.fromEntries(
  (['newProject', 'openProject', 'closeProject'] as const).map((id) => [
    COMMANDS[id].label,
    () => runCommand(id),
  ]),
);
const name = computed(() => session.project?.name);

function command(
  id: CommandId,
  label: string = COMMANDS[id].label,
): { label: string; keys: string; onClick(): Promise<void> } {
  return { label: label.replace('…', ''), keys: COMMANDS[id].keys, onClick: () => runCommand(id) };
}
</script>

<template>
  <header class="bar panel">
    <img :src="logo" alt="" width="22" height="22" />
    <b v-if="!name">Echolith</b>
    <template v-else>
      <ActionMenu :actions="projectMenu">
        <NButton
          size="small"
          quaternary
          icon-placement="right"
          aria-label="Project"
          :title="session.project?.folder"
        >
          <b class="clipped name">{{ name }}</b>
          <template #icon><ChevronDown :size="14" /></template>
        </NButton>
      </ActionMenu>
      <span class="divider" />
      <IconButton :icon="Import" labelled v-bind="command('importData', 'Import')" />
      <IconButton :icon="Shapes" labelled label="Build a model" @click="startJob('build-model')" />
      <IconButton :icon="Plus" labelled v-bind="command('newJob')" />
      <IconButton :icon="BookOpen" labelled v-bind="command('examples')" />
      <span class="divider" />
      <IconButton :icon="Download" labelled :disabled="!desk.exportable" v-bind="command('exportView')" />
    </template>
    <span class="grow" />
    <template v-if="name">
      <IconButton :icon="PanelBottom" :pressed="desk.showing.jobs" v-bind="command('toggleJobs')" />
      <IconButton
        :icon="PanelRight"
        :pressed="desk.showing.parameters && !!desk.draft"
        :disabled="!desk.draft"
        v-bind="command('toggleParameters')"
      />
      <span class="divider" />
    </template>
    <IconButton :icon="isDark ? Sun : Moon" v-bind="command('toggleTheme')" />
    <IconButton :icon="Keyboard" v-bind="command('shortcuts')" />
    <IconButton :icon="Settings" v-bind="command('settings')" />
  </header>
</template>

<style scoped>
b {
  font-weight: 600;
}
.name {
  max-width: 280px;
  line-height: 1.4;
}
</style>
