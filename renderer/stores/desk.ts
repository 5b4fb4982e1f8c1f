/** The open tabs and the job being edited. They are saved with the project as they change. */
import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import type { ItemRef, Job, View } from '../../core/api/project';
import { engine } from '../engine';
import type { Exportable } from '../viewers/exportable';
import { useSession } from './session';

const SAVE_MILLISECONDS = 400;

type NewView = View extends infer Kind ? (Kind extends View ? Omit<Kind, 'id' | 'state'> : never) : never;

export const keyOf = (item: ItemRef): string => JSON.stringify(item);

function itemsOf(view: View | NewView): ItemRef[] {
  if (view.kind === 'job') return [{ job: view.job, output: '' }];
  return view.kind === 'item' ? [view.item] : view.kind === 'compare' ? view.items : [];
}

export const useDesk = defineStore('desk', () => {
  const session = useSession();
  const views = ref<View[]>([]);
  const activeView = ref<string>();
  const draft = ref<Job>();
  const selection = ref<ItemRef[]>([]);
  const showing = ref({ jobs: true, parameters: true });
  /** What the active tab would export. */
  const exportable = shallowRef<Exportable>();
  const active = computed(() => views.value.find(({ id }) => id === activeView.value));

  let folder: string | undefined;
  let timer: number | undefined;
  function save(): void {
    if (folder && timer)
      void engine.saveDesk(folder, { views: views.value, activeView: activeView.value, draft: draft.value });
    clearTimeout(timer);
    timer = undefined;
  }
  watch([views, activeView, draft], () => (timer ??= window.setTimeout(save, SAVE_MILLISECONDS)), {
    deep: true,
  });
  window.addEventListener('pagehide', save);

  watch(
    () => session.welcome,
    (welcome) => {
      if (welcome?.project?.folder === folder) return;
      folder = welcome?.project?.folder;
      views.value = welcome?.desk?.views ?? [];
      activeView.value = welcome?.desk?.activeView;
      draft.value = welcome?.desk?.draft;
      selection.value = [];
    },
    { flush: 'sync', immediate: true },
  );

  function open(view: NewView): void {
    const id = [view.kind, ...itemsOf(view).flatMap((item) => Object.values(item))]
      .join('-')
      .replace(/[^\w-]/g, '_');
    if (!views.value.some((one) => one.id === id)) views.value.push({ ...view, id, state: {} });
    activeView.value = id;
  }

  function close(id = activeView.value): void {
    const index = views.value.findIndex((view) => view.id === id);
    if (index < 0) return;
    views.value.splice(index, 1);
    if (id === activeView.value) activeView.value = (views.value[index] ?? views.value[index - 1])?.id;
  }

  /** Closes the tabs, and drops the selection, of what has been deleted. */
  function forget(gone: (item: ItemRef) => boolean): void {
    for (const view of views.value.filter((one) => itemsOf(one).some(gone))) close(view.id);
    selection.value = selection.value.filter((item) => !gone(item));
  }

  function step(by: number): void {
    const index = views.value.findIndex(({ id }) => id === activeView.value);
    activeView.value = views.value.at((index + by) % views.value.length)?.id;
  }

  /** Puts a copy of a job in the parameter panel. */
  function edit(job: Job): void {
    draft.value = JSON.parse(JSON.stringify(job));
    showing.value.parameters = true;
    open({ kind: 'sketch', title: 'Job preview' });
  }

  return {
    views,
    activeView,
    active,
    draft,
    selection,
    showing,
    exportable,
    open,
    close,
    forget,
    step,
    edit,
    save,
  };
});
