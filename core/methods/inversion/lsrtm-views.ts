/** What `lsrtm` shows as it runs, and writes at the end. */
import type { Grid } from '../../data/grid';
import type { Output } from '../../data/outputs';
import { AMPLITUDE } from '../../data/outputs';
import { surfaceOverlays } from '../../data/surface';
import type { Conjugate } from '../../numerics/optimise/linear';
import type { Vector } from '../../numerics/optimise/vectors';
import type { Propagation } from '../common/propagation';
import type { FrameRecord } from './frames';
import { ITERATION } from './frames';

/** Plain data, from which a run continues. */
export interface Migration {
  solver: Conjugate;
  /** The root of the diagonal preconditioner. */
  gain: Vector;
  /** The misfit of an empty image, and each iteration's share of it. */
  energy: number;
  misfits: number[];
  /** The data's unit in the wavelet's, where the direct wave told it. */
  dataScale?: number;
  seconds: number;
}

function imageOf({ medium, toPhysical }: Propagation, value: (node: number) => number): Grid {
  return toPhysical({ ...medium.velocity, values: medium.velocity.values.map((_, i) => value(i)) }, 'sinc');
}

/** δv / v. */
function relativeChange({ solver, dataScale = 1 }: Migration, node: number): number {
  return -solver.x[node] / (2 * dataScale);
}

/** Half the step of δv / v across each cell: the reflection coefficient at normal incidence, with the phase of `rtm`. */
export function reflectivityOf(propagation: Propagation, state: Migration): Grid {
  const rows = propagation.medium.velocity.z.count;
  return imageOf(propagation, (node) =>
    node % rows && (node + 1) % rows
      ? (relativeChange(state, node + 1) - relativeChange(state, node - 1)) / 4
      : 0,
  );
}

export function migrationViews(
  propagation: Propagation,
  state: Migration,
  record: FrameRecord,
  storageBytes: number,
): Output[] {
  const overlays = surfaceOverlays(propagation.surface);
  const image = {
    role: 'image',
    overlays,
    quantity: state.dataScale ? { label: 'Reflectivity', unit: '' } : AMPLITUDE,
  } as const;
  return [
    {
      kind: 'grid',
      name: 'lsrtm',
      title: 'Least-squares migration',
      ...image,
      grid: reflectivityOf(propagation, state),
      cost: { storageBytes, seconds: state.seconds, sharedWith: [] },
    },
    { kind: 'frames', name: 'iterations', title: 'Image history', ...image, ...record.frames() },
    {
      kind: 'grid',
      name: 'perturbation',
      title: 'Velocity perturbation',
      role: 'field',
      overlays,
      quantity: state.dataScale ? { label: 'Relative change', unit: '' } : AMPLITUDE,
      grid: imageOf(propagation, (node) => relativeChange(state, node)),
    },
    {
      kind: 'curves',
      name: 'misfit',
      title: 'Misfit',
      x: ITERATION,
      y: { label: 'Share of the first', unit: '' },
      series: [{ name: 'Misfit', x: state.misfits.map((_, i) => i), y: state.misfits }],
    },
  ];
}
