<script setup lang="ts">
import { SquareDashed } from '@lucide/vue';
import { NSpin } from 'naive-ui';
import { computed, ref, watchEffect } from 'vue';
import type { SectionItem } from '../../core/api/items';
import type { ItemRef } from '../../core/api/project';
import { coordinate, nearestIndex, sameShape } from '../../core/data/grid';
import { formatNumber } from '../../core/data/quantities';
import { comparisonTable, spectraOf, traceOverlay, tracesAt } from '../../core/figure/comparison';
import type { CurvesPanel } from '../../core/figure/curves-panel';
import type { Extent } from '../../core/figure/raster';
import { useSession } from '../stores/session';
import ChoiceSelect from '../widgets/ChoiceSelect.vue';
import EmptyState from '../widgets/EmptyState.vue';
import IconButton from '../widgets/IconButton.vue';
import SegmentedChoice from '../widgets/SegmentedChoice.vue';
import type { Arrangement } from './comparison-figure';
import { comparisonFigure, differencesOf, MODES } from './comparison-figure';
import CurvesChart from './CurvesChart.vue';
import DataTable from './DataTable.vue';
import DisplayControls from './DisplayControls.vue';
import { SECTION_EXTENSIONS } from './exportable';
import PageControls from './PageControls.vue';
import type { Look } from './panels';
import SectionCanvas from './SectionCanvas.vue';
import { useExport } from './use-export';
import { useItems } from './use-items';
import { useState } from './use-state';

const FLICKER_MILLISECONDS = 600;
const HINTS = {
  panels: 'The panels zoom and pan together. Click for the traces there, and Ctrl-click to keep the last.',
  magnify: 'Drag or scroll to move the magnified region.',
  wipe: 'Drag to move the wipe. The reference is on the right.',
  flicker: 'Alternates with the reference.',
  difference: 'Images are scaled to fit the reference before it is subtracted.',
};

const props = defineProps<{ items: ItemRef[]; state: Record<string, unknown> }>();
const session = useSession();
const mode = useState<Arrangement['mode']>(props.state, 'mode', 'panels');
const look = useState<Look>(props.state, 'look', {});
const shown = useState<Extent | undefined>(props.state, 'shown', undefined);
const region = useState<Extent | undefined>(props.state, 'region', undefined);
const page = useState<number | undefined>(props.state, 'page', undefined);
const standard = props.items.findIndex((item) => 'output' in item && item.output === 'snccic');
const reference = useState(props.state, 'reference', Math.max(0, standard));
const other = useState(props.state, 'other', (reference.value + 1) % props.items.length);
const wipe = useState(props.state, 'wipe', 0.5);
const below = useState<'none' | 'traces' | 'spectra' | 'table'>(props.state, 'below', 'none');
const picked = useState<number[]>(props.state, 'picked', []);
const size = ref({ width: 0, height: 0 });
const [blink, boxing] = [ref(false), ref(false)];

const { items: loaded, error } = useItems(
  () => props.items,
  () => ({ page: page.value }),
);
const jobNames = computed(() =>
  props.items.map((item) => ('job' in item ? session.job(item.job)?.name : '')).join('\n'),
);
const sections = computed((): SectionItem[] => {
  const all = loaded.value.filter((item) => item.kind === 'section');
  if (all.length < props.items.length || !all.every(({ grid }) => sameShape(grid, all[0].grid))) return [];
  const repeated = new Set(all.map(({ title }) => title)).size < all.length;
  return all.map((section, i) => ({
    ...section,
    title: (repeated && jobNames.value.split('\n')[i]) || section.title,
  }));
});
const choices = computed(() => sections.value.map(({ title }, value) => ({ value, label: title })));
const differences = computed(() => differencesOf(sections.value, sections.value[reference.value]));
const traceXs = computed(() => {
  const { x } = sections.value[0].grid;
  return (picked.value.length ? picked.value.map((at) => nearestIndex(x, at)) : [x.count >> 1]).map((index) =>
    coordinate(x, index),
  );
});

function figureIn(chosen: Arrangement['mode']): ReturnType<typeof comparisonFigure> {
  const marks =
    below.value === 'traces' ? traceXs.value.map((x) => traceOverlay(sections.value[0].grid, x)) : [];
  const arrangement = {
    look: look.value,
    shown: shown.value,
    region: region.value,
    reference: reference.value,
    other: other.value,
    wipe: wipe.value,
    blink: blink.value,
  };
  return comparisonFigure(chosen === 'difference' ? differences.value : sections.value, {
    ...arrangement,
    mode: chosen,
    size: size.value,
    marks,
  });
}
const figure = computed(() => figureIn(mode.value));
const traces = computed(() =>
  traceXs.value.map((x): CurvesPanel => ({
    kind: 'curves',
    title: `x = ${formatNumber(x, 6)} ${sections.value[0].grid.x.unit}`,
    ...tracesAt(sections.value, x),
  })),
);
const spectra = computed((): CurvesPanel => ({
  kind: 'curves',
  title: 'Spectra',
  ...spectraOf(sections.value, region.value?.x),
}));
const table = computed(() => comparisonTable(sections.value, sections.value[reference.value].grid));

