/** The menus' commands and their keys. */
import type { CommandId } from '../core/api/desktop';
import { COMMANDS } from '../core/api/desktop';
import { InputError } from '../core/data/errors';
import { closeView, compare, ensureProject, importAndShow, leaveProject, runJob } from './actions';
import ExamplesDialog from './dialogs/ExamplesDialog.vue';
import ExportDialog from './dialogs/ExportDialog.vue';
import MethodDialog from './dialogs/MethodDialog.vue';
import ProjectDialog from './dialogs/ProjectDialog.vue';
import SettingsDialog from './dialogs/SettingsDialog.vue';
import ShortcutsDialog from './dialogs/ShortcutsDialog.vue';
import { engine } from './engine';
import { newJob } from './inputs';
import { showNotice } from './notices';
import { choosePaths } from './paths';
import { useDesk } from './stores/desk';
import { ask, openDialogs } from './stores/dialogs';
import { usePlan } from './stores/plan';
import { useSession } from './stores/session';
import { isDark } from './theme';

export async function startJob(method: string): Promise<void> {
  await ensureProject('Untitled');
  const desk = useDesk();
  desk.edit(newJob(method, { wavelet: (desk.draft ?? useSession().jobs.at(-1)?.job)?.wavelet }));
}

const ACTIONS: Record<CommandId, () => unknown> = {
  async newProject() {
    const answer = await ask<{ name: string; parent: string }>(ProjectDialog);
    if (answer) await leaveProject(() => engine.createProject(answer.name, answer.parent));
  },
  async openProject() {
    const [folder] = await choosePaths({ mode: 'folder', title: 'Open a project' });
    if (folder) await leaveProject(() => engine.openProject(folder));
  },
  closeProject: () => leaveProject(() => engine.closeProject()),
  importData: () => importAndShow(),
  exportView() {
    const { exportable } = useDesk();
    if (!exportable) throw new InputError('There is nothing to export. Open a dataset or a result first.');
    return ask(ExportDialog, { exportable });
  },
  settings: () => ask(SettingsDialog),
  async newJob() {
    const method = await ask<string>(MethodDialog);
    if (method) await startJob(method);
  },
  async runJob() {
    const [desk, plan] = [useDesk(), usePlan()];
    if (plan.pending) await plan.refresh();
    if (desk.draft && !plan.failure) await runJob(desk.draft);
  },
  async loadJob() {
    const [path] = await choosePaths({ mode: 'open', title: 'Load a job file' });
    if (!path) return;
    await ensureProject('Untitled');
    useDesk().edit(await engine.loadJobFile(path));
  },
  async saveJob() {
    const { draft } = useDesk();
    const [path] = draft
      ? await choosePaths({ mode: 'save', title: 'Save the job file', name: 'job.yaml' })
      : [];
    if (!path || !draft) return;
    await engine.saveJobFile(path, draft);
    showNotice(`Saved ${path}`);
  },
  examples: () => ask(ExamplesDialog),
  compare: () => compare(useDesk().selection),
  closeView: () => closeView(),
  nextView: () => useDesk().step(1),
  previousView: () => useDesk().step(-1),
  toggleJobs: () => (useDesk().showing.jobs = !useDesk().showing.jobs),
  toggleParameters: () => (useDesk().showing.parameters = !useDesk().showing.parameters),
  toggleTheme: () => useSession().changeSettings({ theme: isDark.value ? 'light' : 'dark' }),
  shortcuts: () => ask(ShortcutsDialog),
};

export async function runCommand(id: CommandId): Promise<void> {
  if (!openDialogs.value.length) await ACTIONS[id]();
}

/** With Alt held a Mac types other characters, so the key is then known by its place. */
function keyName({ key, code, altKey }: KeyboardEvent): string {
  const placed = { BracketLeft: '[', BracketRight: ']' }[code] ?? /^Key(.)$/.exec(code)?.[1];
  return (altKey && placed) || (key.length === 1 ? key.toUpperCase() : key);
}

export function commandFor(event: KeyboardEvent): CommandId | undefined {
  const held = [
    (event.ctrlKey || event.metaKey) && 'CmdOrCtrl',
    event.altKey && 'Alt',
    event.shiftKey && 'Shift',
  ];
  const keys = [...held.filter(Boolean), keyName(event)].join('+');
  return (Object.keys(COMMANDS) as CommandId[]).find((id) => COMMANDS[id].keys === keys);
}
