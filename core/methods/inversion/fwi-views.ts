/** What `fwi` shows as it runs, and writes at the end. */
import type { Grid, Range } from '../../data/grid';
import { column, coordinate, coordinates, nearestIndex } from '../../data/grid';
import type { CurvesOutput, GridOutput, Output, Series } from '../../data/outputs';
import { AMPLITUDE, VELOCITY } from '../../data/outputs';
import { formatNumber } from '../../data/quantities';
import { extent, largestMagnitude } from '../../data/statistics';
import { surfaceOverlays } from '../../data/surface';
import type { InversionState, Milestone } from '../../inversion/waveform-loop';
import type { ShownShot } from '../../inversion/waveform-problem';
import type { Vector } from '../../numerics/optimise/vectors';
import { scaled } from '../../numerics/optimise/vectors';
import type { Propagation } from '../common/propagation';
import { middleSection, spaceOutput } from '../common/volume';
import type { FrameRecord } from './frames';
import { ITERATION } from './frames';
import type { StageParameters } from './fwi-parameters';

export interface Scene {
  propagation: Propagation;
  stages: StageParameters[];
  /** On the user's grid. */
  reference?: Grid;
  density?: Grid;
  /** The x of each velocity log. */
  logs: number[];
}

export interface Progress {
  state: InversionState;
  velocity: Grid;
  record: FrameRecord;
  /** The distance from the reference at each iteration. */
  errors: number[];
}

function byStage(
  { stages }: Scene,
  milestones: Milestone[],
  value: (milestone: Milestone) => number,
): Series[] {
  return stages.flatMap(({ maxFrequency }, stage) => {
    const own = milestones.filter((milestone) => milestone.stage === stage);
    const name = `Stage ${stage + 1}${maxFrequency ? `, to ${formatNumber(maxFrequency)} Hz` : ''}`;
    return own.length
      ? [
          {
            name,
            x: own.map(({ iteration }) => iteration),
            y: own.map(value),
            style: own.length > 1 ? 'line' : 'points',
          },
        ]
      : [];
  });
}

function velocityLogs({ propagation, reference, logs }: Scene, inverted: Grid): CurvesOutput[] {
  const velocity = middleSection(inverted);
  return logs.map((x, i) => {
    const ix = nearestIndex(velocity.x, x);
    const log = (name: string, grid: Grid, style: Series['style']): Series => {
      const inGround = (_: number, iz: number): boolean => !Number.isNaN(column(velocity, ix)[iz]);
      return {
        name,
        x: [...column(middleSection(grid), ix)].filter(inGround),
        y: coordinates(grid.z).filter(inGround),
        style,
      };
    };
    return {
      kind: 'curves',
      name: `log-${i + 1}`,
      title: `Velocity at x = ${formatNumber(coordinate(velocity.x, ix))} m`,
      x: VELOCITY,
      y: { label: 'Depth', unit: 'm', reversed: true },
      series: [
        log('Inverted', velocity, 'line'),
        log('Start', propagation.model, 'dashed'),
        ...(reference ? [log('Reference', reference, 'line')] : []),
      ],
    };
  });
}

function curves(scene: Scene, { state, errors }: Progress): CurvesOutput[] {
  const along = (name: string, title: string, y: CurvesOutput['y'], series: Series[]): CurvesOutput => ({
    kind: 'curves',
    name,
    title,
    x: ITERATION,
    y,
    series,
  });
  const error = { name: 'Error', x: errors.map((_, i) => i), y: errors };
  return [
    along(
      'misfit',
      'Misfit',
      { label: 'Share of the first', unit: '', log: true },
      byStage(scene, state.milestones, ({ misfit }) => misfit),
    ),
    along(
      'cycle-skipping',
      'Traces more than half a cycle off',
      { label: 'Traces', unit: '%' },
      byStage(scene, state.milestones, ({ skipped }) => 100 * skipped),
    ),
    ...(scene.reference
      ? [along('model-error', 'Distance from the reference', { label: 'RMS error', unit: 'm/s' }, [error])]
      : []),
  ];
}

function shotViews({ id, interleaved, wavelets }: ShownShot): Output[] {
  const title = `Shot ${id}: observed and modelled traces in turn`;
  const gathers: Output = {
    kind: 'grid',
    name: 'gathers',
    title,
    role: 'gather',
    quantity: AMPLITUDE,
    grid: interleaved,
  };
  if (!wavelets) return [gathers];
  const time = interleaved.z;
  const curve = (name: string, samples: Vector, style: Series['style']): Series => ({
    name,
    x: coordinates(time),
    y: [...scaled(1 / (largestMagnitude(samples) || 1), samples)],
    style,
  });
  const series = [curve('Estimated', wavelets.estimated, 'line'), curve('Given', wavelets.given, 'dashed')];
  return [
    gathers,
    {
      kind: 'curves',
      name: 'wavelet',
      title: `Wavelet of shot ${id}, in band`,
      x: time,
      y: AMPLITUDE,
      series,
    },
  ];
}

export function inversionViews(scene: Scene, progress: Progress): Output[] {
  const { model, medium, surface, toPhysical } = scene.propagation;
  const { state, velocity, record } = progress;
  const { gradient, steered, shown } = state.descent.current;
  const { gain } = state.footing;
  const overlays = surfaceOverlays(surface);
  const section = (
    name: string,
    title: string,
    role: GridOutput['role'],
    quantity: GridOutput['quantity'],
    value: (i: number) => number,
  ): Output =>
    spaceOutput({
      kind: 'grid',
      name,
      title,
      role,
      quantity,
      overlays,
      grid: { ...model, values: model.values.map((_, i) => value(i)) },
    });
  const limits: Range = extent([model, velocity].flatMap(({ values }) => extent(values)));
  const uphill = toPhysical({
    ...medium.velocity,
    values: Float32Array.from(steered.length ? steered : gradient, (g, i) => g * gain[i] ** 2),
  });
  const { density } = scene;
  return [
    section('velocity', 'Inverted velocity', 'model', VELOCITY, (i) => velocity.values[i]),
    {
      kind: 'frames',
      name: 'iterations',
      title: 'Velocity history',
      role: 'model',
      quantity: VELOCITY,
      overlays,
      limits: limits[0] < limits[1] ? limits : undefined,
      ...record.frames(),
    },
    section(
      'update',
      'Change from the start',
      'field',
      { label: 'Change', unit: 'm/s' },
      (i) => velocity.values[i] - model.values[i],
    ),
    section(
      'gradient',
      'Preconditioned gradient',
      'field',
      { label: 'Gradient', unit: '' },
      (i) => uphill.values[i],
    ),
    ...(density
      ? [
          section(
            'modulus',
            'Bulk modulus',
            'model',
            { label: 'Bulk modulus', unit: 'GPa' },
            (i) => 1e-9 * density.values[i] * velocity.values[i] ** 2,
          ),
        ]
      : []),
    ...(shown ? shotViews(shown) : []),
    ...curves(scene, progress),
    ...velocityLogs(scene, velocity),
  ];
}
