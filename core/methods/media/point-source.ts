/** What the methods with one source share. */
import { z } from 'zod';
import { InputError } from '../../data/errors';
import { field } from '../../data/fields';
import type { Overlay, Quantity } from '../../data/outputs';
import type { SpaceModel } from '../../formats/space-source';
import type { Position } from '../../traveltime/space';
import { slownessModel } from '../../traveltime/space';
import { checkShots } from '../traveltime/stations';

export const ABSORPTION: Quantity = { label: 'Imaginary time', unit: 's' };

const inPlane = z.strictObject({
  x: field(z.number(), { title: 'x', unit: 'm' }),
  depth: field(z.number(), { title: 'Depth', unit: 'm', description: "Below the model's top." }),
});

export const planeSourceField = field(inPlane, { title: 'Source' });
export const sourceField = field(
  inPlane.extend({
    y: field(z.number().optional(), { title: 'y', unit: 'm', description: 'In a 3D model.' }),
  }),
  {
    title: 'Source',
  },
);

export function sourceIn(model: SpaceModel, { x, y, depth }: z.output<typeof sourceField>): Position {
  if (y !== undefined && !model.y)
    throw new InputError('The model is 2D. Remove y, or give the model its ny.', ['source', 'y']);
  const source = { x, ...(y !== undefined && { y }), z: model.z.origin + depth };
  checkShots(slownessModel(model), [{ id: 1, source, receivers: [] }], 'source');
  return source;
}

export function sourceMark(source: Position): Overlay {
  return { kind: 'points', label: 'Source', marker: 'source', points: [source] };
}
