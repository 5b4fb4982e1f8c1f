/** Modal dialogs, each asked for like a function. They stack, so that one can ask for a path. */
import type { Component } from 'vue';
import { markRaw, shallowRef } from 'vue';

interface OpenDialog {
  id: number;
  component: Component;
  props: object;
  done(answer?: unknown): void;
}

export const openDialogs = shallowRef<OpenDialog[]>([]);
let count = 0;

/** Shows a component until it emits `done`, and gives what it emitted: nothing, where the user cancelled. */
export function ask<Answer>(component: Component, props: object = {}): Promise<Answer | undefined> {
  return new Promise((resolve) => {
    const id = count++;
    const done = (answer?: unknown): void => {
      openDialogs.value = openDialogs.value.filter((dialog) => dialog.id !== id);
      resolve(answer as Answer | undefined);
    };
    openDialogs.value = [...openDialogs.value, { id, component: markRaw(component), props, done }];
  });
}
