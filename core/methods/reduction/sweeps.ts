/** What `krylov-sweep`, `radar` and `resonances` share: their keys, their costs, and the sweep over sources. */
import { z } from 'zod';
import type { Warn } from '../../data/errors';
import { InputError } from '../../data/errors';
import { advanced, field, positive, wholeCount } from '../../data/fields';
import type { Axis } from '../../data/grid';
import { timeAxis } from '../../data/grid';
import type { Output } from '../../data/outputs';
import { formatBytes, formatNumber } from '../../data/quantities';
import { componentCount } from '../../em/yee';
import { complex } from '../../numerics/complex';
import type { Matrix } from '../../numerics/dense';
import { complexZeros, setBlock } from '../../numerics/dense';
import type { Step } from '../../reduction/convergence';
import { BYTES_PER_UNKNOWN } from '../../reduction/lattice-kernels';
import type { WaveMedium } from '../../reduction/medium';
import { croppedMedium, speedRange } from '../../reduction/medium';
import type { Band } from '../../reduction/rational-sweep';
import type { Responses, Stations, Sweep } from '../../reduction/wave-responses';
import { checkBand, echoSteps, waveResponses } from '../../reduction/wave-responses';
import { allowanceFor, PROCESS_BYTES } from '../common/budget';
import type { Metrics, Resources, RunContext, Task } from '../method';
import { convergenceCurves, convergenceMetrics, shareSettled, unsettledWarning } from './convergence';
import { planarFactorCost } from './costs';

const DEFAULT_ORDERS = { rational: 200, polynomial: 20000, extended: 20000, direct: 1 };
/** Second differences err by 1% in speed at 13 points per wavelength, and by 10% at 4. */
const POINTS = { enough: 8, least: 3 };
const MOST_SAMPLES = 30000;
/** The most sources that share a rational sweep's factorisations. */
const MOST_SHARING = 32;
/** Lanczos steps times unknowns in a second. */
const STEP_RATES = { native: 1.5e8, wasm: 0.5e8 };

export const bandField = field(
  z.strictObject({
    from: field(positive, { title: 'From', unit: 'Hz' }),
    to: field(positive, { title: 'To', unit: 'Hz' }),
    count: field(z.number().int().min(2).max(10000).default(300), { title: 'Frequencies' }),
  }),
  { title: 'Band' },
);

export const orderField = advanced(wholeCount.max(200000).optional(), {
  title: 'Highest order',
  description: 'Shifts of a rational space, by default 200, or Lanczos steps, by default 20000.',
});

export const layerField = advanced(z.number().int().min(4).max(40).default(8), {
  title: 'Absorbing layer',
  unit: 'cells',
});

export const subspaceNote = {
  title: 'Subspace',
  description:
    'Rational and direct factorise, and take 2D models with the field along y. Polynomial only multiplies.',
  labels: {
    rational: 'Rational',
    polynomial: 'Polynomial',
    extended: 'Extended',
    direct: 'None: direct solves',
  },
};
export const subspaces = z.enum(['rational', 'polynomial', 'extended', 'direct']);

/** Spread after a method's own keys. */
export const sweepFields = {
  shifts: advanced(z.enum(['adaptive', 'equidistant']).default('adaptive'), {
    title: 'Shifts',
    description: 'Of a rational space.',
  }),
  order: orderField,
  correction: advanced(z.boolean().default(false), {
    title: 'Stability correction',
    description:
      'Keeps only a polynomial model’s decaying poles. It is then stable at any time, and less accurate.',
  }),
  checks: advanced(z.number().int().min(0).max(500).default(8), {
    title: 'Direct checks',
    description:
      'Frequencies at which the first source is also solved directly, in 2D with the field along y.',
  }),
  absorbingCells: layerField,
};

export function bandOf({ from, to, count }: z.output<typeof bandField>): Band {
  if (!(to > from))
    throw new InputError(`The band runs from ${from} to ${to} Hz. Give the lower frequency first.`, ['band']);
  const points = Array.from({ length: count }, (_, i) =>
    complex(0, 2 * Math.PI * (from + (i * (to - from)) / (count - 1))),
  );
  return { points, weights: points.map(() => 1) };
}

