<script setup lang="ts">
import { NSpin } from 'naive-ui';
import { computed, shallowRef, watch } from 'vue';
import type { Item, ItemQuery } from '../../core/api/items';
import type { ItemRef } from '../../core/api/project';
import EmptyState from '../widgets/EmptyState.vue';
import PlainView from './PlainView.vue';
import SceneView from './SceneView.vue';
import SectionView from './SectionView.vue';
import { useItems } from './use-items';

const SETTLE_MILLISECONDS = 200;

const props = defineProps<{ item: ItemRef; state: ItemQuery & Record<string, unknown> }>();
/** The part of a very large section that is fetched in full, once the zoom has come to rest. */
const detail = shallowRef<ItemQuery['shown']>();
const { items, error } = useItems(
  () => [props.item],
  () => ({ page: props.state.page, slicing: props.state.slicing, shown: detail.value }),
);
const content = computed((): Item | undefined => items.value[0]);

watch(
  [() => props.state.shown, () => content.value?.kind === 'section' && !!content.value.whole],
  ([shown, partial], _, onCleanup) => {
    const timer = window.setTimeout(() => (detail.value = partial ? shown : undefined), SETTLE_MILLISECONDS);
    onCleanup(() => clearTimeout(timer));
  },
);
</script>

<template>
  <EmptyState v-if="error" title="This cannot be shown">{{ error }}</EmptyState>
  <NSpin v-else-if="!content" class="grow" size="small" />
  <SectionView v-else-if="content.kind === 'section'" :item="item" :section="content" :state="state" />
  <SceneView v-else-if="content.kind === 'scene'" :scene="content" :state="state" />
  <PlainView v-else :item="item" :content="content" />
</template>
