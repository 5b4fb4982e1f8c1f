/** What lets one method take a section or a volume: its key, its refusals and its outputs. */
import { InputError } from '../../data/errors';
import { field } from '../../data/fields';
import type { Grid } from '../../data/grid';
import { coordinate, transposed } from '../../data/grid';
import type { FramesOutput, GridOutput, Output, Overlay } from '../../data/outputs';
import { frameOf } from '../../data/outputs';
import { formatNumber } from '../../data/quantities';
import type { Spread, Station } from '../../data/survey';
import { segyVolume } from '../../formats/segy/write-volume';
import type { SpaceModel } from '../../formats/space-source';
import { velocitySpaceSource } from '../../formats/space-source';
import type { RunContext } from '../method';
import { stationsOnModel } from './sketch';

export const spaceModelField = field(velocitySpaceSource, {
  file: 'grid',
  title: 'Velocity model',
  unit: 'm/s',
  description: 'A section, or a volume for a 3D job.',
});

/** Refuses any of these keys that is given with a volume. */
export function refuseInVolume<Parameters>(
  model: SpaceModel,
  parameters: Parameters,
  keys: (keyof Parameters & string)[],
): void {
  const key = model.y && keys.find((name) => parameters[name] !== undefined);
  if (key)
    throw new InputError(`The model is 3D, and ${key} works only in 2D. Remove it, or give a section.`, [
      key,
    ]);
}

/** A section as it is, or the one midway along a volume's y. */
export function middleSection(model: SpaceModel): Grid {
  if (!model.y) return model;
  const section = frameOf(model, model.y.count >> 1);
  // A copy, so that it neither keeps the volume alive nor takes it along into a checkpoint.
  return { ...section, values: section.values.slice() };
}

/** A volume is shown as its sections along y. */
export function spaceOutput({
  grid,
  ...notes
}: GridOutput & { grid: SpaceModel }): GridOutput | FramesOutput {
  const { x, y, z, values } = grid;
  return y
    ? { ...notes, kind: 'frames', x, z, along: y, values, featured: y.count >> 1 }
    : { ...notes, grid };
}

/** Writes an output, and a 3D SEG-Y file beside one that is a volume. */
export async function writeSpaceOutput(
  context: RunContext,
  output: Output,
  { y }: SpaceModel,
): Promise<void> {
  await context.output(output);
  if (!y || output.kind !== 'frames' || output.along !== y) return;
  const { name, title, quantity } = output;
  context.file(
    `${name}.sgy`,
    `${title}, SEG-Y`,
    Buffer.concat([...segyVolume({ ...output, y }, title, quantity)]),
  );
}

/** The stations on a section, or from above on the slice midway down a volume. */
export function surveyView(model: SpaceModel, spreads: Spread[], more: Overlay[] = []): GridOutput {
  const { x, y, z, values } = model;
  if (!y) return stationsOnModel(model, spreads, more);
  const row = z.count >> 1;
  const slice = Float32Array.from(
    { length: x.count * y.count },
    (_, column) => values[column * z.count + row],
  );
  const fromAbove = (station: Station): Station => ({ x: station.x, z: station.y ?? 0 });
  const mapped = spreads.map(({ id, source, receivers }) => ({
    id,
    source: fromAbove(source),
    receivers: receivers.map(fromAbove),
  }));
  const map = stationsOnModel({ x, z: y, values: transposed(slice, y.count, x.count) }, mapped);
  return { ...map, title: `Survey map, on the velocity at ${formatNumber(coordinate(z, row))} m` };
}
