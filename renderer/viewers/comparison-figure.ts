/** The panels of the comparison view, in each of its modes. */
import type { SectionItem } from '../../core/api/items';
import type { Overlay } from '../../core/data/outputs';
import { extent } from '../../core/data/statistics';
import { differenceOf, regionOverlay } from '../../core/figure/comparison';
import { clamp } from '../../core/data/grid';
import { FRAME } from '../../core/figure/axes';
import { fullExtent } from '../../core/figure/raster';
import type { Figure, Size } from '../../core/figure/figure';
import type { Extent } from '../../core/figure/raster';
import type { SectionPanel } from '../../core/figure/section-panel';
import type { Look } from './panels';
import { sectionPanel } from './panels';

export const MODES = {
  panels: 'Panels',
  magnify: 'Magnify',
  wipe: 'Wipe',
  flicker: 'Flicker',
  difference: 'Difference',
};

export interface Arrangement {
  mode: keyof typeof MODES;
  look: Look;
  shown?: Extent;
  region?: Extent;
  /** Indices of the reference, and of the one set against it in a wipe or flicker. */
  reference: number;
  other: number;
  /** The share of the width at which the wipe stands. */
  wipe: number;
  /** Whether the flicker is showing the reference. */
  blink: boolean;
  marks: Overlay[];
  size: Size;
}

/** Each section but the reference, less the reference. */
export function differencesOf(sections: SectionItem[], reference: SectionItem): SectionItem[] {
  return sections
    .filter((section) => section !== reference)
    .map((section) => ({
      ...section,
      role: 'field',
      limits: undefined,
      title: `${section.title} − reference`,
      grid: Object.freeze(differenceOf(section, reference.grid)),
    }));
}

/** Images each have their own scale. Anything else shares one, so that a colour means one value. */
function linkedPanels(sections: SectionItem[], { look, shown, marks }: Arrangement): SectionPanel[] {
  const panels = sections.map((section) => sectionPanel(section, look));
  const shared = sections.every(
    ({ role, quantity }) =>
      role !== 'image' &&
      !look.agc &&
      (role !== 'field' || !!quantity.unit) &&
      quantity.unit === sections[0].quantity.unit,
  );
  const limits = extent(panels.flatMap((panel) => panel.limits ?? []));
  return panels.map((panel) => ({
    ...panel,
    shown,
    overlays: [...(panel.overlays ?? []), ...marks],
    ...(shared && { limits }),
  }));
}

/** The number of columns in which the panels come out largest at their own shape. */
export function bestColumns([first, ...others]: SectionPanel[], size: Size): number {
  const count = others.length + 1;
  const { x, z } = fullExtent(first.grid);
  const aspect =
    first.grid.x.unit === first.grid.z.unit ? clamp(Math.abs((x[1] - x[0]) / (z[1] - z[0])), 0.5, 4) : 1;
  const heights = Array.from({ length: count }, (_, i) =>
    Math.min(
      (size.width - FRAME.left) / (i + 1) / aspect,
      (size.height - FRAME.bottom) / Math.ceil(count / (i + 1)) - FRAME.title,
    ),
  );
  return heights.indexOf(Math.max(...heights)) + 1;
}

function lettered(panels: SectionPanel[], columns: number): Figure {
  const [{ limits }] = panels;
  return {
    columns,
    linked: { bar: panels.every((panel) => panel.limits === limits) },
    panels: panels.map((panel, i) => ({
      ...panel,
      title: `(${String.fromCharCode(97 + (i % 26))}) ${panel.title}`,
    })),
  };
}

export function comparisonFigure(sections: SectionItem[], arrangement: Arrangement): Figure {
  const { mode, region, reference, other, wipe, blink } = arrangement;
  const panels = linkedPanels(sections, arrangement);
  if (mode === 'flicker') return { columns: 1, panels: [panels[blink ? reference : other]] };
  if (mode === 'wipe') {
    const { grid, limits = [0, 1], title } = panels[reference];
    return {
      columns: 1,
      panels: [
        {
          ...panels[other],
          title: `${panels[other].title}  |  ${title}`,
          wipe: { grid, limits, from: wipe },
        },
      ],
    };
  }
  const columns = bestColumns(panels, arrangement.size);
  const marked = (panel: SectionPanel): SectionPanel => {
    if (!region) return panel;
    return mode === 'magnify'
      ? { ...panel, shown: region }
      : { ...panel, overlays: [...(panel.overlays ?? []), regionOverlay(region)] };
  };
  return lettered(panels.map(marked), columns);
}
