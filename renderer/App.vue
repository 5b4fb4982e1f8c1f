<script setup lang="ts">
import { NConfigProvider } from 'naive-ui';
import { watchEffect } from 'vue';
import { importAndShow } from './actions';
import { commandFor, runCommand } from './commands';
import { desktop, disconnected } from './engine';
import { showError } from './notices';
import StartPage from './shell/StartPage.vue';
import TopBar from './shell/TopBar.vue';
import WorkArea from './shell/WorkArea.vue';
import { openDialogs } from './stores/dialogs';
import { useSession } from './stores/session';
import { FONT, isDark, kitTheme } from './theme';
import EmptyState from './widgets/EmptyState.vue';

const session = useSession();

// A canvas does not redraw when a font arrives, so the font comes first.
document.fonts
  .load(`13px ${FONT}`)
  .then(session.start)
  .then(() => desktop?.listen(runCommand, importAndShow));

watchEffect(() => {
  document.documentElement.dataset.theme = isDark.value ? 'dark' : 'light';
  document.title = session.project ? `${session.project.name} – Echolith` : 'Echolith';
});

window.addEventListener('keydown', (event) => {
  const command = commandFor(event);
  if (!command) return;
  event.preventDefault();
  void runCommand(command);
});

async function drop({ dataTransfer }: DragEvent): Promise<void> {
  const files = [...(dataTransfer?.files ?? [])];
  if (!files.length) return;
  if (desktop) await importAndShow(files.map(desktop.pathOf));
  else showError('A browser does not tell where a dropped file lies. Use Import instead.');
}
</script>

<template>
  <NConfigProvider v-bind="kitTheme" class="column fill" @dragover.prevent @drop.prevent="drop">
    <EmptyState v-if="disconnected" title="The engine has stopped">
      Your project is saved. Start Echolith again, and resume any job that was running.
    </EmptyState>
    <template v-else-if="session.welcome">
      <TopBar />
      <WorkArea v-if="session.project" :key="session.project.folder" class="grow" />
      <StartPage v-else class="grow" />
      <component
        :is="dialog.component"
        v-for="dialog in openDialogs"
        :key="dialog.id"
        v-bind="dialog.props"
        @done="dialog.done"
      />
    </template>
  </NConfigProvider>
</template>
