import type { ComputedRef, Ref } from 'vue';
import { computed } from 'vue';
import type { SectionItem } from '../../core/api/items';
import type { Source } from '../../core/api/project';
import type { Grid } from '../../core/data/grid';
import type { Overlay } from '../../core/data/outputs';
import { contourLines } from '../../core/figure/contours';
import { coarsened } from '../../core/figure/raster';
import { useItems } from './use-items';

const MOST_CONTOURED_NODES = 400;

/** What a view draws over its section. */
export interface Layers {
  /** The labels of the section's own overlays that are switched off. */
  hidden?: string[];
  contours?: boolean;
  /** A model whose colours tint the section, and which is contoured in its place. */
  velocity?: Source;
  /** Shots whose stations are drawn. */
  stations?: Source;
}

export function useOverlays(
  section: () => SectionItem,
  layers: Ref<Layers>,
): ComputedRef<{ overlays: Overlay[]; tint?: Grid }> {
  const [velocity, shots] = (['velocity', 'stations'] as const).map((name) => {
    const { items } = useItems(() => [layers.value[name] ?? []].flat().map((source) => ({ source })));
    return computed(() => items.value.find((item) => item.kind === 'section'));
  });
  const contoured = computed(() => layers.value.contours && (velocity.value ?? section()).grid);
  const contours = computed((): Overlay[] => {
    const grid = contoured.value;
    if (!grid) return [];
    const [everyX, everyZ] = [grid.x, grid.z].map(({ count }) => Math.ceil(count / MOST_CONTOURED_NODES));
    return [{ kind: 'lines', label: 'Contours', lines: contourLines(coarsened(grid, everyX, everyZ)) }];
  });
  return computed(() => ({
    tint: velocity.value?.grid,
    overlays: [
      ...contours.value,
      ...(section().overlays ?? []).filter(({ label }) => !layers.value.hidden?.includes(label)),
      ...(shots.value?.survey ?? []),
    ],
  }));
}
