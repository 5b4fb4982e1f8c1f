/**
 * A block of time steps in a volume, skewed along x and y. A strip of columns marches through the sections, a few at
 * a time, and each such tile runs several steps while it is in the last-level cache. Strips form the cores' pipeline.
 */
import type { Box } from '../../stencil/view';
import type { Propagator, Span } from '../propagator';
import type { StepBlock } from '../tiles';
import { receded } from '../tiles';
import type { Planes } from './layout';

const TILE = { columns: 64, sections: 8, steps: 8 };

/** Runs the steps on one tile, and returns where its far edges have slid to. */
function runTile(
  { inline, pitch }: Planes,
  { stages, regions, first, count, direction }: StepBlock,
  corner: { x: number; y: number },
  beginStep: (step: number) => void,
): { x: number; y: number } {
  let [x0, x1, y0, y1] = [corner.x, corner.x + TILE.columns, corner.y, corner.y + TILE.sections];
  const part: Box = { ...inline.box };
  const sections: Span = { from: 0, to: 0 };
  for (let step = 0; step < count; step++) {
    const n = first + direction * step;
    beginStep(step);
    for (const stage of stages) {
      const { across } = stage;
      [x0, x1] = [receded(x0, stage), receded(x1, stage)];
      if (across) [y0, y1] = [receded(y0, across), receded(y1, across)];
      const [left, right] = [Math.max(0, x0), Math.min(inline.box.x1, x1)];
      if (left >= right) continue;
      for (const region of regions) {
        sections.from = Math.max(y0, region.x0 / pitch);
        sections.to = Math.min(y1, region.x1 / pitch);
        part.z1 = region.z1;
        if (across) {
          [part.x0, part.x1] = [left, right];
          across.enqueue(n, part, sections);
          continue;
        }
        for (let iy = sections.from; iy < sections.to; iy++) {
          [part.x0, part.x1] = [iy * pitch + left, iy * pitch + right];
          stage.enqueue(n, part);
        }
      }
    }
  }
  return { x: x1, y: y1 };
}

export function runVolumeBlock(
  { device, layout }: Pick<Propagator, 'device' | 'layout'>,
  block: StepBlock,
): void {
  const planes = layout.planes as Planes;
  const { regions, first, count, direction } = block;
  const [start, end] = [regions[0].x0 / planes.pitch, regions[regions.length - 1].x1 / planes.pitch];
  for (let done = 0; done < count; done += TILE.steps) {
    const steps = { ...block, first: first + direction * done, count: Math.min(TILE.steps, count - done) };
    for (let strip = 0, reached = { x: 0, y: 0 }; reached.x < planes.inline.box.x1; strip++) {
      reached.y = -Infinity;
      for (let row = 0; reached.y < end; row++) {
        const corner = { x: strip * TILE.columns, y: start + row * TILE.sections };
        reached = runTile(planes, steps, corner, (step) => device.beginStep(strip, row * TILE.steps + step));
      }
    }
    device.endTiles();
  }
}
