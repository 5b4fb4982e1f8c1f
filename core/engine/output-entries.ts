import type { OutputEntry, Source } from '../api/project';
import type { Axis } from '../data/grid';
import type { Output, StoredOutput } from '../data/outputs';
import { VELOCITY } from '../data/outputs';
import { isSurface } from '../data/surface';
import { isCrossline } from '../data/volume';

/** x and z, and then y for a volume. A movie has none. */
function axesOf(output: Output | StoredOutput): Axis[] {
  if (output.kind === 'frames') return isCrossline(output.along) ? [output.x, output.z, output.along] : [];
  if (output.kind !== 'grid') return [];
  const { x, z } = 'grid' in output ? output.grid : output;
  return [x, z];
}

function shapeKey(axes: Axis[]): string {
  return axes
    .map(
      ({ count, origin, step, unit }) => `${count} ${origin.toPrecision(6)} ${step.toPrecision(6)} ${unit}`,
    )
    .join(' ');
}

function sourceOf(output: Output | StoredOutput, file: string): Source | undefined {
  const [x, z, y] = axesOf(output);
  if (y) {
    const origin = { x: x.origin, y: y.origin, z: z.origin };
    return { kind: 'grid', spec: { file, dx: x.step, dy: y.step, dz: z.step, origin } };
  }
  if (x || (output.kind === 'file' && file.endsWith('.sgy'))) return { kind: 'grid', spec: { file } };
  if (output.kind === 'gathers') return { kind: 'shots', spec: { file } };
  return ['file', 'table', 'curves'].includes(output.kind) ? { kind: 'table', spec: { file } } : undefined;
}

/** How the window lists an output. `file` is where it is stored, if it is. */
export function entryOf(output: Output | StoredOutput, file?: string): OutputEntry {
  const { name, title, kind } = output;
  const entry = { name, title, kind, source: file ? sourceOf(output, file) : undefined };
  const axes = axesOf(output);
  if (!axes.length || !('role' in output)) return entry;
  const shape = `${shapeKey(axes)} ${output.role} ${output.quantity.unit}`;
  const isVelocity = output.role === 'model' && output.quantity.label === VELOCITY.label;
  return { ...entry, shape, isVelocity, hasSurface: output.overlays?.some(isSurface) };
}
