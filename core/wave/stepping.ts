/** The time loop, in blocks of steps that run tile by tile. */
import { coordinate } from '../data/grid';
import { formatNumber } from '../data/quantities';
import type { View } from '../stencil/view';
import type { Activity } from './activity';
import { BLOCK_STEPS } from './activity';
import type { Layout } from './layout';
import type { Propagator, Stage } from './propagator';
import { runBlock } from './tiles';
import { runVolumeBlock } from './volume/tiles';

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

export function runPass(propagator: Pick<Propagator, 'device' | 'layout'>, pass: Pass): void {
  let unchecked = 0;
  for (let done = 0; done < pass.count;) {
    const n = pass.first + pass.direction * done;
    // Blocks end at the same levels in both directions, so that both passes visit the same regions.
    const leftInBlock = pass.direction > 0 ? BLOCK_STEPS - (n % BLOCK_STEPS) : (n % BLOCK_STEPS) + 1;
    const count = Math.min(leftInBlock, pass.count - done);
    const regions = pass.activity?.(n) ?? [propagator.layout.box];
    const block = { stages: pass.stages, regions, first: n, count, direction: pass.direction };
    if (regions.length) (propagator.layout.planes ? runVolumeBlock : runBlock)(propagator, block);
    done += count;
    unchecked += count;
    if (unchecked < CHECK_STEPS && done < pass.count) continue;
    propagator.device.flush();
    checkFinite(propagator.layout, pass.watched(n + pass.direction * count), n);
    pass.advance?.(unchecked);
    unchecked = 0;
  }
}
