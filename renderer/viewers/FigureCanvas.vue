<script setup lang="ts">
import { onMounted, onUnmounted, ref, watch } from 'vue';
import { canvasPainter } from '../../core/figure/canvas-painter';
import type { Figure, Size } from '../../core/figure/figure';
import { drawFigure } from '../../core/figure/figure';
import type { Raster } from '../../core/figure/painter';
import { figureTheme, FONT } from '../theme';

/** A figure that changes faster than it can be drawn gets coarse sections, until it has been still for a moment. */
const DRAFT = { slowerThan: 12, stillFor: 150, share: 0.5 };

const props = defineProps<{ figure: Figure }>();
const size = defineModel<Size>('size', { default: () => ({ width: 0, height: 0 }) });
const canvas = ref<HTMLCanvasElement>();
let frame = 0;
let cost = 0;
let settling: number | undefined;

function imageOf({ width, height, data }: Raster): OffscreenCanvas {
  const image = new OffscreenCanvas(width, height);
  image.getContext('2d')?.putImageData(new ImageData(data, width, height), 0, 0);
  return image;
}

function draw(draft: boolean): void {
  const context = canvas.value?.getContext('2d', { alpha: false });
  if (!context || size.value.width < 1) return;
  const pixelRatio = devicePixelRatio;
  const [width, height] = [size.value.width, size.value.height].map((length) =>
    Math.round(length * pixelRatio),
  );
  if (context.canvas.width !== width || context.canvas.height !== height)
    Object.assign(context.canvas, { width, height });
  const painter = canvasPainter(context, {
    pixelRatio,
    imageOf,
    fontOf: (style) => `${style.bold ? 600 : 400} ${style.size}px ${FONT}`,
  });
  const started = performance.now();
  drawFigure(
    draft ? { ...painter, pixelRatio: DRAFT.share } : painter,
    figureTheme.value,
    props.figure,
    size.value,
  );
  if (!draft) cost = performance.now() - started;
  context.canvas.dataset.frames = String(Number(context.canvas.dataset.frames ?? 0) + 1);
}

function redraw(): void {
  const draft = settling !== undefined && cost > DRAFT.slowerThan;
  frame = 0;
  clearTimeout(settling);
  draw(draft);
  settling = window.setTimeout(() => {
    settling = undefined;
    if (draft) draw(false);
  }, DRAFT.stillFor);
}

const observer = new ResizeObserver(
  ([{ contentRect }]) => (size.value = { width: contentRect.width, height: contentRect.height }),
);
watch([() => props.figure, size, figureTheme], () => (frame ||= requestAnimationFrame(redraw)));
onMounted(() => canvas.value && observer.observe(canvas.value));
onUnmounted(() => observer.disconnect());
</script>

<template>
  <div class="figure grow">
    <canvas ref="canvas" role="img" :aria-label="figure.panels.map(({ title }) => title).join(', ')" />
    <slot />
  </div>
</template>

<style scoped>
.figure {
  position: relative;
  overflow: hidden;
  touch-action: none;
  user-select: none;
}
canvas {
  position: absolute;
  width: 100%;
  height: 100%;
}
canvas:not([data-frames]) {
  opacity: 0;
}
</style>
