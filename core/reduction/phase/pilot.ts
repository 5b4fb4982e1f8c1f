/** Choosing the shifts of a phase-preconditioned survey on one group of its shots, and checking them directly. */
import type { Spread } from '../../data/survey';
import type { Complex } from '../../numerics/complex';
import { abs } from '../../numerics/complex';
import type { Matrix } from '../../numerics/dense';
import type { Band } from '../band';
import { SHIFT_ROUNDS, weighted } from '../band';
import { joined } from '../blocks';
import type { Step } from '../convergence';
import { History, relativeError } from '../convergence';
import type { FineGrid } from './shots';
import { ShotGroup } from './shots';
import type { Snapshots } from './snapshots';

export interface Pilot {
  spreads: Spread[];
  /** Where shifts may lie. */
  band: Band;
  /** Where the group's responses are watched. */
  watched: Band;
  /** Whether it is also solved directly there, on the fine grid. If not, their change stands for their error. */
  checked: boolean;
  /** The traces' relative error over the responses'. */
  growth: number;
  shifts: keyof typeof SHIFT_ROUNDS;
  order: number;
  /** Of the traces' error. */
  tolerance: number;
  observe?(steps: Step[]): void;
}

/**
 * Residuals over |s|, which is how the bound on Q(s)⁻¹ falls along the band. Each costs as much as a whole frequency,
 * so a gap between shifts is tried at its middle only.
 */
function gapResiduals(group: ShotGroup, { points, weights }: Band, shifts: Complex[]): Float64Array {
  const ends = [weights.findIndex(Boolean) - 1, weights.findLastIndex(Boolean) + 1];
  const knots = [...ends, ...shifts.map((s) => points.indexOf(s))].sort((a, b) => a - b);
  const residuals = new Float64Array(points.length);
  knots.slice(1).forEach((end, i) => {
    const middle = (knots[i] + end) >> 1;
    if (middle > knots[i]) residuals[middle] = group.residual(points[middle]) / abs(points[middle]);
  });
  return residuals;
}

/** Adds shifts to the snapshots until the pilot group is accurate enough. */
export function chooseShifts(grid: FineGrid, snapshots: Snapshots, pilot: Pilot): Step[] {
  const { spreads, band, watched, order } = pilot;
  const group = new ShotGroup(grid, spreads);
  const sampled = (): Matrix => weighted(watched, joined(watched.points.map((s) => group.responses(s))));
  const distance = (values: Matrix, truth: Matrix): number => pilot.growth * relativeError(values, truth);
  const reference = pilot.checked ? sampled() : undefined;
  const rounds = SHIFT_ROUNDS[pilot.shifts](band, order);
  const history = new History(pilot.tolerance, pilot.observe, distance);
  for (let shifts = rounds(); shifts.length;) {
    for (const s of shifts) snapshots.add(s);
    group.use(snapshots.amplitudesFor(spreads.map(({ source }) => source)));
    const answer = sampled();
    const error = reference && distance(answer, reference);
    history.record(snapshots.shifts.length, answer, error);
    const accurate = error === undefined ? history.settled : error <= pilot.tolerance;
    if (accurate || snapshots.shifts.length >= order) break;
    shifts = rounds(pilot.shifts === 'adaptive' ? gapResiduals(group, band, snapshots.shifts) : undefined);
  }
  return history.steps;
}
