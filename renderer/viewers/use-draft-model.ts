import type { ComputedRef } from 'vue';
import { computed } from 'vue';
import type { SectionItem } from '../../core/api/items';
import type { Source } from '../../core/api/project';
import { useDesk } from '../stores/desk';
import { useItems } from './use-items';

/** The model that the job being edited names, whatever state the rest of that job is in. */
export function useDraftModel(): ComputedRef<SectionItem | undefined> {
  const desk = useDesk();
  const { items } = useItems(() => {
    const model = desk.draft?.model;
    return model
      ? [
          {
            source: {
              kind: 'grid',
              spec: (typeof model === 'string' ? { file: model } : model) as Source['spec'],
            },
          },
        ]
      : [];
  });
  return computed(() => items.value.find((item) => item.kind === 'section'));
}
