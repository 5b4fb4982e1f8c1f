/**
 * The time loop. It is skewed along x: a tile of columns runs through a block of steps, sliding left by the
 * stages' reach at each, so that it stays in the cache while the whole grid would not. Each tile
 * needs only the one before it, so several cores can run them as a pipeline.
 */
import { coordinate } from '../data/grid';
import { formatNumber } from '../data/quantities';
import type { Box, View } from '../stencil/view';
import type { Activity } from './activity';
import { BLOCK_STEPS } from './activity';
import type { Layout } from './layout';
import type { Propagator, Stage } from './propagator';

/** Of one field in a tile. Three or four such fields then share the second-level cache. */
const TILE_BYTES = 128 * 1024;
const MIN_TILE_COLUMNS = 16;
const WIDE_TILE = 3;
const CHECK_STEPS = 256;

export interface Pass {
  stages: Stage[];
  /** The first time level, and how many to run. */
  first: number;
  count: number;
  direction: 1 | -1;
  /** Where the field matters at each time. By default everywhere. */
  activity?: Activity;
  /** The field that is checked for non-finite values. */
  watched(n: number): View;
  /** Told now and then how many more steps have run. */
  advance?(steps: number): void;
}

/** A non-finite value spreads by a difference's reach at each step, so a few columns suffice to find it. */
function checkFinite({ box, left, model }: Layout, { values, origin, stride }: View, n: number): void {
  for (let x = 0; x < box.x1; x += 8) {
    let sum = 0;
    for (let i = origin + x * stride, end = i + box.z1; i < end; i += 4) sum += values[i];
    if (Number.isFinite(sum)) continue;
    throw new Error(
      `The wavefield became non-finite by step ${n}, near x = ${formatNumber(coordinate(model.x, x - left))} m. ` +
        'Use a smaller timeStep, and check the model and the traces for extreme values.',
    );
  }
}

function runBlock(
  { device, layout }: Pick<Propagator, 'device' | 'layout'>,
  pass: Pass,
  first: number,
  count: number,
): void {
  const { stages, direction } = pass;
  const regions = pass.activity?.(first) ?? [layout.box];
  if (!regions.length) return;
  const [start, end] = [regions[0].x0, regions[regions.length - 1].x1];
  const fitting = Math.floor(TILE_BYTES / device.bytesPerValue / layout.box.z1);
  const slide = stages.reduce((sum, { reach }) => sum + reach, 0);
  // In a volume a reach is whole planes.
  const least = Math.max(MIN_TILE_COLUMNS, fitting, 4 * slide);
  // Columns pass from core to core at each tile's edge, so a pipeline takes few wide tiles, as many for each.
  const tiles = device.threads * Math.ceil((end - start) / (device.threads * WIDE_TILE * least));
  const width = device.pipelined ? Math.max(MIN_TILE_COLUMNS, Math.ceil((end - start) / tiles)) : least;
  const skew = count * slide;
  const part: Box = { ...layout.box };

  for (let tile = start; tile < end + skew; tile += width) {
    let x0 = tile;
    for (let step = 0; step < count; step++) {
      device.beginStep((tile - start) / width, step);
      for (const stage of stages) {
        x0 -= stage.reach;
        for (const region of regions) {
          part.x0 = Math.max(region.x0, x0);
          part.x1 = Math.min(region.x1, x0 + width);
          part.z1 = region.z1;
          if (part.x0 < part.x1) stage.enqueue(first + direction * step, part);
        }
      }
    }
  }
}

export function runPass(propagator: Pick<Propagator, 'device' | 'layout'>, pass: Pass): void {
  let unchecked = 0;
  for (let done = 0; done < pass.count;) {
    const n = pass.first + pass.direction * done;
    // Blocks end at the same levels in both directions, so that both passes visit the same regions.
    const leftInBlock = pass.direction > 0 ? BLOCK_STEPS - (n % BLOCK_STEPS) : (n % BLOCK_STEPS) + 1;
    const count = Math.min(leftInBlock, pass.count - done);
    runBlock(propagator, pass, n, count);
    if (propagator.device.pipelined) propagator.device.flush();
    done += count;
    unchecked += count;
    if (unchecked < CHECK_STEPS && done < pass.count) continue;
    propagator.device.flush();
    checkFinite(propagator.layout, pass.watched(n + pass.direction * count), n);
    pass.advance?.(unchecked);
    unchecked = 0;
  }
}
