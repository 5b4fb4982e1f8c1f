/** Reading a medium's properties onto one grid, in 2D or 3D, and showing them. */
import { InputError, inField } from '../../data/errors';
import type { FieldPath } from '../../data/errors';
import { nearestIndex, sameAxis } from '../../data/grid';
import type { GridOutput, Overlay, Quantity } from '../../data/outputs';
import { frameOf } from '../../data/outputs';
import { formatNumber } from '../../data/quantities';
import type { VolumeShape } from '../../data/volume';
import { DIRECTIONS } from '../../em/constants';
import type { GridSource } from '../../formats/grid-source';
import { readGrid } from '../../formats/grid-source';
import type { ReadContext } from '../../formats/trace-file';
import type { VolumeSource } from '../../formats/volume-source';
import { readVolume } from '../../formats/volume-source';
import type { Space } from '../../traveltime/space';
import { crossAxis, nodePosition } from '../../traveltime/space';

export interface Property extends Space {
  values: Float32Array;
}

export type PropertySource = GridSource | VolumeSource;

export interface Allowed {
  /** Completes "It must be …". */
  words: string;
  holds(value: number): boolean;
}

export const POSITIVE: Allowed = { words: 'positive', holds: (value) => value > 0 && value < Infinity };
export const NOT_NEGATIVE: Allowed = {
  words: 'zero or more',
  holds: (value) => value >= 0 && value < Infinity,
};
export const FINITE: Allowed = { words: 'a number', holds: Number.isFinite };

export function checkValues(property: Property, allowed: Allowed, path: FieldPath): void {
  const first = property.values.findIndex((value) => !allowed.holds(value));
  if (first < 0) return;
  const place = Object.entries(nodePosition(property, first)).sort();
  throw new InputError(
    `The value is ${formatNumber(property.values[first])} at ${place.map(([name, at]) => `${name} = ${formatNumber(at)} m`).join(', ')}. ` +
      `It must be ${allowed.words}. Correct it, or check the file's shape and byte order.`,
    path,
  );
}

/** Reads a property on the grid of the first one. Where there is no first, `on` says whether it is a volume. */
export function readProperty(
  source: PropertySource,
  context: ReadContext,
  { on, allowed, path }: { on: Space | '2d' | '3d'; allowed: Allowed; path: FieldPath },
): Property {
  const like = typeof on === 'string' ? undefined : on;
  const property: Property = inField(path, () =>
    on === '3d' || like?.y
      ? readVolume(source as VolumeSource, context, like as VolumeShape | undefined)
      : readGrid(source as GridSource, context, like),
  );
  for (const name of DIRECTIONS) {
    const [own, wanted] = [property[name], like?.[name]];
    if (!own || !wanted || sameAxis(own, wanted)) continue;
    const words = ({ count, step, origin }: typeof own): string =>
      `${count} nodes every ${formatNumber(step)} m from ${formatNumber(origin)} m`;
    throw new InputError(
      `Along ${name} it has ${words(own)}, and the model has ${words(wanted)}. Put both on one grid.`,
      path,
    );
  }
  checkValues(property, allowed, path);
  return property;
}

/** The section of a property at a y, with the stations. */
export function sectionOf(
  property: Property,
  y: number,
  quantity: Quantity,
  overlays: Overlay[],
): GridOutput {
  return {
    kind: 'grid',
    name: 'survey',
    title: property.y ? `Model and stations, y = ${formatNumber(y)} m` : 'Model and stations',
    role: 'model',
    quantity,
    grid: frameOf(property, nearestIndex(crossAxis(property), y)),
    overlays,
  };
}
