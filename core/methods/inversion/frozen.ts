/** The nodes of the solver's grid that an inversion leaves as they are. */
import { z } from 'zod';
import { InputError } from '../../data/errors';
import { field } from '../../data/fields';
import type { Axis, Grid } from '../../data/grid';
import { column, coordinate, nearestIndex } from '../../data/grid';
import { formatNumber } from '../../data/quantities';
import type { Spread, Station } from '../../data/survey';
import { spaceSource } from '../../formats/space-source';
import type { ReadContext } from '../../formats/trace-file';
import { crossAxis, nodePosition, positionText, separation } from '../../traveltime/space';
import type { Medium } from '../../wave/medium';
import { onGrid } from '../../wave/medium';
import type { Propagation } from '../common/propagation';
import { readOnModel } from '../common/propagation';

const frozen = z.strictObject({
  water: field(z.boolean().default(true), {
    title: 'Water layer',
    description:
      'A top layer of constant velocity from 1440 to 1550 m/s, less than half as deep as the model.',
  }),
  depth: field(z.number().nonnegative().default(0), {
    title: 'Down to',
    unit: 'm',
    description: 'Below the surface.',
  }),
  aroundStations: field(z.number().nonnegative().default(0), { title: 'Around stations', unit: 'm' }),
  mask: field(spaceSource.optional(), {
    title: 'Mask',
    file: 'grid',
    description: "On the model's nodes: 1 where frozen, 0 where free.",
  }),
});

type FrozenParameters = z.output<typeof frozen>;

export const frozenField = field(frozen.prefault({}), { title: 'Frozen zones' });

const WATER_VELOCITIES = [1440, 1550];
const WATER_TOLERANCE = 1e-3;

function waterRows(velocities: Float32Array): number {
  const [top] = velocities;
  if (top < WATER_VELOCITIES[0] || top > WATER_VELOCITIES[1]) return 0;
  const rows = velocities.findIndex((velocity) => Math.abs(velocity - top) > WATER_TOLERANCE * top);
  return rows > 1 && rows < velocities.length / 2 ? rows : 0;
}

function freezeAround(frozen: Uint8Array, medium: Medium, spreads: Spread[], radius: number): void {
  const space = medium.velocity;
  const { x, z } = space;
  const stations = new Map<string, Station>();
  for (const { source, receivers } of spreads) {
    for (const station of [source, ...receivers]) stations.set(positionText(station), station);
  }
  function near(axis: Axis, centre = 0): number[] {
    const [first, last] = [-radius, radius].map((reach) => nearestIndex(axis, centre + reach));
    return Array.from({ length: last - first + 1 }, (_, i) => first + i);
  }
  for (const station of stations.values()) {
    const centre: Station = onGrid(medium, station);
    const columns = near(crossAxis(space), centre.y).flatMap((iy) =>
      near(x, centre.x).map((ix) => iy * x.count + ix),
    );
    for (const iz of near(z, centre.z)) {
      for (const node of columns.map((at) => at * z.count + iz)) {
        if (separation(centre, nodePosition(space, node)) <= radius) frozen[node] = 1;
      }
    }
  }
}

function readMask(
  source: NonNullable<FrozenParameters['mask']>,
  propagation: Propagation,
  context: ReadContext,
): Grid {
  const mask = readOnModel(source, propagation.model, context, ['frozen', 'mask']);
  const odd = mask.values.find(
    (value, i) => value !== 0 && value !== 1 && !Number.isNaN(propagation.model.values[i]),
  );
  if (odd === undefined) return propagation.toSolver(mask);
  throw new InputError(`The mask holds ${formatNumber(odd)}. Use 1 for a frozen node and 0 for a free one.`, [
    'frozen',
    'mask',
  ]);
}

export function frozenNodes(
  given: FrozenParameters,
  propagation: Propagation,
  spreads: Spread[],
  context: ReadContext,
): Uint8Array {
  const { medium, ground } = propagation;
  const { x, z } = medium.velocity;
  const frozen = new Uint8Array(medium.velocity.values.length);
  for (let ix = 0; ix * z.count < frozen.length; ix++) {
    const position = coordinate(x, ix % x.count);
    const base = onGrid(medium, { x: position, z: ground(position) }).z + given.depth;
    const water = given.water ? waterRows(column(medium.velocity, ix)) : 0;
    for (let iz = 0; iz < z.count; iz++)
      frozen[ix * z.count + iz] = Number(iz < water || coordinate(z, iz) < base);
  }
  if (given.aroundStations) freezeAround(frozen, medium, spreads, given.aroundStations);
  if (given.mask)
    readMask(given.mask, propagation, context).values.forEach(
      (value, i) => (frozen[i] |= Number(value >= 0.5)),
    );
  if (frozen.includes(0)) return frozen;
  throw new InputError('Every node is frozen, so nothing can change. Shrink the frozen zones.', ['frozen']);
}
