<script setup lang="ts">
import { X } from '@lucide/vue';
import { NButton } from 'naive-ui';
import { watch } from 'vue';
import { closeView } from '../actions';
import { runCommand, startJob } from '../commands';
import { useDesk } from '../stores/desk';
import CompareView from '../viewers/CompareView.vue';
import ItemView from '../viewers/ItemView.vue';
import JobView from '../viewers/JobView.vue';
import SketchView from '../viewers/SketchView.vue';
import EmptyState from '../widgets/EmptyState.vue';

const desk = useDesk();
watch(
  () => desk.activeView,
  () =>
    document
      .querySelector('[role=tab][aria-selected=true]')
      ?.scrollIntoView({ inline: 'nearest', block: 'nearest' }),
  { flush: 'post' },
);
</script>

<template>
  <main class="column fill">
    <div v-if="desk.views.length" class="tabs panel" role="tablist">
      <div
        v-for="{ id, title } in desk.views"
        :key="id"
        class="tab row"
        role="tab"
        tabindex="0"
        :title="title"
        :aria-label="title"
        :aria-selected="id === desk.activeView"
        @click="desk.activeView = id"
        @keydown.enter.self="desk.activeView = id"
        @click.middle="closeView(id)"
      >
        <span class="clipped">{{ title }}</span>
        <button class="plain row muted" aria-label="Close tab" @click.stop="closeView(id)">
          <X :size="13" />
        </button>
      </div>
    </div>
    <div v-if="desk.active" :key="desk.active.id" class="column grow" role="tabpanel">
      <ItemView v-if="desk.active.kind === 'item'" :item="desk.active.item" :state="desk.active.state" />
      <CompareView
        v-else-if="desk.active.kind === 'compare'"
        :items="desk.active.items"
        :state="desk.active.state"
      />
      <JobView v-else-if="desk.active.kind === 'job'" :id="desk.active.job" />
      <SketchView v-else />
    </div>
    <EmptyState v-else title="Nothing is open">
      Import a velocity model and shots, then start a job to migrate them.
      <template #actions>
        <NButton type="primary" @click="runCommand('importData')">Import data</NButton>
        <NButton @click="startJob('rtm')">Migrate</NButton>
        <NButton @click="runCommand('examples')">Run an example</NButton>
      </template>
    </EmptyState>
  </main>
</template>

<style scoped>
.tabs {
  display: flex;
  flex: none;
  overflow-x: auto;
  box-shadow: inset 0 -1px var(--rule);
}
.tab {
  flex: 0 1 auto;
  min-width: 96px;
  max-width: 240px;
  height: 31px;
  padding: 0 8px 0 12px;
  justify-content: space-between;
  border-right: 1px solid var(--rule);
  color: var(--muted);
  cursor: pointer;
  user-select: none;
}
.tab[aria-selected='true'] {
  flex: none;
  color: var(--ink);
  background: var(--paper);
  box-shadow: inset 0 2px var(--accent);
}
</style>
