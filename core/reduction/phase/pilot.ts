/** Choosing the shifts of a phase-preconditioned survey on one group of its shots, and checking them directly. */
import type { Spread } from '../../data/survey';
import type { Complex } from '../../numerics/complex';
import { complex } from '../../numerics/complex';
import type { Matrix } from '../../numerics/dense';
import { joined, scaledRows } from '../blocks';
import type { Step } from '../convergence';
import { History, relativeError } from '../convergence';
import type { Band } from '../rational-sweep';
import { adaptiveRounds, equidistantRounds } from '../rational-sweep';
import type { FineGrid, Snapshots } from './shots';
import { ShotGroup } from './shots';

export interface Pilot {
  spreads: Spread[];
  /** The coarse blocks that the group is to use, from the solves so far. */
  blocks(): Matrix[];
  /** Where shifts may lie. */
  band: Band;
  /** Where the group is also solved directly, on the fine grid. */
  check: Band;
  shifts: 'adaptive' | 'equidistant';
  order: number;
  /** Of the error against those solves. */
  tolerance: number;
  observe?(steps: Step[]): void;
}

/** A residual costs as much as a whole frequency, so each gap between shifts is tried at its middle only. */
function gapResiduals(group: ShotGroup, { points, weights }: Band, shifts: Complex[]): Float64Array {
  const ends = [weights.findIndex(Boolean) - 1, weights.findLastIndex(Boolean) + 1];
  const knots = [...ends, ...shifts.map((s) => points.indexOf(s))].sort((a, b) => a - b);
  const residuals = new Float64Array(points.length);
  knots.slice(1).forEach((end, i) => {
    const middle = (knots[i] + end) >> 1;
    if (middle > knots[i]) residuals[middle] = group.residual(points[middle]);
  });
  return residuals;
}

/** Adds shifts to the snapshots until the pilot group is accurate enough. */
export function chooseShifts(grid: FineGrid, snapshots: Snapshots, pilot: Pilot): Step[] {
  const { band, check, order } = pilot;
  const group = new ShotGroup(grid, pilot.spreads);
  const sampled = (): Matrix =>
    scaledRows(
      joined(check.points.map((s) => group.responses(s))),
      check.weights.map((weight) => complex(weight)),
    );
  const reference = sampled();
  const rounds = (pilot.shifts === 'adaptive' ? adaptiveRounds : equidistantRounds)(band, order);
  const history = new History(0, pilot.observe);
  for (let shifts = rounds(); shifts.length;) {
    for (const s of shifts) snapshots.add(s);
    group.use(pilot.blocks());
    const answer = sampled();
    const error = relativeError(answer, reference);
    history.record(snapshots.shifts.length, answer, error);
    if (error <= pilot.tolerance || snapshots.shifts.length >= order) break;
    shifts = rounds(pilot.shifts === 'adaptive' ? gapResiduals(group, band, snapshots.shifts) : undefined);
  }
  return history.steps;
}
