/** Items as the panels of a figure. */
import type { Item, SectionItem } from '../../core/api/items';
import type { Grid } from '../../core/data/grid';
import type { Display } from '../../core/figure/display';
import { automaticGain, histogramOf, limitsOf } from '../../core/figure/display';
import type { Panel } from '../../core/figure/figure';
import type { SectionPanel } from '../../core/figure/section-panel';
import { displayOf, keepsShape } from '../../core/figure/section-panel';

/** How a view draws its sections. `agc` is the window of automatic gain, as a share of the trace. */
export type Look = Partial<Display> & { agc?: number };

const prepared = new WeakMap<Grid, { agc: number; grid: Grid; histogram: Float32Array }>();

/** The costly part, gain and percentiles, is kept for as long as the grid lives. */
export function sectionPanel(item: SectionItem, { agc = 0, ...display }: Look = {}): SectionPanel {
  const { role, quantity, overlays, title, pages } = item;
  let known = prepared.get(item.grid);
  if (known?.agc !== agc) {
    const { count, step } = item.grid.z;
    const grid = agc ? Object.freeze(automaticGain(item.grid, agc * count * Math.abs(step))) : item.grid;
    known = { agc, grid, histogram: histogramOf(grid.values, role) };
    prepared.set(item.grid, known);
  }
  const adjusted = agc || display.clip !== undefined || display.gain;
  const limits = (!adjusted && item.limits) || limitsOf(known.histogram, role, displayOf({ role, display }));
  return {
    kind: 'section',
    title: pages ? `${title}: ${pages.text}` : title,
    role,
    quantity: agc ? { label: 'Amplitude after AGC', unit: '' } : quantity,
    overlays,
    display,
    limits,
    grid: known.grid,
  };
}

export function panelsOf(items: Item[]): Panel[] {
  return items.flatMap((item): Panel[] =>
    item.kind === 'picture' || item.kind === 'text'
      ? []
      : [item.kind === 'section' ? sectionPanel(item, { trueAspect: keepsShape(item.grid) }) : item],
  );
}
