/** The axes of a 2D or 3D model, from what its file says and what the job declares. */
import { basename } from 'node:path';
import { InputError } from '../data/errors';
import type { Axis } from '../data/grid';
import { axisEnd, depthAxis, distanceAxis } from '../data/grid';
import { pointAlong } from '../data/map-line';
import { crosslineAxis } from '../data/volume';

export const MOST_NODES = 2 ** 30;

export type AxisName = 'x' | 'y' | 'z';

export type DeclaredAxes = { file?: string; origin?: Partial<Record<AxisName, number>> } & Partial<
  Record<`${'n' | 'd'}${AxisName}`, number>
>;

export interface AxisEvidence {
  count?: number;
  /** What the file says. */
  known?: Axis;
  /** Why the file is not believed. */
  doubt?: string;
  /** The axis of another model, which stands in where the file says nothing. */
  like?: Axis;
}

const MAKERS = { x: distanceAxis, y: crosslineAxis, z: depthAxis };

/** The file's axis as a length that grows with x, y or depth. It may run backwards. */
function asLength(name: AxisName, known?: Axis): Axis | undefined {
  if (known?.unit !== 'm') return undefined;
  const up = name === 'z' && /^(elev|alt|height)/i.test(known.label);
  return up ? { ...known, origin: 0 - known.origin, step: -known.step } : known;
}

/** An increasing axis, and whether the file's values run the other way. */
export function modelAxis(
  name: AxisName,
  source: DeclaredAxes,
  evidence: AxisEvidence,
): { axis: Axis; reversed: boolean } {
  const { count, doubt, like } = evidence;
  const known = asLength(name, evidence.known) ?? like;
  const file = source.file && basename(source.file);
  const what = file ? `${file} does not say its` : 'A constant model needs its';
  if (!count) throw new InputError(`${what} number of nodes along ${name}. Give n${name}.`, [`n${name}`]);
  const given = source[`n${name}`];
  if (given && given !== count) {
    const swapped = name !== 'y' && source[name === 'x' ? 'nz' : 'nx'] === count;
    throw new InputError(
      `n${name} is ${given}, but ${file} has ${count} nodes along ${name}. ` +
        (swapped ? 'Its axes seem to be in another order: set axes.' : 'Correct or remove it.'),
      [swapped ? 'axes' : `n${name}`],
    );
  }
  const step = source[`d${name}`] ?? Math.abs(known?.step ?? 0);
  if (!step) {
    const why = doubt ?? (evidence.known && `its axis is in ${evidence.known.unit || 'no unit'}`);
    throw new InputError(`${what} spacing in ${name}${why ? `: ${why}` : ''}. Give d${name}, in metres.`, [
      `d${name}`,
    ]);
  }
  const own = known ? Math.min(known.origin, axisEnd(known)) : 0;
  const origin = source.origin?.[name] ?? own;
  const axis = MAKERS[name](count, step, origin);
  // The first trace keeps its place on the map, whatever x it is given.
  if (known?.map) axis.map = { ...known.map, ...pointAlong(known.map, own - origin) };
  return { axis, reversed: (known?.step ?? 1) < 0 };
}

export function checkNodeCount(counts: number[]): void {
  if (counts.reduce((product, count) => product * count) <= MOST_NODES) return;
  throw new InputError(
    `${counts.join(' by ')} nodes is more than the ${MOST_NODES} that a model may have. Crop or coarsen it.`,
  );
}

export function checkFileOrValue(source: { file?: string; value?: number }): void {
  if ((source.file === undefined) === (source.value === undefined)) {
    throw new InputError('Give either a file or a constant value.', ['file']);
  }
}