/** Where fixed absorbing layers serve a band best. */
export function matchedFor({ from, to }: z.output<typeof bandField>): number {
  return 2 * Math.PI * Math.sqrt(Math.max(from, to / 10) * to);
}

export function recordOf(duration: number, sampleInterval: number, key: string[]): Axis {
  const count = Math.round(duration / sampleInterval) + 1;
  if (count >= 2 && count <= MOST_SAMPLES) return timeAxis(count, sampleInterval);
  throw new InputError(
    `${duration} s every ${sampleInterval} s is ${count} samples, and a trace may have from 2 to ${MOST_SAMPLES}. Give both in seconds.`,
    key,
  );
}

/** Returns the points per shortest wavelength. Too few are refused, and few are warned of. */
export function checkSampling(medium: WaveMedium, frequency: number, key: string, warn: Warn): number {
  const { x, y, z } = medium.space;
  const spacing = Math.max(x.step, y?.step ?? 0, z.step);
  const points = speedRange(medium)[0] / frequency / spacing;
  const message =
    `There are ${formatNumber(points, 2)} points per wavelength at ${formatNumber(frequency, 3)} Hz on cells of ` +
    `${formatNumber(spacing)} m, and waves disperse with fewer than ${POINTS.enough}. Resample the model to ` +
    `${formatNumber((spacing * points) / POINTS.enough, 2)} m, or lower the frequency.`;
  if (points < POINTS.least) throw new InputError(message, [key]);
  if (points < 0.98 * POINTS.enough) warn(message);
  return points;
}

const isScalar = ({ medium, direction }: Sweep): boolean => !medium.space.y && direction === 'y';

export type SweepRequest = Omit<Sweep, 'order' | 'limit'> & { order?: number };

export interface SweepPlan {
  sweep: Sweep;
  /** The sources of each item of work. */
  batches: Stations[][];
  workers: number;
  seconds: number;
  memoryBytes: number;
  unknowns: number;
}

/** `vectors` counts those that a Lanczos run keeps beyond its own two. */
export function planSweep(
  request: SweepRequest,
  spreads: Stations[],
  resources: Resources,
  vectors = 0,
): SweepPlan {
  const { medium, subspace, layerCells, band, direction } = request;
  const sweep = { ...request, order: request.order ?? DEFAULT_ORDERS[subspace] };
  const factorises = subspace === 'rational' || subspace === 'direct';
  if (factorises && !isScalar(sweep)) {
    throw new InputError(
      `The ${subspace} sweep takes 2D models with the field along y. Set subspace to polynomial.`,
      ['subspace'],
    );
  }
  if (sweep.correction && subspace !== 'polynomial') {
    throw new InputError(
      `Only a polynomial model takes the stability correction, and this one is ${subspace}. Remove the key.`,
      ['correction'],
    );
  }
  const seen = factorises
    ? medium
    : croppedMedium(medium, [
        medium.space.x.origin,
        medium.space.x.origin + 2 * (sweep.aperture ?? Infinity),
      ]);
  const counts = Object.values(seen.space).map(({ count }: Axis) => count + 2 * layerCells);
  const nodes = counts.reduce((product, count) => product * count);
  const unknowns = factorises ? nodes : nodes * componentCount(medium, direction);
  const factor = planarFactorCost(unknowns);
  const free = resources.memoryBudget - 2 * PROCESS_BYTES;
  const remedy =
    subspace === 'polynomial'
      ? 'crop or coarsen the model'
      : 'set subspace to polynomial, which factorises nothing';
  const solves =
    subspace === 'direct'
      ? band.points.length + sweep.extra.length
      : Math.min(sweep.order, band.points.length, 100);
  const basisBytes = subspace === 'rational' ? 70 * unknowns * solves : 24 * unknowns;
  const least = factorises
    ? factor.bytes + basisBytes
    : unknowns * (BYTES_PER_UNKNOWN + 16 * vectors) + (subspace === 'extended' ? factor.bytes : 0);
  if (least > free) {
    throw new InputError(
      `The ${subspace} sweep of ${unknowns} unknowns takes about ${formatBytes(least)}, and ${formatBytes(Math.max(0, free))} is free. Raise --memory, or ${remedy}.`,
      ['medium'],
    );
  }
  const sharing = factorises
    ? Math.max(1, Math.min(MOST_SHARING, Math.floor((free / resources.workers - factor.bytes) / basisBytes)))
    : 1;
  const count = Math.ceil(spreads.length / sharing);
  const size = Math.ceil(spreads.length / count);
  const batches = Array.from({ length: count }, (_, i) => spreads.slice(i * size, (i + 1) * size)).filter(
    ({ length }) => length,
  );
  const shotBytes = factorises ? factor.bytes + size * basisBytes : least;
  const allowance = allowanceFor({ shots: batches.length, shotBytes, sharedBytes: 0 }, resources);
  const steps = Math.min(sweep.order, 2 * echoSteps({ ...sweep, medium: seen }));
  const each = factorises
    ? solves * factor.seconds * (1 + size / 4)
    : ((subspace === 'extended' ? 15 : 1) * steps * unknowns) / STEP_RATES[resources.backend];
  return {
    sweep: { ...sweep, limit: { bytes: allowance.shotBytes, remedy } },
    batches,
    workers: allowance.workers,
    seconds: each * Math.ceil(batches.length / allowance.workers),
    memoryBytes: allowance.total(shotBytes),
    unknowns,
  };
}

