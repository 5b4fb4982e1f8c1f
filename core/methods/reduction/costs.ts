/** Estimates for plans, which must not wait for a sparse analysis. A run checks the exact cost before it factorises. */
import { InputError } from '../../data/errors';
import { formatBytes } from '../../data/quantities';
import type { MemoryLimit } from '../../reduction/pencil';
import { PROCESS_BYTES } from '../common/budget';
import type { Resources } from '../method';

export interface FactorCost {
  /** With the assembly. */
  bytes: number;
  seconds: number;
}

/** Nested dissection of a complex 2D operator whose stencil reaches so many nodes. */
export function planarFactorCost(unknowns: number, reach = 1): FactorCost {
  return {
    bytes: unknowns * reach * (1500 + 60 * reach * Math.log2(unknowns)),
    seconds: 6e-6 * unknowns * reach + 1e-8 * unknowns ** 1.5 * reach ** 3,
  };
}

/** The same in 3D. */
export function volumeFactorCost(unknowns: number, reach: number): FactorCost {
  return {
    bytes: unknowns * reach * (2000 + 170 * reach * Math.cbrt(unknowns)),
    seconds: 1.5e-5 * unknowns * reach + 2e-9 * unknowns ** 2 * reach ** 3,
  };
}

/** What is left for a factorisation beside `held` bytes. Refuses a job whose estimate exceeds it. */
export function memoryLimit(
  { memoryBudget }: Resources,
  { factor, held, remedy }: { factor: number; held: number; remedy: string },
): MemoryLimit {
  const bytes = memoryBudget - PROCESS_BYTES - held;
  if (factor <= bytes) return { bytes, remedy };
  throw new InputError(
    `The factorisation and the basis take about ${formatBytes(PROCESS_BYTES + held + factor)}, and the run may use ` +
      `${formatBytes(memoryBudget)}. Raise --memory, or ${remedy}.`,
  );
}

/** Consecutive items in so many groups, whose sizes differ by one at most. */
export function evenGroups<Item>(items: Item[], count: number): Item[][] {
  const edge = (i: number): number => Math.round((i * items.length) / count);
  return Array.from({ length: count }, (_, i) => items.slice(edge(i), edge(i + 1)));
}
