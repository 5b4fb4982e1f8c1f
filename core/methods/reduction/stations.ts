/** Positions in 2D or 3D models that may hold air, and so are given by z and not by depth. */
import { z } from 'zod';
import { InputError } from '../../data/errors';
import { field, series, valuesOf } from '../../data/fields';
import { axisEnd } from '../../data/grid';
import type { Overlay } from '../../data/outputs';
import { formatNumber } from '../../data/quantities';
import { DIRECTIONS } from '../../em/constants';
import type { Position, Space } from '../../traveltime/space';

const notes = {
  x: { title: 'x', unit: 'm' },
  y: { title: 'y', unit: 'm', description: 'In a 3D model.' },
  z: { title: 'z', unit: 'm', description: 'Down, in the model’s coordinates.' },
};

export const positionFields = {
  x: field(z.number(), notes.x),
  y: field(z.number().default(0), notes.y),
  z: field(z.number(), notes.z),
};

/** One number serves for all stations. */
export const positionsFields = {
  x: field(series, notes.x),
  y: field(series.default(0), notes.y),
  z: field(series, notes.z),
};

export const directionField = (
  description: string,
  initial: 'x' | 'y' | 'z',
): z.ZodDefault<z.ZodEnum<{ x: 'x'; y: 'y'; z: 'z' }>> =>
  field(z.enum(DIRECTIONS).default(initial), { title: 'Direction', description });

/** Refuses a position outside a model. `what` names it, and `key` is the job's. */
export function checkInside(space: Space, position: Position, what: string, key: string): void {
  for (const name of DIRECTIONS) {
    const axis = space[name];
    const value = position[name] ?? 0;
    if (!axis || (value > axis.origin - 1e-3 * axis.step && value < axisEnd(axis) + 1e-3 * axis.step))
      continue;
    throw new InputError(
      `${what} (${name} = ${formatNumber(value)} m) lies outside the model (${formatNumber(axis.origin)} to ` +
        `${formatNumber(axisEnd(axis))} m). Move it, or set the model's origin.`,
      [key],
    );
  }
}

export function positionsOf(
  given: z.output<z.ZodObject<typeof positionsFields>>,
  space: Space,
  key: string,
): Required<Position>[] {
  const lists = DIRECTIONS.map((name) => valuesOf(given[name]));
  const count = Math.max(...lists.map(({ length }) => length));
  if (lists.some(({ length }) => length !== 1 && length !== count)) {
    throw new InputError(
      `There are ${lists.map(({ length }, i) => `${length} of ${DIRECTIONS[i]}`).join(', ')}. Give as many values of each, or one for all.`,
      [key],
    );
  }
  return Array.from({ length: count }, (_, i) => {
    const [x, y, z] = lists.map((values) => values[i % values.length]);
    checkInside(space, { x, y, z }, `Position ${i + 1}`, key);
    return { x, y, z };
  });
}

export function overlaysOf(sources: Position[], receivers: Position[]): Overlay[] {
  const overlays: Overlay[] = [
    { kind: 'points', label: 'Receivers', marker: 'receiver', points: receivers },
    { kind: 'points', label: 'Sources', marker: 'source', points: sources },
  ];
  return receivers.length ? overlays : overlays.slice(1);
}
