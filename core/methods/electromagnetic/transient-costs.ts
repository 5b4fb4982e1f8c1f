/** What a run of `transient-em` will take, and so which solver it uses. */
import type { Mesh } from '../../em/mesh';
import type { Sounding } from '../../em/switch-off';
import type { MemoryLimit } from '../../reduction/pencil';
import { MOST_RECIPROCAL } from '../../reduction/rational-sweep';
import { PROCESS_BYTES } from '../common/budget';
import type { Resources } from '../method';
import type { FactorCost } from '../reduction/costs';
import { memoryLimit } from '../reduction/costs';
import { curlFactorCost } from './meshes';
import type { TransientParameters } from './transient-parameters';

const TYPICAL = { shifts: 24, lanczosSteps: 5000 };
/** Of the matrices, while they are assembled. */
const BYTES_PER_UNKNOWN = 2000;

export interface TransientWork {
  mesh: Mesh;
  tilted: boolean;
  soundings: Sounding[];
  order: number;
  /** Those at the contours' nodes, without reduction. */
  directSolves: number;
}

export interface TransientCost {
  solver: 'direct' | 'iterative';
  seconds: number;
  /** The share of them that the solves without reduction take. */
  directShare: number;
  memoryBytes: number;
  limit: MemoryLimit;
}

export function transientCost(
  { subspace, shifts, solver: asked }: TransientParameters,
  { mesh, tilted, soundings, order, directSolves }: TransientWork,
  resources: Resources,
): TransientCost {
  const { unknowns } = mesh;
  const complex = shifts === 'imaginary';
  const loads = soundings.reduce(
    (sum, { receivers: { length } }) => sum + 1 + (length <= MOST_RECIPROCAL ? length : 0),
    0,
  );
  // A basis grows by copying, so that for a moment there are two.
  const held = 8 * unknowns * loads * (subspace === 'rational' ? (complex ? 4 : 2) * order : 5);

  const factor = curlFactorCost(mesh, { complex, tilted });
  const shift: Record<TransientCost['solver'], FactorCost> = {
    direct: { bytes: factor.bytes, seconds: factor.seconds + 1e-6 * unknowns * loads },
    iterative: {
      bytes: BYTES_PER_UNKNOWN * unknowns,
      seconds: (complex ? 5 : 1) * 8e-7 * unknowns ** 1.13 * loads,
    },
  };
  const fits = PROCESS_BYTES + held + factor.bytes <= resources.memoryBudget;
  const solver = asked ?? (fits && shift.direct.seconds < shift.iterative.seconds ? 'direct' : 'iterative');
  const reduction = {
    rational: { bytes: shift[solver].bytes, seconds: TYPICAL.shifts * shift[solver].seconds },
    polynomial: {
      bytes: BYTES_PER_UNKNOWN * unknowns,
      seconds: 1e-7 * unknowns * soundings.length * TYPICAL.lanczosSteps,
    },
    direct: { bytes: 0, seconds: 0 },
  }[subspace];

  const direct = curlFactorCost(mesh, { complex: true, tilted });
  const bytes = Math.max(reduction.bytes, directSolves && direct.bytes);
  const seconds = reduction.seconds + directSolves * direct.seconds;
  let remedy =
    solver === 'direct' ? 'set solver to iterative' : 'coarsen the model, lower order or split the sources';
  if (directSolves) remedy = 'set subspace to rational and check to false';
  return {
    solver,
    seconds,
    directShare: 1 - reduction.seconds / seconds,
    memoryBytes: PROCESS_BYTES + held + bytes,
    limit: memoryLimit(resources, { factor: bytes, held, remedy }),
  };
}
