import type { ComputedRef, Ref } from 'vue';
import { computed, ref, shallowRef, watch } from 'vue';
import type { PickedTimes } from '../../core/api/import';
import type { SectionItem } from '../../core/api/items';
import type { Point, Range } from '../../core/data/grid';
import { coordinate, nearestIndex } from '../../core/data/grid';
import type { Overlay } from '../../core/data/outputs';
import { pickOverlay } from '../../core/data/picks';
import type { Extent } from '../../core/figure/raster';
import type { Look } from './panels';
import { useState } from './use-state';

const MOST_UNDONE = 200;
/** As a share of the trace. */
const PICKING_AGC = 0.04;

export interface PickEditor {
  editing: Ref<boolean>;
  /** A drag then removes the picks in a box. */
  erasing: Ref<boolean>;
  /** The index of the shot that is shown. */
  page: ComputedRef<number>;
  shotCount: ComputedRef<number>;
  times: Ref<PickedTimes>;
  overlays: ComputedRef<Overlay[]>;
  undoable: ComputedRef<boolean>;
  /** Replaces the picks of some shots. */
  change(shots: PickedTimes): void;
  undo(): void;
  click(point: Point, event: PointerEvent): void;
  erase(region: Extent): void;
}

/** First breaks on a view's shots. They are saved with the view. */
export function usePicks(section: () => SectionItem, state: Record<string, unknown>): PickEditor {
  const editing = useState(state, 'picking', false);
  const times = useState<PickedTimes>(state, 'picks', {});
  const eraser = ref(false);
  const erasing = computed({ get: () => editing.value && eraser.value, set: (on) => (eraser.value = on) });
  const history = shallowRef<PickedTimes[]>([]);
  const page = computed(() => section().pages?.index ?? 0);
  const shown = computed(
    () => times.value[page.value] ?? Array.from({ length: section().grid.x.count }, () => null),
  );
  // Far first arrivals cannot be seen without gain. A user's own choice of it stands.
  const look = useState<Look>(state, 'look', {});
  watch(editing, (on) => on && (look.value = { agc: PICKING_AGC, ...look.value }));

  function change(shots: PickedTimes): void {
    history.value = [...history.value.slice(1 - MOST_UNDONE), times.value];
    times.value = { ...times.value, ...shots };
  }

  return {
    editing,
    erasing,
    page,
    shotCount: computed(() => section().pages?.count ?? 1),
    times,
    change,
    overlays: computed(() =>
      editing.value
        ? [
            pickOverlay(
              section().grid.x,
              shown.value.map((time) => time ?? NaN),
            ),
          ]
        : [],
    ),
    undoable: computed(() => history.value.length > 0),
    undo() {
      times.value = history.value.at(-1) ?? times.value;
      history.value = history.value.slice(0, -1);
    },
    click({ x, z }, { button, altKey }) {
      const removes = erasing.value || altKey || button === 2;
      const time = removes ? null : Number(Math.max(0, z).toPrecision(5));
      change({ [page.value]: shown.value.with(nearestIndex(section().grid.x, x), time) });
    },
    erase(region) {
      const inside = (value: number, [a, b]: Range): boolean => (value - a) * (value - b) <= 0;
      const hit = (time: number, r: number): boolean =>
        inside(coordinate(section().grid.x, r), region.x) && inside(time, region.z);
      change({ [page.value]: shown.value.map((time, r) => (time !== null && hit(time, r) ? null : time)) });
    },
  };
}
