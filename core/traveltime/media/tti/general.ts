/**
 * First P arrivals in rock of any symmetry, by Newton's method on the eikonal equation. Each pass replaces the slowness
 * surface at every node by the ellipsoid that osculates it in the last pass's direction, and solves that elliptic
 * equation by the TTI scheme. Desquilbet, Métivier and Mirebeau (2022) compare with another scheme for such rock.
 */
import { extent, largestMagnitude } from '../../../data/statistics';
import { gradientAt } from '../../rays';
import type { Position, Space } from '../../space';
import type { TimeTable } from '../../table';
import type { Matrix3, Triple } from '../vectors';
import { apply, applyTransposed, IDENTITY, inverseTransposed, length, plus, tripleOf } from '../vectors';
import type { Progress, TtiOptions } from './arrivals';
import { ttiSolver } from './arrivals';
import type { Hooke } from './hooke';
import { hookeTravel, osculating } from './hooke';
import type { Rock, TtiMedium } from './scheme';

export interface GeneralMedium extends Space, Pick<TtiMedium, 'closedTop'> {
  crystalAt(point: Position): Pick<Rock, 'jacobian'> & { hooke: Hooke };
}

const MOST_PASSES = 5;
/** Passes end when no time moves by more than this share of the latest. What is then left is far less. */
const SETTLED = 2e-3;
const UNIT_ROCK = { c11: 1, c13: 0.5, c33: 1, c44: 0.25, axis: IDENTITY[2] };

/** The upper triangular R with Rᵀ R = D. */
function cholesky(d: Matrix3): Matrix3 {
  const [a, b, c] = d[0].map((value) => value / Math.sqrt(d[0][0]));
  const e = Math.sqrt(d[1][1] - b * b);
  const f = (d[1][2] - b * c) / e;
  return [
    [a, b, c],
    [0, e, f],
    [0, 0, Math.sqrt(d[2][2] - c * c - f * f)],
  ];
}

/** An ellipsoid is a sphere on a mapped grid. Without a `last` table, waves are taken to come straight. */
function elliptic(medium: GeneralMedium, source: Position, last?: TimeTable): TtiMedium {
  const planar = !medium.y;
  function rockAt(point: Position): Rock {
    const { hooke, jacobian = IDENTITY } = medium.crystalAt(point);
    const direction = last
      ? apply(inverseTransposed(jacobian), tripleOf(gradientAt(last, point)))
      : apply(jacobian, plus(tripleOf(point), tripleOf(source), -1));
    const ellipsoid = osculating(hooke, length(direction) > 0 ? direction : IDENTITY[2], planar);
    const squeezed = inverseTransposed(cholesky(ellipsoid)).map((row) => applyTransposed(jacobian, row));
    function travel(offset: Triple): ReturnType<typeof hookeTravel> {
      const { time, slowness } = hookeTravel(hooke, apply(jacobian, offset), planar);
      return { time, slowness: applyTransposed(jacobian, slowness) };
    }
    return { ...UNIT_ROCK, jacobian: squeezed as Matrix3, travel };
  }
  return { ...medium, rockAt };
}

/** Also gives the elliptic medium of the last pass, whose rays are the rock's. */
export function generalArrivals(
  medium: GeneralMedium,
  source: Position,
  options: TtiOptions = {},
  progress?: Progress,
): { table: TimeTable; medium: TtiMedium } {
  let last: TimeTable | undefined;
  for (let pass = 1; ; pass++) {
    const tangent = elliptic(medium, source, last);
    // Each further pass takes half of what is left of the bar.
    const table = ttiSolver(tangent, options)(source, (share) => progress?.(1 - (2 - share) / 2 ** pass));
    const changes = Float64Array.from(table.times, (time, node) => time - (last?.times[node] ?? 0));
    if (pass === MOST_PASSES || largestMagnitude(changes) <= SETTLED * extent(table.times)[1])
      return { table, medium: tangent };
    last = table;
  }
}
