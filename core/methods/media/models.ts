/** Reading the several models of one job onto one grid, and refusing values by their place in it. */
import type { FieldPath } from '../../data/errors';
import { InputError, inField } from '../../data/errors';
import { axisEnd, sameAxis } from '../../data/grid';
import { frameOf, stacked } from '../../data/outputs';
import { withoutAir } from '../../data/surface';
import { formatBytes, formatNumber } from '../../data/quantities';
import type { SpaceModel, SpaceSource, VelocitySpaceSource } from '../../formats/space-source';
import { readSpaceModel, readSpaceVelocity } from '../../formats/space-source';
import type { ReadContext } from '../../formats/trace-file';
import { axesOf } from '../../traveltime/media/lattice';
import type { Space } from '../../traveltime/space';
import { nodeCount, nodePosition, positionText } from '../../traveltime/space';
import { PROCESS_BYTES } from '../common/budget';
import type { Resources } from '../method';
import type { Terrain } from '../traveltime/terrain';
import { gridFact } from '../traveltime/terrain';

const sizeOf = (space: Space): string => gridFact(space).Grid;

/** "x = 0 to 2000 m, z = 0 to 800 m". */
function extentOf(space: Space): string {
  return axesOf(space)
    .map(([name, axis]) => `${name} = ${formatNumber(axis.origin, 7)} to ${formatNumber(axisEnd(axis), 7)} m`)
    .join(', ');
}

export interface Requirement {
  key: FieldPath;
  holds(node: number): boolean;
  /** What is wrong at a node, with its numbers: "Q is 0". */
  fault(node: number): string;
  remedy: string;
}

/** Refuses a model at the first node that breaks a requirement. */
export function requireEverywhere(space: Space, { key, holds, fault, remedy }: Requirement): void {
  const count = nodeCount(space);
  let first = -1;
  let faults = 0;
  for (let node = 0; node < count; node++) {
    if (!holds(node) && faults++ === 0) first = node;
  }
  if (!faults) return;
  throw new InputError(
    `${fault(first)} at ${positionText(nodePosition(space, first))} (${faults} of ${count} nodes fail). ${remedy}`,
    key,
  );
}

export interface Reading {
  key: FieldPath;
  /** What messages call it: "The velocity", "Q". */
  name: string;
  /** Velocities are converted to m/s from their file's unit. */
  kind?: 'velocity' | 'shear';
  /** Values must be finite, and greater than this. */
  above?: number;
  /** NaN is let through. */
  gaps?: boolean;
  /** The grid that it must lie on, which a constant takes. */
  like?: Space;
  /** Replaces values that are not to be checked or used, such as those of the air. */
  repair?(model: SpaceModel): SpaceModel;
}

export function readModel(
  source: SpaceSource | VelocitySpaceSource,
  context: ReadContext,
  reading: Reading,
): SpaceModel {
  const { key, name, kind, like, gaps = false, above = kind === 'velocity' ? 0 : -Infinity } = reading;
  const read = inField(key, () =>
    kind
      ? readSpaceVelocity(source, context, { like, shear: kind === 'shear' })
      : readSpaceModel(source, context, like),
  );
  if (like && !axesOf(read).every(([axisName, axis]) => sameAxis(axis, like[axisName] ?? axis))) {
    throw new InputError(
      `${name} has ${sizeOf(read)} nodes over ${extentOf(read)}, and the first model ${sizeOf(like)} over ${extentOf(like)}. Put both on one grid.`,
      key,
    );
  }
  if (axesOf(read).some(([, { count }]) => count < 2)) {
    throw new InputError(`${name} has ${sizeOf(read)} nodes. Give it at least two along each axis.`, key);
  }
  const model = reading.repair?.(read) ?? read;
  const { values } = model;
  requireEverywhere(model, {
    key,
    holds: (node) =>
      (values[node] > above && values[node] < Infinity) || (gaps && Number.isNaN(values[node])),
    fault: (node) => `${name} is ${formatNumber(values[node])}`,
    remedy: `Make it finite${above > -Infinity ? ` and greater than ${above}` : ''}, or check the file's shape and byte order.`,
  });
  return model;
}

/** A run's memory, which must fit the budget. */
export function memoryFor(
  bytes: number,
  { memoryBudget }: Resources,
  remedy = 'crop or coarsen the model',
): number {
  const total = PROCESS_BYTES + bytes;
  if (total <= memoryBudget) return total;
  throw new InputError(
    `This job needs ${formatBytes(total)} of memory, and may use ${formatBytes(memoryBudget)}. Raise --memory, or ${remedy}.`,
  );
}

/** The job's `model`. */
export function readVelocityModel(source: VelocitySpaceSource, context: ReadContext): SpaceModel {
  return readModel(source, context, { key: ['model'], name: 'The velocity', kind: 'velocity' });
}

export function requireSection(model: Space): void {
  if (model.y)
    throw new InputError(
      `The model has ${sizeOf(model)} nodes, and this method works in 2D. Export one line of it.`,
      ['model'],
    );
}

/** For reading the other models of a job with topography: their ground continues up through the air. */
export function airRepair({ surfaces }: Pick<Terrain, 'surfaces'>): Reading['repair'] {
  return (
    surfaces &&
    ((model) => ({
      ...model,
      ...stacked(surfaces.map((surface, iy) => withoutAir(frameOf(model, iy), surface))),
    }))
  );
}
