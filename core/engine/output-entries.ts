import type { OutputEntry, Source } from '../api/project';
import type { GridShape } from '../data/grid';
import type { Output, StoredOutput } from '../data/outputs';
import { VELOCITY } from '../data/outputs';
import { isSurface } from '../data/surface';

function shapeKey({ x, z }: GridShape): string {
  return [x, z]
    .map(
      ({ count, origin, step, unit }) => `${count} ${origin.toPrecision(6)} ${step.toPrecision(6)} ${unit}`,
    )
    .join(' ');
}

function sourceOf(output: Output | StoredOutput, file: string): Source | undefined {
  if (output.kind === 'grid') return { kind: 'grid', spec: { file } };
  if (output.kind === 'gathers') return { kind: 'shots', spec: { file } };
  return ['file', 'table', 'curves'].includes(output.kind) ? { kind: 'table', spec: { file } } : undefined;
}

/** How the window lists an output. `file` is where it is stored, if it is. */
export function entryOf(output: Output | StoredOutput, file?: string): OutputEntry {
  const { name, title, kind } = output;
  const entry = { name, title, kind, source: file ? sourceOf(output, file) : undefined };
  if (output.kind !== 'grid') return entry;
  const shape = `${shapeKey('grid' in output ? output.grid : output)} ${output.role} ${output.quantity.unit}`;
  const isVelocity = output.role === 'model' && output.quantity.label === VELOCITY.label;
  return { ...entry, shape, isVelocity, hasSurface: output.overlays?.some(isSurface) };
}