export const orderLabel = ({ subspace }: Sweep): string =>
  subspace === 'rational' ? 'Shifts' : 'Lanczos steps';

export const sweepTask: Task<{ sweep: Sweep; checks: number }, Stations[], Responses> = {
  id: 'krylov-sweep',
  async start({ sweep, checks }, tools) {
    const device = await tools.device('f64');
    return (spreads, index) => {
      const band = checkBand(sweep.band, checks);
      const checked = index === 0 && checks > 0 && isScalar(sweep) && sweep.subspace !== 'direct';
      const direct: Sweep = { ...sweep, subspace: 'direct', band, extra: [] };
      const check = checked
        ? { ...band, impedances: waveResponses(direct, spreads, { device }).impedances }
        : undefined;
      return waveResponses(sweep, spreads, {
        device,
        check,
        observe: (steps) => tools.progress(shareSettled(steps, sweep)),
      });
    };
  },
};

/** Sweeps all sources, writes the first one's convergence, and returns the impedances of all traces side by side. */
export async function runSweep(
  { sweep, batches, workers }: SweepPlan,
  context: RunContext,
  { checks, preview }: { checks: number; preview(impedances: Matrix): Output[] },
): Promise<{ impedances: Matrix; metrics: Metrics }> {
  const traces = batches.flat().reduce((sum, { receivers }) => sum + receivers.length, 0);
  const initial = {
    impedances: complexZeros(sweep.band.points.length + sweep.extra.length, traces),
    traces: 0,
    steps: [] as Step[],
    unsettled: undefined as Step[] | undefined,
    factorisations: 0,
  };
  const { impedances, steps, unsettled, factorisations } = await context.fold({
    task: sweepTask,
    setup: { sweep, checks },
    count: batches.length,
    workers,
    item: (i) => batches[i],
    initial,
    checkpoint: 'sources',
    absorb(state, result, i) {
      setBlock(state.impedances, 0, state.traces, result.impedances);
      state.traces += result.impedances.columns;
      state.factorisations += sweep.subspace === 'extended' ? 1 : result.shifts.length;
      if (i === 0) state.steps = result.steps;
      if (!result.converged) state.unsettled = result.steps;
      context.preview(() => preview(state.impedances));
    },
  });
  if (unsettled && sweep.tolerance) context.warn(unsettledWarning(unsettled, sweep.tolerance));
  if (steps.length) await context.output(convergenceCurves(steps, orderLabel(sweep)));
  return {
    impedances,
    metrics: { traces, frequencies: impedances.rows, factorisations, ...convergenceMetrics(steps) },
  };
}
