/** Where stations may lie. Each message quotes the user's numbers and a remedy. */
import { InputError } from '../data/errors';
import type { Axis, Point } from '../data/grid';
import { axisEnd, indexAt } from '../data/grid';
import { formatNumber } from '../data/quantities';
import type { Spread, Station } from '../data/survey';
import { depthBelow } from './mapping';
import type { Medium } from './medium';
import { onGrid } from './medium';

function outside(axis: Axis, value: number): boolean {
  const index = indexAt(axis, value);
  return !(index > -1e-3 && index < axis.count - 1 + 1e-3);
}

function depthOf({ velocity, topography }: Medium, point: Point): number {
  return topography ? depthBelow(topography.ground, velocity, point) : point.z - velocity.z.origin;
}

/** What is wrong with a position, if anything. The air above a surface is checked apart. */
function misplacement(medium: Medium, point: Station): string | undefined {
  const { velocity, topography } = medium;
  const { y = 0 } = point;
  if (velocity.y && outside(velocity.y, y)) {
    const [at, low, high] = [y, velocity.y.origin, axisEnd(velocity.y)].map((value) =>
      formatNumber(value, 7),
    );
    return `(y = ${at} m) lies outside the model (${low} to ${high} m). Check the coordinate scalar, or set model.origin.`;
  }
  const seen = onGrid(medium, point);
  const axis = (['x', 'z'] as const).find((name) => outside(velocity[name], seen[name]));
  if (!axis || (axis === 'z' && topography && depthOf(medium, point) < 0)) return undefined;
  const [low, high] = [velocity[axis].origin, axisEnd(velocity[axis])].map((end) =>
    formatNumber(end + (point[axis] - seen[axis] || 0), 7),
  );
  const remedy =
    axis === 'x'
      ? 'Check the coordinate scalar, or set model.origin.'
      : seen.z < velocity.z.origin
        ? 'If the file stores depths as positive elevations, set shots.elevations to depth; else set model.origin.'
        : 'Check the elevation scalar, or set model.origin.';
  return `(${axis} = ${formatNumber(point[axis], 7)} m) lies outside the model (${low} to ${high} m). ${remedy}`;
}

function eachStation(spreads: Spread[], visit: (point: Point, name: () => string) => void): void {
  for (const { id, source, receivers } of spreads) {
    visit(source, () => `Shot ${id}`);
    receivers.forEach((receiver, i) => visit(receiver, () => `Receiver ${i + 1} of shot ${id}`));
  }
}

/** An absorbing top lets waves through, so a station may stand a little above the grid's straight pieces of ground. */
function checkBuried(medium: Medium, spreads: Spread[]): void {
  const allowed = medium.velocity.z.step * (medium.top === 'free' ? 1e-3 : 1);
  let worst = { height: allowed, place: '' };
  let count = 0;
  eachStation(spreads, (point, name) => {
    const height = -depthOf(medium, point);
    if (height > allowed) count++;
    if (height > worst.height) worst = { height, place: `${name()} (x = ${formatNumber(point.x, 7)} m)` };
  });
  if (!count) return;
  throw new InputError(
    `${worst.place} is in the air, ${formatNumber(worst.height, 3)} m above the surface` +
      `${count > 1 ? `, the highest of ${count} positions there` : ''}. Check the elevations, smooth the surface less, ` +
      `or add ${Math.floor(worst.height) + 1} m to surface.raise.`,
    ['surface'],
  );
}

/** `field` is the job's key that the stations came from. */
export function checkStations(medium: Medium, spreads: Spread[], field: string): void {
  eachStation(spreads, (point, name) => {
    const fault = misplacement(medium, point);
    if (fault) throw new InputError(`${name()} ${fault}`, [field]);
  });
  if (medium.topography) checkBuried(medium, spreads);
  if (medium.top !== 'free') return;
  const silent = (point: Point): boolean => depthOf(medium, point) < 1e-3 * medium.velocity.z.step;
  const onSurface =
    'on the free surface, where the pressure is zero. Give a depth below it, ' +
    `${medium.topography ? 'lift the surface with surface.raise, ' : ''}or set top to absorbing.`;
  for (const { id, source, receivers } of spreads) {
    if (silent(source)) {
      throw new InputError(`Shot ${id} (x = ${formatNumber(source.x, 7)} m) lies ${onSurface}`, [field]);
    }
    if (receivers.every(silent))
      throw new InputError(`The receivers of shot ${id} lie ${onSurface}`, [field]);
  }
}
