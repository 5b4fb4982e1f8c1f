/** One grid for each iteration: on disk for a resumed run, and in memory for the slider. */
import type { Grid } from '../../data/grid';
import type { FramesOutput } from '../../data/outputs';
import { stacked } from '../../data/outputs';
import type { RunContext } from '../method';

export const ITERATION = { label: 'Iteration', unit: '' };

/** The slider skips iterations where all of them would take more than this. */
export const MOST_FRAME_BYTES = 64e6;

export function frameStepFor(model: Grid, frames: number): number {
  return Math.ceil((frames * model.values.byteLength) / MOST_FRAME_BYTES);
}

export interface FrameRecord {
  add(iteration: number, grid: Grid): void;
  frames(): Pick<FramesOutput, 'x' | 'z' | 'values' | 'along'>;
}

export interface FrameOptions {
  first: number;
  step: number;
  /** The last iteration that an earlier run saved. */
  restored: number;
}

export function frameRecord(context: RunContext, { first, step, restored }: FrameOptions): FrameRecord {
  const grids: Grid[] = [];
  function keep(iteration: number, grid: Grid): void {
    if ((iteration - first) % step === 0) grids[(iteration - first) / step] = grid;
  }
  for (let i = first; i <= restored; i++) keep(i, context.restore<Grid>(`frame-${i}`) as Grid);
  return {
    add(iteration, grid) {
      context.save(`frame-${iteration}`, grid);
      keep(iteration, grid);
    },
    frames: () => ({ ...stacked(grids), along: { ...ITERATION, count: grids.length, origin: first, step } }),
  };
}
