/** The eikonal solvers that a job can choose between. */
import { afdmSweeps } from './afdm';
import { fastMarch } from './fast-marching';
import { godunovSweeps } from './godunov';
import type { Position, SlownessModel } from './space';
import { nodePosition, separation, sourceCorners } from './space';
import { latticeOf } from './sweeping';

export const SOLVER_IDS = ['fast-marching', 'afdm', 'hybrid', 'godunov'] as const;
export type SolverId = (typeof SOLVER_IDS)[number];

interface Solver {
  title: string;
  /** Estimates for one node on one core, in 2D and in 3D. */
  seconds: [number, number];
  bytes: number;
  times(model: SlownessModel, source: Position): Float64Array;
}

/** How far from the source the hybrid treats waves as spherical. */
const HYBRID_CELLS = 10;

function godunovTimes(model: SlownessModel, source: Position): Float64Array {
  const times = new Float64Array(model.slowness.length).fill(Infinity);
  for (const node of sourceCorners(model, source).nodes) {
    times[node] = model.slowness[node] * separation(nodePosition(model, node), source);
  }
  godunovSweeps(latticeOf(model), model.slowness, times);
  return times;
}

function hybridTimes(model: SlownessModel, source: Position): Float64Array {
  const step = Math.max(model.x.step, model.y?.step ?? 0, model.z.step);
  return afdmSweeps(model, source, { sphericalRange: HYBRID_CELLS * step });
}

export const SOLVERS: Record<SolverId, Solver> = {
  'fast-marching': {
    title: 'Factored fast marching',
    seconds: [3e-7, 5e-7],
    bytes: 17,
    times: (model, source) => fastMarch(model, source).times,
  },
  afdm: { title: 'Adaptive differences (AFDM)', seconds: [6e-7, 1e-5], bytes: 25, times: afdmSweeps },
  hybrid: { title: 'Hybrid sweeping', seconds: [4e-7, 7e-6], bytes: 25, times: hybridTimes },
  godunov: { title: 'Godunov sweeping', seconds: [2e-7, 8e-7], bytes: 9, times: godunovTimes },
};
