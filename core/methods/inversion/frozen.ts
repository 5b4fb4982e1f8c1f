/** The nodes of the solver's grid that an inversion leaves as they are. */
import { z } from 'zod';
import { InputError } from '../../data/errors';
import { field } from '../../data/fields';
import type { Grid, Point } from '../../data/grid';
import { column, coordinate, distance, nearestIndex } from '../../data/grid';
import { formatNumber } from '../../data/quantities';
import type { Spread } from '../../data/survey';
import { gridSource } from '../../formats/grid-source';
import type { ReadContext } from '../../formats/trace-file';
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
  mask: field(gridSource.optional(), {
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
  const { x, z } = medium.velocity;
  const stations = new Map<string, Point>();
  for (const { source, receivers } of spreads) {
    for (const point of [source, ...receivers]) stations.set(`${point.x} ${point.z}`, point);
  }
  for (const point of stations.values()) {
    const centre = onGrid(medium, point);
    for (let ix = nearestIndex(x, centre.x - radius); ix <= nearestIndex(x, centre.x + radius); ix++) {
      for (let iz = nearestIndex(z, centre.z - radius); iz <= nearestIndex(z, centre.z + radius); iz++) {
        if (distance(centre, { x: coordinate(x, ix), z: coordinate(z, iz) }) <= radius)
          frozen[ix * z.count + iz] = 1;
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
  const frozen = new Uint8Array(x.count * z.count);
  for (let ix = 0; ix < x.count; ix++) {
    const position = coordinate(x, ix);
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
