<script setup lang="ts">
import { LineChart } from 'echarts/charts';
import {
  DataZoomInsideComponent,
  GridComponent,
  LegendScrollComponent,
  TooltipComponent,
} from 'echarts/components';
import type { EChartsCoreOption, EChartsType } from 'echarts/core';
import { init, use } from 'echarts/core';
import { CanvasRenderer } from 'echarts/renderers';
import { computed, onMounted, onUnmounted, ref, watch } from 'vue';
import type { CurveAxis, Curves } from '../../core/data/outputs';
import { formatNumber, withUnit } from '../../core/data/quantities';
import { figureTheme, FONT } from '../theme';

use([
  LineChart,
  GridComponent,
  LegendScrollComponent,
  TooltipComponent,
  DataZoomInsideComponent,
  CanvasRenderer,
]);

const props = defineProps<{ curves: Curves; legend?: boolean }>();
const element = ref<HTMLElement>();
let chart: EChartsType | undefined;

const option = computed((): EChartsCoreOption => {
  const { ink, rule, paper, series: color } = figureTheme.value;
  const { x, y, series } = props.curves;
  const named = props.legend && series.length > 1;
  const axis = (given: CurveAxis, nameGap: number): object => ({
    type: given.log ? 'log' : 'value',
    scale: true,
    inverse: given.reversed,
    name: withUnit(given),
    nameLocation: 'middle',
    nameGap,
    nameTextStyle: { color: ink },
    axisLine: { onZero: false, lineStyle: { color: ink } },
    axisLabel: {
      color: ink,
      fontSize: 11,
      hideOverlap: true,
      formatter: (value: number) => formatNumber(value),
    },
    splitLine: { lineStyle: { color: rule } },
  });
  const plottable = (value: number, { log }: CurveAxis): number =>
    Number.isFinite(value) && (!log || value > 0) ? value : NaN;
  return {
    color,
    animation: false,
    textStyle: { fontFamily: FONT },
    grid: { left: 58, right: 18, top: named ? 34 : 12, bottom: 42 },
    legend: {
      show: !!named,
      type: 'scroll',
      icon: 'rect',
      itemWidth: 14,
      itemHeight: 3,
      top: 6,
      textStyle: { color: ink },
      pageTextStyle: { color: ink },
    },
    // Drawn on the canvas, where a series' name cannot be read as markup.
    tooltip: {
      trigger: 'axis',
      renderMode: 'richText',
      confine: true,
      backgroundColor: paper,
      textStyle: { color: ink, fontSize: 11 },
      valueFormatter: (value: number) => formatNumber(value),
    },
    dataZoom: [{ type: 'inside', filterMode: 'none' }],
    xAxis: { ...axis(x, 26), ...(!x.log && { min: 'dataMin', max: 'dataMax' }) },
    yAxis: axis(y, 42),
    series: series.map((one) => ({
      type: 'line',
      name: one.name,
      symbol: 'circle',
      showSymbol: one.style === 'points' || one.x.length === 1,
      showAllSymbol: true,
      lineStyle: {
        width: one.style === 'points' ? 0 : 1.4,
        type: one.style === 'dashed' ? 'dashed' : 'solid',
      },
      data: one.x.map((value, i) => [plottable(value, x), plottable(one.y[i], y)]),
    })),
  };
});

// The chart is made once its element has a size.
const observer = new ResizeObserver(([{ target, contentRect }]) => {
  if (chart) return chart.resize();
  if (!contentRect.width || !contentRect.height) return;
  chart = init(target as HTMLElement);
  chart.setOption(option.value);
});
watch(option, (next) => chart?.setOption(next, { replaceMerge: 'series' }));
onMounted(() => element.value && observer.observe(element.value));
onUnmounted(() => {
  observer.disconnect();
  chart?.dispose();
});
</script>

<template>
  <div
    ref="element"
    class="grow chart"
    role="img"
    :aria-label="`${curves.y.label} against ${curves.x.label}`"
  />
</template>

<style scoped>
.chart {
  overflow: hidden;
}
</style>
