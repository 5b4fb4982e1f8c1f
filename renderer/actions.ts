/** What the user can do to projects, data and jobs, from wherever it is asked for. */
import type { Dataset, ItemRef, Job, JobState } from '../core/api/project';
import { InputError } from '../core/data/errors';
import { longForm } from '../core/data/form';
import ImportDialog from './dialogs/ImportDialog.vue';
import NameDialog from './dialogs/NameDialog.vue';
import { engine } from './engine';
import { confirmed, showNotice } from './notices';
import { choosePaths } from './paths';
import { useDesk } from './stores/desk';
import { ask } from './stores/dialogs';
import { useSession } from './stores/session';

export async function leaveProject(
  next: Parameters<ReturnType<typeof useSession>['leaveFor']>[0],
): Promise<void> {
  useDesk().save();
  await useSession().leaveFor(next);
}

/** Work begun from the start page gets a project of its own. */
export async function ensureProject(name: string): Promise<void> {
  if (!useSession().project) await leaveProject(() => engine.createProject(name));
}

export async function importFiles(given?: string[]): Promise<Dataset | undefined> {
  const paths = given ?? (await choosePaths({ mode: 'open', title: 'Import data', multiple: true }));
  if (!paths.length) return undefined;
  await ensureProject('Untitled');
  return ask<Dataset>(ImportDialog, { paths });
}

export async function importAndShow(paths?: string[]): Promise<void> {
  const dataset = await importFiles(paths);
  if (dataset) useDesk().open({ kind: 'item', item: { dataset: dataset.id }, title: dataset.name });
}

export function showJob(id: string): void {
  useDesk().open({ kind: 'job', job: id, title: useSession().job(id)?.name ?? id });
}

export async function runJob(job: Job): Promise<void> {
  showJob(await engine.runJob(job));
  useDesk().showing.jobs = true;
}

/** A Ricker wavelet at the dominant frequency of a job's shots. */
export async function guessWavelet(shots: unknown): Promise<object> {
  const found = await engine.dominantFrequency(Array.isArray(shots) ? { file: shots } : longForm(shots));
  const frequency = Number(found.toPrecision(2));
  showNotice(`The wavelet is a guess: a Ricker at the shots' dominant ${frequency} Hz. Check its delay.`);
  return { type: 'ricker', frequency };
}

/** Opens a job's form, with a guess for a wavelet that it lacks. An inversion then estimates the true one. */
export async function editWithWavelet(job: Job): Promise<void> {
  const { required = [], properties = {} } = useSession().method(job.method)?.schema ?? {};
  const desk = useDesk();
  desk.edit(job);
  const { draft } = desk;
  if (!draft || job.wavelet || !job.shots || !required.includes('wavelet')) return;
  const wavelet = await guessWavelet(job.shots);
  Object.assign(draft, { wavelet }, properties.source?.enum?.includes('wavelet') && { source: 'wavelet' });
}

export async function runExample({ name, title }: { name: string; title: string }): Promise<void> {
  await ensureProject(title);
  showJob(await engine.runExample(name));
}

/** Picks live in their tab, so closing it asks first. */
export async function closeView(id = useDesk().activeView): Promise<void> {
  const picks = useDesk().views.find((view) => view.id === id)?.state.picks ?? {};
  const question = 'Picks that you have not saved to a file will be lost.';
  if (!Object.keys(picks).length || (await confirmed('Close this tab?', question, 'Close')))
    useDesk().close(id);
}

export function compare(items: ItemRef[]): void {
  if (items.length < 2)
    throw new InputError(
      'Select two or more results or datasets in the tree, with Ctrl or ⌘ held, to compare them.',
    );
  useDesk().open({ kind: 'compare', items: [...items], title: `Comparison of ${items.length}` });
}

/** The largest set of a job's outputs that share a grid and a meaning. */
export function comparableOutputs({ id, outputs }: JobState): ItemRef[] {
  const groups = outputs.map(({ shape }) => outputs.filter((output) => shape && output.shape === shape));
  const largest = groups.reduce((best, group) => (group.length > best.length ? group : best), []);
  return largest.length > 1 ? largest.map(({ name }) => ({ job: id, output: name })) : [];
}

export async function rename(name: string, apply: (name: string) => Promise<void>): Promise<void> {
  const answer = await ask<string>(NameDialog, { name });
  if (answer) await apply(answer);
}

export async function deleteJob({ id, name }: JobState): Promise<void> {
  if (
    !(await confirmed(
      `Delete ${name}?`,
      'Its results will be deleted from the project. Its input files stay.',
      'Delete',
    ))
  )
    return;
  await engine.deleteJob(id);
  useDesk().forget((item) => 'job' in item && item.job === id);
}

export async function removeDataset({ id, name }: Dataset): Promise<void> {
  if (
    !(await confirmed(
      `Remove ${name}?`,
      'It will leave the project. The file itself stays where it is.',
      'Remove',
    ))
  )
    return;
  useDesk().forget((item) => 'dataset' in item && item.dataset === id);
  await engine.removeDataset(id);
}

export async function relinkDataset({ id, name }: Dataset): Promise<void> {
  const [path] = await choosePaths({ mode: 'open', title: `Where is ${name} now?` });
  if (!path) return;
  const desk = useDesk();
  desk.save();
  await engine.relinkDataset(id, path);
  desk.draft = (await engine.welcome()).desk?.draft;
}
