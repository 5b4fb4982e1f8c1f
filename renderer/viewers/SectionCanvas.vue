<script setup lang="ts">
/** A figure whose sections zoom and pan together, with a readout under it. */
import { computed, ref, shallowRef } from 'vue';
import type { Point } from '../../core/data/grid';
import { nearestIndex } from '../../core/data/grid';
import { formatNumber } from '../../core/data/quantities';
import type { Figure, Size } from '../../core/figure/figure';
import type { Extent } from '../../core/figure/raster';
import { fullExtent } from '../../core/figure/raster';
import FigureCanvas from './FigureCanvas.vue';
import type { Pixel, Plot } from './pointer';
import { boxed, contains, panned, pixelAt, plotsOf, pointAt, zoomed } from './pointer';

const CLICK_PIXELS = 4;

/** With the tool `box` a drag emits a region, and with `slide` the share of the plot's width that it is at. */
const props = defineProps<{
  figure: Figure;
  whole?: Extent;
  tool?: 'pan' | 'box' | 'slide';
  hint?: string;
  fixed?: boolean;
}>();
const emit = defineEmits<{
  zoom: [shown?: Extent];
  box: [region: Extent];
  slide: [share: number];
  pick: [point: Point, plot: Plot, event: PointerEvent];
}>();

const size = defineModel<Size>('size', { default: () => ({ width: 0, height: 0 }) });
const pointer = shallowRef<Pixel>();
const drag = shallowRef<{ plot: Plot; from: Pixel; mode: 'pan' | 'box' | 'slide' | 'zoom' }>();
const dragged = ref(false);
const plots = computed(() => plotsOf(props.figure, size.value));
const plotAt = (pixel?: Pixel): Plot | undefined =>
  pixel && plots.value.find(({ rect }) => contains(rect, pixel));
const hovered = computed(() => plotAt(pointer.value));
const point = computed(() => hovered.value && pointer.value && pointAt(hovered.value, pointer.value));
const wholeOf = (plot: Plot): Extent => props.whole ?? fullExtent(plot.panel.grid);

const readout = computed(() => {
  if (!hovered.value || !point.value) return [];
  const { grid, quantity } = hovered.value.panel;
  const { x, z } = point.value;
  const value = grid.values[nearestIndex(grid.x, x) * grid.z.count + nearestIndex(grid.z, z)];
  return [
    { ...grid.x, value: x },
    { ...grid.z, value: z },
    { ...quantity, value },
  ].map((one) => ({
    label: one.label,
    text: Number.isFinite(one.value) ? `${formatNumber(one.value)} ${one.unit}` : 'none',
  }));
});

/** Of the first section, where its axes share a unit and it is not in its true shape. */
const exaggeration = computed(() => {
  const [plot] = plots.value;
  if (!plot?.panel.grid.x.unit || plot.panel.grid.x.unit !== plot.panel.grid.z.unit) return undefined;
  const { rect, shown } = plot;
  const ratio = Math.abs(
    (rect.height / rect.width) * ((shown.x[1] - shown.x[0]) / (shown.z[1] - shown.z[0])),
  );
  return Math.abs(ratio - 1) > 0.05 ? formatNumber(ratio, 2) : undefined;
});

/** The pointer's place in the other panels. */
const echoes = computed(() => {
  const at = point.value;
  const others = at && !props.fixed ? plots.value.filter((plot) => plot !== hovered.value) : [];
  return others.flatMap((plot) => [pixelAt(plot, at as Point)].filter((pixel) => contains(plot.rect, pixel)));
});

const band = computed(() => {
  if (!dragged.value || !pointer.value || (drag.value?.mode !== 'box' && drag.value?.mode !== 'zoom'))
    return undefined;
  const [a, b] = [drag.value.from, pointer.value];
  return {
    left: `${Math.min(a.x, b.x)}px`,
    top: `${Math.min(a.y, b.y)}px`,
    width: `${Math.abs(a.x - b.x)}px`,
    height: `${Math.abs(a.y - b.y)}px`,
  };
});

