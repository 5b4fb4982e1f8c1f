/** What a run of `transient-em` will take, and so which solver it uses. */
import { DIRECTIONS, VACUUM_PERMEABILITY } from '../../em/constants';
import type { Mesh } from '../../em/mesh';
import type { Sounding } from '../../em/switch-off';
import type { MemoryLimit } from '../../reduction/pencil';
import { MOST_RECIPROCAL } from '../../reduction/rational-sweep';
import { PROCESS_BYTES } from '../common/budget';
import type { Resources } from '../method';
import type { FactorCost } from '../reduction/costs';
import { memoryLimit } from '../reduction/costs';
import type { ReadGround } from './ground';
import { curlFactorCost } from './meshes';
import type { TransientParameters } from './transient-parameters';

const TYPICAL_SHIFTS = 20;
/** Of the matrices, while they are assembled. */
const BYTES_PER_UNKNOWN = 2000;

export interface TransientWork {
  mesh: Mesh;
  ground: ReadGround;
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

/** A polynomial needs about the root of the greatest rate times the last time. */
function lanczosSteps({ core, least }: ReadGround, time: number): number {
  const curvature = DIRECTIONS.reduce((sum, name) => sum + 4 / core[name].step ** 2, 0);
  return 100 + 1.5 * Math.sqrt((curvature * time) / (VACUUM_PERMEABILITY * least));
}

export function transientCost(
  { subspace, shifts, times, solver: asked }: TransientParameters,
  { mesh, ground, soundings, order, directSolves }: TransientWork,
  resources: Resources,
): TransientCost {
  const { unknowns } = mesh;
  const { tilted } = ground;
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
    rational: { bytes: shift[solver].bytes, seconds: TYPICAL_SHIFTS * shift[solver].seconds },
    polynomial: {
      bytes: BYTES_PER_UNKNOWN * unknowns,
      seconds: 1.2e-7 * unknowns * soundings.length * Math.min(order, lanczosSteps(ground, times.to)),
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
