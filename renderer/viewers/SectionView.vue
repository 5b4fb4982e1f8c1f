<script setup lang="ts">
import { ChartLine, Crosshair, FileText } from '@lucide/vue';
import { computed } from 'vue';
import type { SectionItem, Slicing } from '../../core/api/items';
import type { ItemRef } from '../../core/api/project';
import { coordinate, nearestIndex } from '../../core/data/grid';
import { formatNumber } from '../../core/data/quantities';
import { spectraOf, traceOverlay, tracesAt } from '../../core/figure/comparison';
import type { Figure, Panel } from '../../core/figure/figure';
import type { Extent } from '../../core/figure/raster';
import ChoiceSelect from '../widgets/ChoiceSelect.vue';
import IconButton from '../widgets/IconButton.vue';
import CurvesChart from './CurvesChart.vue';
import DisplayControls from './DisplayControls.vue';
import { SECTION_EXTENSIONS } from './exportable';
import HeaderBrowser from './HeaderBrowser.vue';
import OverlayControls from './OverlayControls.vue';
import PageControls from './PageControls.vue';
import type { Look } from './panels';
import { sectionPanel } from './panels';
import PickControls from './PickControls.vue';
import SectionCanvas from './SectionCanvas.vue';
import { useExport } from './use-export';
import type { Layers } from './use-overlays';
import { useOverlays } from './use-overlays';
import { usePicks } from './use-picks';
import { useState } from './use-state';

const props = defineProps<{ item: ItemRef; section: SectionItem; state: Record<string, unknown> }>();
const look = useState<Look>(props.state, 'look', {});
const layers = useState<Layers>(props.state, 'layers', {});
const shown = useState<Extent | undefined>(props.state, 'shown', undefined);
const page = useState<number | undefined>(props.state, 'page', undefined);
const slicing = useState<Slicing>(props.state, 'slicing', 'along');
const below = useState<'' | 'trace' | 'headers'>(props.state, 'below', '');
const picked = useState<number | undefined>(props.state, 'picked', undefined);

const drawn = useOverlays(() => props.section, layers);
const picks = usePicks(() => props.section, props.state);
const traceX = computed(() => {
  const { x } = props.section.grid;
  return coordinate(x, picked.value === undefined ? x.count >> 1 : nearestIndex(x, picked.value));
});
const figure = computed((): Figure => {
  const { section } = props;
  const marks = below.value === 'trace' ? [traceOverlay(section.grid, traceX.value)] : [];
  const panel = { ...sectionPanel(section, look.value), ...drawn.value, shown: shown.value ?? section.whole };
  return {
    columns: 1,
    panels: [{ ...panel, overlays: [...panel.overlays, ...marks, ...picks.overlays.value] }],
  };
});
const plots = computed((): (Panel & { kind: 'curves' })[] => {
  if (below.value !== 'trace') return [];
  const { x } = props.section.grid;
  return [
    {
      kind: 'curves',
      title: `${x.label} ${formatNumber(traceX.value, 6)} ${x.unit}`,
      ...tracesAt([props.section], traceX.value),
    },
    { kind: 'curves', title: 'Its spectrum', ...spectraOf([props.section], [traceX.value, traceX.value]) },
  ];
});
const slicings = computed(() =>
  Object.entries(props.section.pages?.slicings ?? {}).map(([value, label]) => ({
    value: value as Slicing,
    label: `By ${label.toLowerCase()}`,
  })),
);

useExport(() => ({
  name: props.section.title,
  figures: {
    Section: figure.value,
    ...(plots.value.length && { 'Trace and spectrum': { columns: 2, panels: plots.value } }),
  },
  data: {
    [props.section.title]: {
      item: props.item,
      query: { page: page.value, slicing: slicing.value },
      extensions: SECTION_EXTENSIONS,
    },
  },
}));

function turnTo(index: number): void {
  // A moving spread leaves the part that was zoomed to.
  if (props.section.stations && shown.value) shown.value = undefined;
  page.value = index;
}

function slice(axis: Slicing = 'along'): void {
  [slicing.value, page.value, shown.value] = [axis, undefined, undefined];
}
</script>

<template>
  <div class="bar wraps">
    <DisplayControls
      v-model="look"
      :role="section.role"
      :same-units="section.grid.x.unit === section.grid.z.unit"
      :zoomed="!!shown"
      @fit="shown = undefined"
    />
    <OverlayControls v-model="layers" :section="section" />
    <span class="grow" />
    <IconButton
      v-if="section.stations"
      :icon="Crosshair"
      label="Picks"
      labelled
      :pressed="picks.editing.value"
      @click="picks.editing.value = !picks.editing.value"
    />
    <IconButton
      :icon="ChartLine"
      label="Trace"
      labelled
      :pressed="below === 'trace'"
      @click="below = below === 'trace' ? '' : 'trace'"
    />
    <IconButton
      :icon="FileText"
      label="Headers"
      labelled
      :pressed="below === 'headers'"
      @click="below = below === 'headers' ? '' : 'headers'"
    />
  </div>
  <PageControls
    v-if="section.pages && section.pages.count > 1"
    v-bind="{ count: section.pages.count, text: section.pages.text }"
    :model-value="page ?? section.pages.index"
    @update:model-value="turnTo"
  >
    <ChoiceSelect
      v-if="slicings.length"
      label="Slices"
      :width="120"
      :choices="slicings"
      :model-value="slicing"
      @update:model-value="slice"
    />
  </PageControls>
  <PickControls v-if="picks.editing.value" :item="item" :picks="picks" />
  <SectionCanvas
    :figure="figure"
    :whole="section.whole"
    :tool="picks.erasing.value ? 'box' : 'pan'"
    :hint="below === 'trace' ? 'Click the section to choose a trace.' : undefined"
    @zoom="shown = $event"
    @box="picks.erase"
    @pick="(point, _, event) => (picks.editing.value ? picks.click(point, event) : (picked = point.x))"
  />
  <div v-if="below" class="below">
    <HeaderBrowser v-if="below === 'headers'" :item="item" />
    <div v-for="plot in plots" :key="plot.x.label" class="column grow">
      <h3 class="caption">{{ plot.title }}</h3>
      <CurvesChart :curves="plot" />
    </div>
  </div>
</template>

<style scoped>
.below {
  display: flex;
  flex: none;
  height: 38%;
  border-top: 1px solid var(--rule);
}
h3 {
  padding: 6px 12px 0;
  text-transform: none;
}
</style>