function pixelOf({ clientX, clientY, currentTarget }: MouseEvent): Pixel {
  const { left, top } = (currentTarget as HTMLElement).getBoundingClientRect();
  return { x: clientX - left, y: clientY - top };
}

function press(event: PointerEvent): void {
  const from = pixelOf(event);
  const plot = plotAt(from);
  if (!plot) return;
  (event.currentTarget as HTMLElement).setPointerCapture(event.pointerId);
  drag.value = { plot, from, mode: event.shiftKey ? 'zoom' : (props.tool ?? 'pan') };
  dragged.value = false;
}

function move(event: PointerEvent): void {
  const to = (pointer.value = pixelOf(event));
  if (!drag.value || props.fixed) return;
  const { plot, from, mode } = drag.value;
  dragged.value ||= Math.hypot(to.x - from.x, to.y - from.y) > CLICK_PIXELS;
  if (!dragged.value) return;
  const [a, b] = [pointAt(plot, from), pointAt(plot, to)];
  if (mode === 'pan') emit('zoom', panned(plot.shown, { x: a.x - b.x, z: a.z - b.z }, wholeOf(plot)));
  if (mode === 'slide') emit('slide', Math.min(1, Math.max(0, (to.x - plot.rect.left) / plot.rect.width)));
}

function release(event: PointerEvent): void {
  if (!drag.value) return;
  const { plot, from, mode } = drag.value;
  const region = boxed(plot, from, pixelOf(event), wholeOf(plot));
  drag.value = undefined;
  if (!dragged.value) emit('pick', pointAt(plot, from), plot, event);
  else if (mode === 'zoom') emit('zoom', region);
  else if (mode === 'box') emit('box', region);
}

function wheel(event: WheelEvent): void {
  const pixel = pixelOf(event);
  const plot = plotAt(pixel);
  if (!plot || props.fixed) return;
  event.preventDefault();
  const factor = Math.exp(
    Math.max(-0.4, Math.min(0.4, (event.deltaY || event.deltaX) / (event.deltaMode ? 15 : 500))),
  );
  emit(
    'zoom',
    zoomed(
      plot.shown,
      pointAt(plot, pixel),
      { x: event.altKey ? 1 : factor, z: event.shiftKey ? 1 : factor },
      wholeOf(plot),
    ),
  );
}
</script>

<template>
  <div class="column grow">
    <FigureCanvas
      v-model:size="size"
      :figure="figure"
      :style="{ cursor: !hovered ? 'default' : tool === 'slide' ? 'ew-resize' : 'crosshair' }"
      @pointerdown="press"
      @pointermove="move"
      @pointerup="release"
      @pointercancel="drag = undefined"
      @pointerleave="pointer = undefined"
      @wheel="wheel"
      @dblclick="emit('zoom')"
      @contextmenu.prevent
    >
      <i v-for="({ x, y }, i) in echoes" :key="i" class="echo" :style="{ left: `${x}px`, top: `${y}px` }" />
      <i v-if="band" class="band" :style="band" />
    </FigureCanvas>
    <div class="row readout small figures" aria-label="Readout">
      <span v-for="{ label, text } in readout" :key="label"
        ><span class="muted">{{ label }}</span> {{ text }}</span
      >
      <span v-if="!readout.length" class="muted clipped">{{
        hint ?? 'Scroll to zoom, drag to pan, Shift-drag to zoom to a box, double-click to see all.'
      }}</span>
      <span v-if="exaggeration" class="muted last">Vertical exaggeration {{ exaggeration }}</span>
    </div>
  </div>
</template>

<style scoped>
.readout {
  flex: none;
  gap: 18px;
  height: 22px;
  padding: 0 12px;
  white-space: nowrap;
}
.last {
  margin-left: auto;
}
i {
  position: absolute;
  pointer-events: none;
}
.echo {
  width: 9px;
  height: 9px;
  margin: -4px;
  border: 2px solid #ff9f0a;
  border-radius: 50%;
}
.band {
  border: 1px solid #ff9f0a;
  background: #ff9f0a22;
}
</style>
