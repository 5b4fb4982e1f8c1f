/** Fitting a run's shots into its memory, and estimating their time. */
import { InputError } from '../../data/errors';
import { formatBytes } from '../../data/quantities';
import { WASM_MEMORY_LIMIT } from '../../stencil/wasm-backend';
import type { Layout } from '../../wave/layout';
import { fieldLength } from '../../wave/layout';
import type { Resources } from '../method';

/** What a process, and each of its threads, holds before any field. */
export const PROCESS_BYTES = 150e6;
const THREAD_BYTES = 70e6;
/** Node updates a second in 2D on one core with AVX2, stations and absorbing layer included. */
const UPDATE_RATES = { native: 1.2e9, wasm: 0.45e9 };

export interface Demand {
  shots: number;
  /** The least that one worker needs for a shot. */
  shotBytes: number;
  /** What the run holds besides. */
  sharedBytes: number;
}

export interface Allowance {
  workers: number;
  /** What each worker may use for its shot. */
  shotBytes: number;
  /** The run's memory when each worker uses this much. */
  total(shotBytes: number): number;
}

/** As many workers as there are cores, shots and memory for. */
export function allowanceFor(
  { shots, shotBytes, sharedBytes }: Demand,
  { workers, memoryBudget, backend }: Resources,
): Allowance {
  const free = memoryBudget - PROCESS_BYTES - sharedBytes;
  const fitting = Math.min(workers, shots, Math.floor(free / (shotBytes + THREAD_BYTES)));
  const addressable = backend === 'wasm' ? 0.9 * WASM_MEMORY_LIMIT : Infinity;
  if (shotBytes > addressable) {
    throw new InputError(
      `One shot needs ${formatBytes(shotBytes)}, and WebAssembly can address ${formatBytes(addressable)}. Install a C compiler, or crop the model.`,
    );
  }
  if (fitting < 1) {
    throw new InputError(
      `This job needs at least ${formatBytes(PROCESS_BYTES + THREAD_BYTES + sharedBytes + shotBytes)} of memory, and may use ` +
        `${formatBytes(memoryBudget)}. Raise --memory, or crop or coarsen the model, or shorten the records.`,
    );
  }
  return {
    workers: fitting,
    shotBytes: Math.min(addressable, free / fitting - THREAD_BYTES),
    total: (used) => PROCESS_BYTES + sharedBytes + fitting * (THREAD_BYTES + used),
  };
}

/** One wavefield with its medium and absorbing layer, and its receivers' signals. */
export function wavefieldBytes(layout: Layout, steps: number, receivers: number): number {
  const { planes, cost } = layout;
  const fields = planes
    ? planes.stateLength + fieldLength(layout)
    : (8 + 2 * cost.fields) * fieldLength(layout);
  return 4 * (fields + 2 * steps * (receivers + 16));
}

/** The time of one propagation on one core. */
export function passSeconds(layout: Layout, steps: number, { backend }: Pick<Resources, 'backend'>): number {
  return (
    (fieldLength(layout) * steps * layout.cost.time * (1 + layout.radius / 4)) / 2 / UPDATE_RATES[backend]
  );
}

/** For a stage's `advance`: reports the share of `steps` that have run. */
export function stepCounter(steps: number, progress: (fraction: number) => void): (more: number) => void {
  let done = 0;
  return (more) => progress(Math.min(1, (done += more) / steps));
}
