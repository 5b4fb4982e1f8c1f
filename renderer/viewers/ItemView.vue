<script setup lang="ts">
import { NSpin } from 'naive-ui';
import { computed, shallowRef, watch } from 'vue';
import type { Item, ItemQuery, SectionItem } from '../../core/api/items';
import type { ItemRef } from '../../core/api/project';
import { fullExtent } from '../../core/figure/raster';
import EmptyState from '../widgets/EmptyState.vue';
import { sectionPanel } from './panels';
import PlainView from './PlainView.vue';
import SceneView from './SceneView.vue';
import SectionView from './SectionView.vue';
import { useItems } from './use-items';

const SETTLE_MILLISECONDS = 200;

const props = defineProps<{ item: ItemRef; state: ItemQuery & Record<string, unknown> }>();
/** The part of a very large section that is fetched in full, once the zoom has come to rest. */
const detail = shallowRef<ItemQuery['shown']>();
const query = (): ItemQuery => ({ page: props.state.page, slicing: props.state.slicing, forScreen: true });
const { items, error } = useItems(() => [props.item], query);
const overview = computed(
  () => items.value.find((one) => one.kind === 'section' && one.whole) as SectionItem | undefined,
);
const { items: details } = useItems(
  () => (detail.value ? [props.item] : []),
  () => ({ ...query(), shown: detail.value }),
);

/** The detail where it covers what is shown, in the colours of the whole. */
const content = computed((): Item | undefined => {
  const [[fine], { shown }] = [details.value, props.state];
  if (!overview.value || !shown || fine?.kind !== 'section') return items.value[0];
  const held = fullExtent(fine.grid);
  const covers = (['x', 'z'] as const).every((axis) => {
    const slack = Math.abs(fine.grid[axis].step);
    return (
      Math.min(...shown[axis]) > Math.min(...held[axis]) - slack &&
      Math.max(...shown[axis]) < Math.max(...held[axis]) + slack
    );
  });
  return covers ? { ...fine, limits: sectionPanel(overview.value).limits } : overview.value;
});

watch([() => props.state.shown, overview], ([shown, partial], _, onCleanup) => {
  const timer = window.setTimeout(() => (detail.value = partial && shown), SETTLE_MILLISECONDS);
  onCleanup(() => clearTimeout(timer));
});
</script>

<template>
  <EmptyState v-if="error" title="This cannot be shown">{{ error }}</EmptyState>
  <NSpin v-else-if="!content" class="grow" size="small" />
  <SectionView v-else-if="content.kind === 'section'" :item="item" :section="content" :state="state" />
  <SceneView v-else-if="content.kind === 'scene'" :scene="content" :state="state" />
  <PlainView v-else :item="item" :content="content" />
</template>
