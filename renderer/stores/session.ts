/** What the engine knows: its methods, the settings and the open project. */
import { defineStore } from 'pinia';
import { computed, shallowRef, watch } from 'vue';
import type { MethodInfo, Settings, SettingsChanges, Welcome } from '../../core/api/engine';
import type { JobState, ProjectState } from '../../core/api/project';
import { desktop, engine, listeners } from '../engine';
import { confirmed } from '../notices';
import { chosenTheme } from '../theme';

export const isBusy = ({ status }: JobState): boolean => status === 'running' || status === 'queued';

export const useSession = defineStore('session', () => {
  const welcome = shallowRef<Welcome>();
  const project = shallowRef<ProjectState>();
  const settings = shallowRef<Settings>({ theme: 'system', recent: [] });
  const methods = computed(() => welcome.value?.methods ?? []);
  const jobs = computed(() => project.value?.jobs ?? []);
  const busy = computed(() => jobs.value.filter(isBusy));

  function adopt(next: Welcome): void {
    welcome.value = next;
    project.value = next.project;
    settings.value = next.settings;
  }

  listeners.projectChanged = async (next) => {
    if (next?.folder === project.value?.folder) project.value = next;
    else adopt(await engine.welcome());
  };
  listeners.jobChanged = (job) => {
    if (!project.value) return;
    const index = jobs.value.findIndex(({ id }) => id === job.id);
    project.value = {
      ...project.value,
      jobs: index < 0 ? [...jobs.value, job] : jobs.value.with(index, job),
    };
  };
  watch(settings, ({ theme }) => (chosenTheme.value = theme));
  watch(busy, (running) =>
    desktop?.showActivity({ jobs: running.length, fraction: running[0]?.fraction ?? 0 }),
  );

  /** Leaves the project, after asking where that would stop jobs. */
  async function leaveFor(next: () => Promise<Welcome>): Promise<void> {
    const question = 'Jobs are still running in this project. They can be resumed when it is next opened.';
    if (!busy.value.length || (await confirmed('Stop the running jobs?', question, 'Stop them')))
      adopt(await next());
  }

  return {
    welcome,
    project,
    settings,
    methods,
    jobs,
    busy,
    leaveFor,
    start: async () => adopt(await engine.welcome()),
    method: (id?: string): MethodInfo | undefined => methods.value.find((method) => method.id === id),
    job: (id: string): JobState | undefined => jobs.value.find((job) => job.id === id),
    async changeSettings(changes: SettingsChanges): Promise<void> {
      settings.value = await engine.changeSettings(changes);
    },
  };
});
