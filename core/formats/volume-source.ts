/** A 3D model as a job names it. */
import { basename } from 'node:path';
import { z } from 'zod';
import { InputError } from '../data/errors';
import { advanced, field, positive, wholeCount } from '../data/fields';
import type { Volume, VolumeShape } from '../data/volume';
import { zeroVolume } from '../data/volume';
import { openDeclared, storageFields } from './declared-file';
import { gridFields, modelSource, originFields } from './grid-source';
import type { AxisName } from './model-axes';
import { checkFileOrValue, checkNodeCount, modelAxis } from './model-axes';
import type { Lattice, ReadContext, TraceFile } from './trace-file';
import { packedLattice } from './trace-file';
import type { DeclaredVelocity } from './velocity-units';
import { convertVelocity } from './velocity-units';

const NAMES = ['x', 'y', 'z'] as const;
const { file, value, nx, nz, dx, dz } = gridFields;

export const volumeFields = {
  file,
  value,
  nx,
  ny: field(wholeCount.optional(), { title: 'Nodes along y' }),
  nz,
  dx,
  dy: field(positive.optional(), { title: 'Spacing in y', unit: 'm' }),
  dz,
  origin: advanced(
    z
      .strictObject({
        x: originFields.x,
        y: field(z.number().optional(), { title: 'y', unit: 'm' }),
        z: originFields.z,
      })
      .optional(),
    { title: 'Origin', description: 'The position of the first node. z is down.' },
  ),
  axes: advanced(z.enum(['yxz', 'xyz', 'zyx', 'zxy', 'xzy', 'yzx']).optional(), {
    title: 'Axis order',
    description: 'The slowest axis first. By default yxz: one section after another.',
  }),
  ...storageFields,
};

export const volumeSource = modelSource(volumeFields);

export type VolumeSource = z.output<typeof volumeSource>;
export type VelocityVolumeSource = VolumeSource & DeclaredVelocity;

function constantVolume(source: VolumeSource, like?: VolumeShape): Volume {
  const [x, y, z] = NAMES.map(
    (name) =>
      modelAxis(name, source, { count: source[`n${name}`] ?? like?.[name].count, like: like?.[name] }).axis,
  );
  checkNodeCount([x.count, y.count, z.count]);
  const volume = zeroVolume({ x, y, z });
  volume.values.fill(source.value as number);
  return volume;
}

function fileVolume(file: TraceFile, lattice: Lattice, source: VolumeSource, like?: VolumeShape): Volume {
  const order = source.axes ?? 'yxz';
  const { z: alongTrace, doubts } = file.axes();
  const counts = [lattice.rows, lattice.columns, file.samples];
  const known = [lattice.y, lattice.x, alongTrace];
  const [x, y, z] = NAMES.map((name) => {
    const place = order.indexOf(name);
    const doubt = place === 2 ? doubts?.z : undefined;
    return modelAxis(name, source, { count: counts[place], known: known[place], doubt, like: like?.[name] });
  });
  checkNodeCount(counts);
  const volume = zeroVolume({ x: x.axis, y: y.axis, z: z.axis });
  const strides = { z: 1, x: z.axis.count, y: x.axis.count * z.axis.count };
  const [rowAt, columnAt, sampleAt] = ([...order] as AxisName[]).map((name) => {
    const { axis, reversed } = { x, y, z }[name];
    return Int32Array.from(
      { length: axis.count },
      (_, i) => strides[name] * (reversed ? axis.count - 1 - i : i),
    );
  });
  const stored = file.read(0, new Float32Array(volume.values.length));
  for (let row = 0; row < lattice.rows; row++) {
    for (let column = 0; column < lattice.columns; column++) {
      const [from, to] = [lattice.traceAt(row, column) * file.samples, rowAt[row] + columnAt[column]];
      for (let i = 0; i < file.samples; i++) volume.values[to + sampleAt[i]] = stored[from + i];
    }
  }
  return volume;
}

function readModel(
  source: VolumeSource,
  context: ReadContext,
  like?: VolumeShape,
): { volume: Volume; file?: TraceFile } {
  checkFileOrValue(source);
  if (source.file === undefined) return { volume: constantVolume(source, like) };
  const [rows, columns, samples] = ([...(source.axes ?? 'yxz')] as AxisName[]).map(
    (name) => source[`n${name}`] ?? like?.[name].count,
  );
  const shape = { ...source, ny: rows, nx: columns, nz: samples, axes: undefined };
  const file = openDeclared(source.file, shape, context);
  if (file.question && !file.shapes) throw file.question;
  const name = basename(file.path);
  const fits = rows && columns && rows * columns === file.traces;
  const lattice = file.lattice?.() ?? (fits ? packedLattice(rows, columns) : undefined);
  if (!lattice) {
    throw new InputError(
      `${name} does not say how its ${file.traces * file.samples} values form a volume. Give nx, ny and nz.`,
      ['ny'],
    );
  }
  for (const warning of file.warnings) context.warn(`${name}: ${warning}`);
  return { volume: fileVolume(file, lattice, source, like), file };
}

/** Reads a volume's values as they are. `like` lends its axes where the source has none. */
export function readVolume(source: VolumeSource, context: ReadContext, like?: VolumeShape): Volume {
  return readModel(source, context, like).volume;
}

/** Reads a velocity in m/s, whatever unit its file has. */
export function readVelocityVolume(
  source: VelocityVolumeSource,
  context: ReadContext,
  like?: VolumeShape,
  shear?: boolean,
): Volume {
  const { volume, file } = readModel(source, context, like);
  if (file || source.unit) {
    const name = basename(source.file ?? 'The model');
    convertVelocity(volume.values, {
      ...source,
      name,
      stated: file?.quantity?.unit,
      shear,
      warn: context.warn,
    });
  }
  return volume;
}
