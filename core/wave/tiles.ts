/**
 * A block of time steps, skewed along x: a tile of columns runs through all the steps, sliding left by the stages'
 * reach at each, so that it stays in the cache while the whole grid would not. Each tile needs only the one before it,
 * so several cores can run them as a pipeline.
 */
import type { Box } from '../stencil/view';
import type { Propagator, Stage } from './propagator';

/** Of one field in a tile. Three or four such fields then share the second-level cache. */
const TILE_BYTES = 128 * 1024;
const MIN_TILE_COLUMNS = 32;
const WIDE_TILE = 3;

export interface StepBlock {
  stages: Stage[];
  /** From left to right. */
  regions: Box[];
  /** The first time level, and how many to run. */
  first: number;
  count: number;
  direction: 1 | -1;
}

/** Where a stage may work up to, if the stages before it have reached `edge`. It gives way only where it has work. */
export function receded(edge: number, { reach, spans }: Pick<Stage, 'reach' | 'spans'>): number {
  if (!spans) return edge - reach;
  let limit = edge;
  for (const { from, to } of spans)
    if (to > edge - reach) limit = Math.min(limit, Math.max(from, edge - reach));
  return limit;
}

export function runBlock({ device, layout }: Pick<Propagator, 'device' | 'layout'>, block: StepBlock): void {
  const { stages, regions, first, count, direction } = block;
  const [start, end] = [regions[0].x0, regions[regions.length - 1].x1];
  const least = Math.max(MIN_TILE_COLUMNS, Math.floor(TILE_BYTES / device.bytesPerValue / layout.box.z1));
  // Columns pass from core to core at each tile's edge, so a pipeline takes few wide tiles, as many for each.
  const tiles = device.threads * Math.ceil((end - start) / (device.threads * WIDE_TILE * least));
  const width = device.pipelined ? Math.max(MIN_TILE_COLUMNS, Math.ceil((end - start) / tiles)) : least;
  const part: Box = { ...layout.box };

  for (let tile = 0, reached = -Infinity; reached < end; tile++) {
    let x0 = start + tile * width;
    let x1 = x0 + width;
    for (let step = 0; step < count; step++) {
      device.beginStep(tile, step);
      for (const stage of stages) {
        if (stage.reach) [x0, x1] = [receded(x0, stage), receded(x1, stage)];
        for (const region of regions) {
          part.x0 = Math.max(region.x0, x0);
          part.x1 = Math.min(region.x1, x1);
          part.z1 = region.z1;
          if (part.x0 < part.x1) stage.enqueue(first + direction * step, part);
        }
      }
    }
    reached = x1;
  }
  device.endTiles();
}
