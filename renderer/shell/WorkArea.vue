<script setup lang="ts">
import { Pane, Splitpanes } from 'splitpanes';
import { computed } from 'vue';
import ParameterPanel from '../forms/ParameterPanel.vue';
import { useDesk } from '../stores/desk';
import { useSession } from '../stores/session';
import DataTree from './DataTree.vue';
import JobDrawer from './JobDrawer.vue';
import ViewTabs from './ViewTabs.vue';

const [desk, session] = [useDesk(), useSession()];
/** Shares of the window that give the side panels about 230, 340 and 130 pixels. */
const [tree, form, drawer] = [23_000 / innerWidth, 34_000 / innerWidth, 13_000 / innerHeight];
const editing = computed(() => desk.showing.parameters && desk.draft);
const listing = computed(() => desk.showing.jobs && session.jobs.length > 0);
</script>

<template>
  <Splitpanes>
    <Pane :size="tree" :min-size="8"><DataTree /></Pane>
    <Pane :size="100 - tree - (editing ? form : 0)" :min-size="25">
      <Splitpanes horizontal>
        <Pane :size="listing ? 100 - drawer : 100" :min-size="30"><ViewTabs /></Pane>
        <Pane v-if="listing" :size="drawer" :min-size="6"><JobDrawer /></Pane>
      </Splitpanes>
    </Pane>
    <Pane v-if="editing" :size="form" :min-size="14"><ParameterPanel /></Pane>
  </Splitpanes>
</template>
