/** How a section's values become colours or wiggles. */
import type { Grid, Range } from '../data/grid';
import { column, zeroGrid } from '../data/grid';
import type { Role } from '../data/outputs';
import { extent } from '../data/statistics';
import type { ColourMapName } from './colour-maps';

export interface Display {
  colours: ColourMapName;
  /** The percentile of the values at which the colours saturate. */
  clip: number;
  /** In decibels. */
  gain: number;
  mode: 'density' | 'wiggle' | 'area';
  trueAspect: boolean;
}

const MOST_SAMPLED = 30_000;

export function defaultDisplay(role: Role): Display {
  const colours = ({ model: 'viridis', image: 'grey', gather: 'grey', field: 'seismic' } as const)[role];
  const clip = { model: 100, image: 99, gather: 98, field: 99.8 }[role];
  return { colours, clip, gain: 0, mode: 'density', trueAspect: false };
}

/** Finite values, sorted, from which percentiles are read: magnitudes without the zeros, unless of a model. */
export function histogramOf(values: Float32Array, role: Role): Float32Array {
  // The stride is fractional, so that it cannot fall in step with the traces.
  const stride = values.length > MOST_SAMPLED ? values.length / MOST_SAMPLED + 0.382 : 1;
  const kept = new Float32Array(Math.ceil(values.length / stride) + 3);
  const signed = role === 'model';
  let count = 0;
  for (let at = 0; at < values.length; at += stride) {
    const value = values[Math.floor(at)];
    if (Number.isFinite(value) && (signed || value !== 0)) kept[count++] = signed ? value : Math.abs(value);
  }
  const [low, high] = extent(values);
  const ends = low > high ? [] : signed ? [low, high] : [Math.max(-low, high)];
  kept.set(ends, count);
  return kept.subarray(0, count + ends.length).sort();
}

/** The values at the two ends of the colour bar. */
export function limitsOf(histogram: Float32Array, role: Role, { clip, gain }: Display): Range {
  const at = (percent: number): number =>
    histogram[Math.round((percent / 100) * (histogram.length - 1))] ?? 0;
  if (role !== 'model') {
    const limit = (at(clip) || 1) * 10 ** (-gain / 20);
    return [-limit, limit];
  }
  const [low, high] = [at(100 - clip), at(clip)];
  const margin = high > low ? 0 : 0.05 * Math.abs(low) || 1;
  return [low - margin, high + margin];
}

/** Divides each sample by the root mean square of a window around it, whose length is in the axis's unit. */
export function automaticGain(grid: Grid, length: number): Grid {
  const gained = zeroGrid(grid);
  const count = grid.z.count;
  const half = Math.max(1, Math.round(length / Math.abs(grid.z.step) / 2));
  const energy = new Float64Array(count + 1);
  for (let ix = 0; ix < grid.x.count; ix++) {
    const [from, to] = [column(grid, ix), column(gained, ix)];
    for (let i = 0; i < count; i++) energy[i + 1] = energy[i] + (from[i] ** 2 || 0);
    const floor = (1e-8 * energy[count]) / count || 1;
    for (let i = 0; i < count; i++) {
      const [first, end] = [Math.max(0, i - half), Math.min(count, i + half + 1)];
      to[i] = from[i] / Math.sqrt((energy[end] - energy[first]) / (end - first) + floor);
    }
  }
  return gained;
}
