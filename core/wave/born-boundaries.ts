/**
 * The source wavefield in reverse order, rebuilt from its last two levels and a ring of values saved round the
 * model (Gauthier et al., 1986, appendix A). A leapfrog step with its source is its own inverse, except in the
 * absorbing layer, which the ring shuts out.
 */
import { assign, field, kernel } from '../stencil/expression';
import { formula } from '../stencil/formula';
import type { Box, View } from '../stencil/view';
import { viewFrom, wholeVectors } from '../stencil/view';
import type { Layout } from './layout';
import { MARGIN, onModel } from './layout';
import type { Stage } from './propagator';
import type { DrivenField, Shot } from './shot';
import type { SourceHistory } from './source-history';

/** Strips are thinner than a vector, and lie packed: so only the rows that are marked may be written. */
const COPY_MARKED = kernel(
  'copyMarked',
  assign(field('to'), formula`${field('marked')} < 0.5 ? ${field('to')} : ${field('from')}`),
);

/** Rectangles of the solver's grid, as thick as a step reaches. The layer's terms touch nothing within them. */
function ring({ left, top, model, freeTop }: Layout, reach: number): Box[] {
  const outside = Math.min(reach, MARGIN);
  const [x0, x1] = [left - outside, left + model.x.count + outside];
  const [z0, z1] = [freeTop ? 0 : top - outside, top + model.z.count + outside];
  return [
    { x0, x1: x0 + reach, z0, z1 },
    { x0: x1 - reach, x1, z0, z1 },
    { x0, x1, z0: z1 - reach, z1 },
    ...(freeTop ? [] : [{ x0, x1, z0, z1: z0 + reach }]),
  ];
}

/** One level of a strip, and room for its last column's vectors to overhang. */
function stripLength({ x0, x1, z0, z1 }: Box): number {
  return (x1 - x0 - 1) * (z1 - z0) + wholeVectors(z1 - z0);
}

/** At most what `boundaryHistory` holds, in single precision. */
export function boundaryBytes(layout: Layout, steps: number): number {
  return 4 * steps * ring(layout, 2 * layout.radius).reduce((sum, strip) => sum + stripLength(strip), 0);
}

export function boundaryHistory(shot: Shot, source: DrivenField, interval: number): SourceHistory {
  const { device, layout } = shot.propagator;
  const reach = source.stages.reduce((sum, stage) => sum + stage.reach, 0);
  const strips = ring(layout, reach).map((strip) => {
    const rows = strip.z1 - strip.z0;
    const marked = device.zeros(wholeVectors(rows), 0);
    marked.values.fill(1, 0, rows);
    const length = stripLength(strip);
    const saved = device.uninitialised(shot.clock.count * length, rows);
    return { ...strip, marked, length, saved };
  });
  const copying = (ends: (live: View, saved: View) => { to: View; from: View }): Stage => ({
    reach: 0,
    enqueue(n, region) {
      for (const { x0, x1, z0, z1, marked, length, saved } of strips) {
        const box = {
          x0: Math.max(x0, region.x0),
          x1: Math.min(x1, region.x1),
          z0: 0,
          z1: wholeVectors(z1 - z0),
        };
        if (box.x0 >= box.x1) continue;
        const views = ends(viewFrom(source.pressure(n), 0, z0), viewFrom(saved, -x0, n * length));
        device.run(COPY_MARKED, box, { ...views, marked });
      }
    },
  });
  const save = copying((live, saved) => ({ to: saved, from: live }));
  const restore = copying((live, saved) => ({ to: live, from: saved }));
  return {
    snapshot: (sample) => onModel(layout, source.pressure(sample * interval)),
    forward: (observers) => source.run([save, ...observers]),
    backward: (adjoint, observers) => adjoint.run([restore, ...observers, ...source.stages, source.inject]),
  };
}
