/** The plan of the job being edited, kept up to date as its form changes. */
import { defineStore } from 'pinia';
import { ref, shallowRef, watch } from 'vue';
import type { Item } from '../../core/api/items';
import type { PlanSummary } from '../../core/api/project';
import type { Failure } from '../../core/data/errors';
import type { Point } from '../../core/data/grid';
import { engine } from '../engine';
import { inFormWords } from '../forms/wording';
import { useDesk } from './desk';
import { useSession } from './session';

const QUIET_MILLISECONDS = 300;

/** A field whose points are being drawn on the sketch. */
export interface Drawing {
  key: string;
  title: string;
  closed: boolean;
  points(): Point[];
  set(points: Point[]): void;
}

export const usePlan = defineStore('plan', () => {
  const [desk, session] = [useDesk(), useSession()];
  const summary = shallowRef<PlanSummary>();
  const failure = shallowRef<Failure>();
  /** That of the last job that passed, so that it stays in view while a mistake is mended. */
  const sketch = shallowRef<Item[]>([]);
  const drawing = shallowRef<Drawing>();
  const pending = ref(false);
  let timer: number | undefined;

  async function refresh(): Promise<void> {
    clearTimeout(timer);
    timer = undefined;
    const answer = desk.draft && (await engine.plan(desk.draft));
    if (!answer || timer) return;
    pending.value = false;
    const worded = (message: string): string =>
      inFormWords(message, session.method(desk.draft?.method)?.schema);
    summary.value =
      'plan' in answer ? { ...answer.plan, warnings: answer.plan.warnings.map(worded) } : undefined;
    failure.value =
      'failure' in answer ? { ...answer.failure, message: worded(answer.failure.message) } : undefined;
    if ('sketch' in answer) sketch.value = answer.sketch;
  }

  watch(
    () => desk.draft?.method,
    () => {
      summary.value = failure.value = drawing.value = undefined;
      sketch.value = [];
    },
  );
  watch(
    [() => desk.draft, () => session.settings],
    () => {
      pending.value = desk.draft !== undefined;
      clearTimeout(timer);
      timer = window.setTimeout(refresh, QUIET_MILLISECONDS);
    },
    { deep: true, immediate: true },
  );

  return { summary, failure, sketch, drawing, pending, refresh };
});
