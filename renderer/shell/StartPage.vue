<script setup lang="ts">
import { FolderOpen, Import, Plus } from '@lucide/vue';
import { NButton } from 'naive-ui';
import { leaveProject, runExample } from '../actions';
import { runCommand } from '../commands';
import { engine } from '../engine';
import { baseName } from '../paths';
import { useSession } from '../stores/session';
import ExampleList from './ExampleList.vue';

const session = useSession();
</script>

<template>
  <main class="start">
    <aside class="stack panel scroll">
      <h1>Seismic imaging and velocity building</h1>
      <NButton type="primary" size="large" @click="runCommand('newProject')">
        <template #icon><Plus :size="16" /></template>New project
      </NButton>
      <NButton size="large" @click="runCommand('openProject')">
        <template #icon><FolderOpen :size="16" /></template>Open a project
      </NButton>
      <NButton size="large" @click="runCommand('importData')">
        <template #icon><Import :size="16" /></template>Look at a file
      </NButton>
      <h2 class="caption">Recent</h2>
      <p v-if="!session.settings.recent.length" class="muted">Projects that you open will be listed here.</p>
      <button
        v-for="folder in session.settings.recent"
        :key="folder"
        class="card"
        :title="folder"
        @click="leaveProject(() => engine.openProject(folder))"
      >
        <b class="clipped">{{ baseName(folder) }}</b>
        <span class="muted small clipped">{{ folder }}</span>
      </button>
      <span class="grow" />
      <span class="muted small">Version {{ session.welcome?.version }}</span>
    </aside>
    <div class="stack scroll examples">
      <h2>Run an example</h2>
      <p class="muted">Each makes its own data and a project to hold it. Its job is then yours to change.</p>
      <ExampleList @choose="runExample" />
    </div>
  </main>
</template>

<style scoped>
.start {
  display: grid;
  grid-template: minmax(0, 1fr) / 310px minmax(0, 1fr);
}
aside {
  padding: 24px 20px 14px;
  border-right: 1px solid var(--rule);
}
aside > * {
  flex: none;
}
aside > .grow {
  flex: 1;
}
aside .clipped {
  max-width: 100%;
}
h1,
.examples > h2 {
  font-size: 18px;
  font-weight: 600;
  line-height: 1.3;
}
h1 {
  margin-bottom: 6px;
}
.caption {
  margin-top: 14px;
}
.examples {
  padding: 24px 28px;
}
.examples > p {
  margin: -6px 0 8px;
}
</style>
