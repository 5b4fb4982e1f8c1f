/** Usual geometries, sized to a velocity model, as a job's `survey`. */
import { scaleLinear } from 'd3-scale';
import type { Grid } from './grid';
import { axisEnd } from './grid';

export const LAYOUTS = {
  fixed: 'Fixed spread',
  split: 'Split spread',
  streamer: 'Towed streamer',
  crosswell: 'Crosswell',
};

export type Layout = keyof typeof LAYOUTS;

const SHOTS = 20;
const SAMPLES = 800;

/** A round step that divides a length into about so many parts. */
function roundStep(length: number, parts: number): number {
  return scaleLinear().domain([0, length]).ticks(parts)[1];
}

function evenly(first: number, last: number, step: number): { first: number; step: number; count: number } {
  return { first, step, count: Math.floor((last - first) / step + 1e-9) + 1 };
}

export function layOut(layout: Layout, { x, z, values }: Grid): Record<string, unknown> {
  const [left, right, height] = [x.origin, axisEnd(x), axisEnd(z) - z.origin];
  const [gap, depth] = [2 * x.step, 2 * z.step];
  const spread = gap * Math.max(1, Math.round((right - left) / 3 / gap));
  const shotGap = roundStep(layout === 'crosswell' ? height : right - left, SHOTS);
  const shots = (from: number): object => ({ x: evenly(from + shotGap / 2, right, shotGap), depth });
  const stations = {
    fixed: { sources: shots(left), receivers: { x: evenly(left, right, gap), depth } },
    split: { sources: shots(left), receivers: { x: evenly(-spread, spread, gap), depth, moving: true } },
    streamer: {
      sources: shots(left + spread),
      receivers: { x: evenly(-spread, -gap, gap), depth, moving: true },
    },
    crosswell: {
      sources: { x: left + gap, depth: evenly(shotGap / 2, height, shotGap) },
      receivers: { x: right - gap, depth: evenly(depth, height, depth) },
    },
  }[layout];
  const slowness =
    values.reduce((sum, velocity) => sum + (velocity > 0 ? 1 / velocity : 0), 0) / values.length;
  const duration = Number(
    (1.2 * slowness * Math.hypot(layout === 'crosswell' ? right - left : spread, 2 * height)).toPrecision(2),
  );
  return { ...stations, duration, sampleInterval: roundStep(duration, SAMPLES) };
}
