/** What `rom-inversion` shows as it runs, and writes at the end. */
import type { Grid, Range } from '../../data/grid';
import { timeAxis } from '../../data/grid';
import type { CurvesOutput, FramesOutput, GridOutput, Output, Overlay, Series } from '../../data/outputs';
import { AMPLITUDE, stacked, VELOCITY } from '../../data/outputs';
import { formatNumber } from '../../data/quantities';
import { extent } from '../../data/statistics';
import { matrixOf } from '../../numerics/dense';
import { norm, plusScaled } from '../../numerics/optimise/vectors';
import { velocityOf } from '../../rom/inversion/layers';
import { romOperator } from '../../rom/inversion/operator';
import { loaded } from '../../rom/inversion/regularisation';
import type { Inversion, Progress, Step } from './inversion-run';
import { velocityAfter } from './inversion-run';
import type { InversionSetup } from './inversion-setup';
import { SPECTRUM_AXES, spectrumSeries } from './spectrum';

const ITERATION = { label: 'Iteration', unit: '' };
/** Of the iterations, at most this many are kept as frames. */
const MOST_FRAMES = 100;

export function sensorOverlays({ experiment }: InversionSetup): Overlay[] {
  return [{ kind: 'points', label: 'Sensors', marker: 'source', points: experiment.sensors }];
}

/** ‖v − reference‖ / ‖start − reference‖. */
export function modelError({ space }: InversionSetup, reference: Grid, velocity: Grid): number {
  const from = (grid: Grid): number => norm(plusScaled(grid.values, -1, reference.values));
  return from(velocity) / (from(space.start) || norm(reference.values));
}

function runsOf({ parameters }: InversionSetup, { rom, fwi }: Progress): { name: string; steps: Step[] }[] {
  return [{ name: 'ROM', steps: rom }, ...(parameters.baseline ? [{ name: 'FWI', steps: fwi }] : [])];
}

/** The ROM's velocity, FWI's, and the reference or else the start, in the same colours. */
export function velocityViews(setup: InversionSetup, progress: Progress): GridOutput[] {
  const { reference, space } = setup;
  const results = runsOf(setup, progress).map(({ name, steps }) => {
    const grid = velocityAfter(setup, steps);
    const error = reference ? `, error ${formatNumber(modelError(setup, reference, grid), 2)}` : '';
    return { name: name === 'ROM' ? 'velocity' : 'fwi-velocity', title: `${name} velocity${error}`, grid };
  });
  const known = reference
    ? { name: 'reference', title: 'Reference model', grid: reference }
    : { name: 'start', title: 'Starting model', grid: space.start };
  const [low, high] = extent([known, results[0]].flatMap(({ grid }) => extent(grid.values)));
  const limits: Range | undefined = high > low ? [low, high] : undefined;
  const overlays = sensorOverlays(setup);
  return [...results, known].map((view) => ({
    kind: 'grid',
    role: 'model',
    quantity: VELOCITY,
    overlays,
    limits,
    ...view,
  }));
}

export function convergenceViews(setup: InversionSetup, progress: Progress): CurvesOutput[] {
  const { reference, space } = setup;
  if (!progress.rom.length) return [];
  const curves = (
    name: string,
    title: string,
    y: CurvesOutput['y'],
    value: (step: Step) => number,
  ): CurvesOutput => ({
    kind: 'curves',
    name,
    title,
    x: ITERATION,
    y,
    series: runsOf(setup, progress).map(({ name, steps }) => ({
      name,
      x: steps.map((_, i) => i + 1),
      y: steps.map(value),
    })),
  });
  const misfits = curves(
    'misfit',
    'Misfit, layer by layer',
    { label: 'Relative residual', unit: '', log: true },
    ({ misfit }) => misfit,
  );
  if (!reference) return [misfits];
  const error = ({ coefficients }: Step): number =>
    modelError(setup, reference, velocityOf(space, coefficients));
  return [misfits, curves('model-error', 'Model error', { label: "Share of the start's", unit: '' }, error)];
}

export function iterationFrames(setup: InversionSetup, { rom }: Progress, limits?: Range): FramesOutput {
  const step = Math.max(1, Math.ceil(rom.length / MOST_FRAMES));
  const origin = rom.length % step;
  const count = (rom.length - origin) / step + 1;
  return {
    kind: 'frames',
    name: 'iterations',
    title: 'ROM iterates',
    role: 'model',
    quantity: VELOCITY,
    limits,
    along: { ...ITERATION, count, origin, step },
    ...stacked(
      Array.from({ length: count }, (_, i) => velocityAfter(setup, rom.slice(0, origin + i * step))),
    ),
  };
}

export function spectrumView({ conditioning, observation }: Inversion): CurvesOutput {
  const { spectra, projection, load } = conditioning;
  const { observed } = spectra;
  const [largest] = observed;
  const dashed = (name: string, values: Float64Array): Series => ({
    ...spectrumSeries(name, values, largest)[0],
    style: 'dashed',
  });
  const data = [
    ...spectrumSeries('Observed', observed),
    dashed('Start', spectra.modelled),
    ...(observation.noiseLevel ? [dashed('Start + noise', spectra.noisy)] : []),
  ];
  const marks: Series[] = [];
  if (projection)
    marks.push({ name: 'Cut', x: [projection.columns, projection.columns], y: extent(data[0].y) });
  if (load) marks.push({ name: 'Load', x: [1, observed.length], y: [load / largest, load / largest] });
  return {
    kind: 'curves',
    name: 'mass-spectrum',
    title: 'Eigenvalues of the mass matrix',
    ...SPECTRUM_AXES,
    series: [...data, ...marks],
  };
}

/** The middle sensor's snapshots U in a model, and its orthonormal ones V = U R⁻¹. */
export async function snapshotViews(
  { setup, simulator, conditioning }: Inversion,
  velocity: Grid,
): Promise<Output[]> {
  const { snapshots, interval } = setup.sampling;
  const { sensors } = setup.experiment;
  const { rank, load = 0, projection } = conditioning;
  const data = await simulator.data(velocity, 2 * snapshots - 1);
  const operator = romOperator(loaded(data, load), projection);
  if (!operator) return [];
  const middle = (sensors.length - 1) >> 1;
  const { rows, columns, re } = operator.orthonormaliser;
  const weights = matrixOf(rows, snapshots + rank, (row, k) =>
    k < snapshots
      ? Number(row === k * sensors.length + middle)
      : re[row * columns + (k - snapshots) * sensors.length + middle],
  );
  const values = Float32Array.from(await simulator.fields(velocity, weights));
  const split = snapshots * velocity.values.length;
  const frames = (name: string, title: string, count: number, own: Float32Array): FramesOutput => ({
    kind: 'frames',
    name,
    title,
    role: 'field',
    quantity: AMPLITUDE,
    overlays: [{ kind: 'points', label: 'Source', marker: 'source', points: [sensors[middle]] }],
    x: velocity.x,
    z: velocity.z,
    along: timeAxis(count, interval),
    featured: Math.floor(count / 2),
    values: own,
  });
  return [
    frames('snapshots', 'Snapshot', snapshots, values.slice(0, split)),
    frames('orthonormal-snapshots', 'Orthonormal snapshot', rank, values.slice(split)),
  ];
}
