/** The time and memory of a run of `phase-krylov`. */
import type { MemoryLimit } from '../../reduction/pencil';
import type { PhaseScheme } from '../../reduction/phase/snapshots';
import { isCompressed } from '../../reduction/phase/snapshots';
import { axesOf } from '../../wave/volume/window';
import { allowanceFor } from '../common/budget';
import type { Resources } from '../method';
import { memoryLimit, planarFactorCost, volumeFactorCost } from './costs';
import type { PhaseRun } from './phase-run';

/** Seconds for each node: of a product of two basis vectors, and of one entry of the matrix with a vector. */
const SECONDS = { dense: 2.5e-10, sparse: 5e-9 };
/** About where smooth models reach the default tolerance. */
const TYPICAL_SHIFTS = { phased: 12, plain: 30 };

/** Of a group's basis, which is real. */
function vectorCount(scheme: PhaseScheme, shots: number, shifts: number): number {
  const own = shifts * (scheme.split ? 2 : 1);
  const each = isCompressed(scheme) ? scheme.amplitudes : scheme.basis === 'crossed' ? shots * own : own;
  return 2 * (shots * (scheme.basis === 'direct' ? 1 : each) + (scheme.cavity ? scheme.amplitudes : 0));
}

export function phaseSizing(
  { scheme, synthesis, groups, solved, pilot }: Omit<PhaseRun, 'workers'>,
  resources: Resources,
): { seconds: number; memoryBytes: number; workers: number; limit: MemoryLimit } {
  const { fine, basis, coarsening } = scheme;
  const axes = axesOf(fine.velocity);
  const nodes = axes.reduce((product, { count }) => product * (count + 2 * fine.layerCells), 1);
  const coarseNodes = nodes / coarsening ** axes.length;
  const factorCost = fine.velocity.y ? volumeFactorCost : planarFactorCost;
  const [whole, coarse] = [nodes, coarseNodes].map((count) => factorCost(count, fine.order / 2));
  const direct = basis === 'direct';
  const shots = pilot.spreads.length;
  const entries = 1 + axes.length * fine.order;

  const groupBytes = nodes * (40 * vectorCount(scheme, shots, pilot.order) + 330 * entries);
  const amplitudeBytes = 16 * coarseNodes * ((scheme.split ? 2 : 1) + (scheme.cavity ? 2 : 0));
  const snapshotBytes = direct ? 0 : 2 * solved.length * pilot.order * amplitudeBytes;
  const factor = direct || pilot.checked ? whole.bytes : coarse.bytes;
  const limit = memoryLimit(resources, {
    factor,
    held: groupBytes + snapshotBytes,
    remedy: direct
      ? 'lower order'
      : 'lower group, shiftCount or order, or raise coarsening and set checks to 0',
  });
  const shotBytes = groupBytes + (direct ? factor : 0);
  const { workers, total } = allowanceFor(
    { shots: groups.length, shotBytes, sharedBytes: snapshotBytes },
    resources,
  );

  const typical = TYPICAL_SHIFTS[basis === 'plain' ? 'plain' : 'phased'];
  const shifts = pilot.tolerance ? Math.min(pilot.order, typical) : pilot.order;
  const vectors = vectorCount(scheme, shots, shifts);
  const projection = nodes * vectors * (SECONDS.dense * vectors + SECONDS.sparse * entries);
  const frequencies = Math.ceil(groups.length / workers) * synthesis.points.length;
  const watched = pilot.watched.points.length;
  const solving =
    shifts * coarse.seconds * (scheme.dispersionCorrection ? solved.length : 1) +
    (pilot.checked ? watched * whole.seconds : 0);
  // A plain basis is projected once. The pilot looks after every four shifts, at a basis that is still growing.
  const projections =
    basis === 'plain'
      ? 4 * (groups.length + shifts / 4)
      : frequencies + (shifts / 8) * (watched + shifts / 2);
  return {
    seconds: direct ? frequencies * whole.seconds * (1 + shots / 10) : solving + projections * projection,
    memoryBytes: total(shotBytes) + (direct ? 0 : factor),
    workers,
    limit,
  };
}