watchEffect((onCleanup) => {
  const timer =
    mode.value === 'flicker'
      ? window.setInterval(() => (blink.value = !blink.value), FLICKER_MILLISECONDS)
      : undefined;
  onCleanup(() => clearInterval(timer));
});

useExport(() => {
  if (!sections.value.length) return undefined;
  // Getters, so that only what is exported is worked out.
  const figures = {
    get Sections() {
      return figure.value;
    },
    get Traces() {
      return { columns: 1, panels: traces.value };
    },
    get Spectra() {
      return { columns: 1, panels: [spectra.value] };
    },
    get Table() {
      return {
        columns: 1,
        panels: [
          {
            kind: 'table' as const,
            title: `Against ${sections.value[reference.value].title}`,
            ...table.value,
          },
        ],
      };
    },
  };
  const data = sections.value.map(({ title }, i) => [
    title,
    { item: props.items[i], query: { page: page.value }, extensions: SECTION_EXTENSIONS },
  ]);
  return { name: 'comparison', figures, data: Object.fromEntries(data) };
});

const choosingRegion = computed(() => boxing.value || (mode.value === 'magnify' && !region.value));

function zoom(to?: Extent): void {
  if (mode.value === 'magnify') region.value = to;
  else shown.value = to;
}

function setRegion(to?: Extent): void {
  region.value = to;
  boxing.value = false;
}

function pick(x: number, { ctrlKey, metaKey }: PointerEvent): void {
  picked.value = [...(ctrlKey || metaKey ? traceXs.value.slice(-2) : []), x];
}
</script>

<template>
  <EmptyState v-if="error" title="These cannot be shown">{{ error }}</EmptyState>
  <NSpin v-else-if="!loaded.length" class="grow" size="small" />
  <EmptyState v-else-if="!sections.length" title="These are not on one grid">
    A comparison takes models, images or gathers with the same nodes. Build a model from one of them to
    resample it.
  </EmptyState>
  <template v-else>
    <div class="bar wraps">
      <SegmentedChoice v-model="mode" label="Arrangement" :choices="MODES" />
      <IconButton
        :icon="SquareDashed"
        :label="region ? 'Clear the region' : 'Mark a region'"
        :pressed="choosingRegion || !!region"
        @click="region ? setRegion() : (boxing = !boxing)"
      />
      <span class="grow" />
      <DisplayControls
        v-model="look"
        :role="mode === 'difference' ? 'field' : sections[0].role"
        :same-units="sections[0].grid.x.unit === sections[0].grid.z.unit"
        :zoomed="!!shown"
        @fit="shown = undefined"
      />
    </div>
    <PageControls
      v-if="sections[0].pages"
      :count="sections[0].pages.count"
      :text="sections[0].pages.text"
      :model-value="page ?? sections[0].pages.index"
      @update:model-value="page = $event"
    />
    <SectionCanvas
      v-model:size="size"
      :figure="figure"
      :tool="choosingRegion ? 'box' : mode === 'wipe' ? 'slide' : 'pan'"
      :hint="choosingRegion ? 'Drag a box around the region to magnify.' : HINTS[mode]"
      @zoom="zoom"
      @box="setRegion"
      @slide="wipe = $event"
      @pick="(point, _, event) => pick(point.x, event)"
    />
    <div class="bar footer">
      <SegmentedChoice
        v-model="below"
        label="Measures"
        :choices="{ none: 'Hide', traces: 'Traces', spectra: 'Spectra', table: 'Table' }"
      />
      <span class="grow" />
      <ChoiceSelect
        v-if="mode === 'wipe' || mode === 'flicker'"
        v-model="other"
        label="Compared"
        class="choice"
        :choices="choices"
      />
      <span class="muted">Reference</span>
      <ChoiceSelect v-model="reference" label="Reference" class="choice" :choices="choices" />
    </div>
    <div v-if="below !== 'none'" class="below">
      <DataTable v-if="below === 'table'" :table="table" />
      <CurvesChart
        v-for="(plot, i) in below === 'table' ? [] : below === 'traces' ? traces : [spectra]"
        :key="below + i"
        :curves="plot"
        legend
      />
    </div>
  </template>
</template>

<style scoped>
.footer {
  border-top: 1px solid var(--rule);
  border-bottom: 0;
}
.choice {
  flex: 0 1 250px;
}
.below {
  display: flex;
  flex: none;
  height: 28%;
}
</style>
