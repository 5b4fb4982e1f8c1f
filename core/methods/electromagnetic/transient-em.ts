/** Method `transient-em`: the decay of 3D fields in anisotropic, polarisable ground after a dipole is switched off. */
import { z } from 'zod';
import { InputError } from '../../data/errors';
import { advanced, field, positive, wholeCount } from '../../data/fields';
import type { CurvesOutput, Series, TableOutput } from '../../data/outputs';
import { counted, formatNumber } from '../../data/quantities';
import { VACUUM_PERMEABILITY } from '../../em/constants';
import type { Dipole } from '../../em/curl-curl';
import { growthOf, paddedMesh } from '../../em/mesh';
import type { Sounding } from '../../em/transient';
import { transients } from '../../em/transient';
import type { Matrix } from '../../numerics/dense';
import { logSpaced } from '../../reduction/shifts';
import { PROCESS_BYTES } from '../common/budget';
import { defineMethod } from '../method';
import {
  convergenceCurves,
  convergenceMetrics,
  shareSettled,
  toleranceField,
  unsettledWarning,
} from '../reduction/convergence';
import { curlFactorCost, memoryLimit } from '../reduction/costs';
import { groundFields, readGround } from './ground';
import { anisotropicCubeExample, polarisedBodyExample } from './ground-examples';
import { sectionOf } from '../reduction/properties';
import { overlaysOf, positionsFields, positionsOf } from '../reduction/stations';

const DEFAULT_ORDERS = { rational: 40, polynomial: 50000, direct: 1 };
/** The walls lie this many diffusion distances of the last time beyond the model. */
const WALL_DISTANCES = 3;
const STEEPEST_GROWTH = 2.5;
const MOST_CURVES = 8;
const MOST_TRACES = 2000;
const READINGS = { electric: { label: 'E', unit: 'V/m' }, magnetic: { label: 'dB/dt', unit: 'T/s' } };

const dipoles = z.strictObject({
  type: field(z.enum(['electric', 'magnetic']), {
    title: 'Kind',
    description: 'A grounded wire or a small loop, of unit moment. They read E and dB/dt.',
  }),
  ...positionsFields,
  azimuth: field(z.number().default(0), { title: 'Azimuth', unit: '°', description: 'From x towards y.' }),
  dip: field(z.number().default(90), { title: 'Dip', unit: '°', description: '90 points down.' }),
});

/** Each trace's source and receiver, counted from 1. */
type Pair = [source: number, receiver: number];

/** Magnitudes, with what has the opposite sign to the first value dashed. */
function decayCurves(decays: Matrix, times: number[], pairs: Pair[], type: Dipole['type']): CurvesOutput {
  const every = Math.ceil(pairs.length / MOST_CURVES);
  const series = pairs.flatMap(([source, receiver], trace): Series[] => {
    if (trace % every) return [];
    const name = `Source ${source}, receiver ${receiver}`;
    const values = times.map((_, i) => decays.re[i * decays.columns + trace] * Math.sign(decays.re[trace]));
    const signed = (sign: number): number[] => values.map((value) => (sign * value > 0 ? sign * value : NaN));
    const reversed: Series = { name: `${name}, reversed`, x: times, y: signed(-1), style: 'dashed' };
    return [{ name, x: times, y: signed(1) }, ...(values.some((value) => value < 0) ? [reversed] : [])];
  });
  const { label, unit } = READINGS[type];
  return {
    kind: 'curves',
    name: 'decays',
    title: 'Decays',
    x: { label: 'Time', unit: 's', log: true },
    y: { label: `|${label}|`, unit, log: true },
    series,
  };
}

function decayTable(decays: Matrix, times: number[], pairs: Pair[], type: Dipole['type']): TableOutput {
  const columns = [
    { label: 'Source', unit: '' },
    { label: 'Receiver', unit: '' },
    { label: 'Time', unit: 's' },
    READINGS[type],
  ];
  const rows = pairs.flatMap((pair, trace) =>
    times.map((time, i) => [...pair, time, decays.re[i * decays.columns + trace]]),
  );
  return { kind: 'table', name: 'responses', title: 'Decays with their signs', columns, rows };
}

/** The times between whose samples each trace changes sign. */
function reversalsOf({ re, columns }: Matrix, times: number[]): number[][] {
  return Array.from({ length: columns }, (_, trace) =>
    times
      .slice(1)
      .flatMap((time, i) =>
        re[i * columns + trace] * re[(i + 1) * columns + trace] < 0 ? [Math.sqrt(time * times[i])] : [],
      ),
  );
}

export const transientEm = defineMethod({
  id: 'transient-em',
  title: 'Transient electromagnetics',
  summary:
    'Models decay curves in 3D ground with anisotropic conductivity and induced polarisation, from a few tens of solves.',
  family: 'Electromagnetic and borehole',
  parameters: z.strictObject({
    ...groundFields,
    sources: field(dipoles, { title: 'Sources' }),
    receivers: field(dipoles.optional(), {
      title: 'Receivers',
      description: 'By default each source is its own.',
    }),
    times: field(
      z.strictObject({
        from: field(positive, { title: 'From', unit: 's' }),
        to: field(positive, { title: 'To', unit: 's' }),
        count: field(z.number().int().min(2).max(1000).default(60), { title: 'Times' }),
      }),
      { title: 'Times', description: 'After the switch-off, spaced evenly in the logarithm.' },
    ),
    tolerance: toleranceField(1e-3),
    subspace: advanced(z.enum(['rational', 'polynomial', 'direct']).default('rational'), {
      title: 'Subspace',
      description: 'Polynomial needs little memory and many steps, and takes no polarisation.',
      labels: { rational: 'Rational', polynomial: 'Polynomial', direct: 'None: direct solves' },
    }),
    shifts: advanced(z.enum(['adaptive', 'zolotarev']).default('adaptive'), { title: 'Shifts' }),
    order: advanced(wholeCount.max(500000).optional(), {
      title: 'Highest order',
      description: 'Shifts, by default 40, or Lanczos steps, by default 50000.',
    }),
    check: advanced(z.boolean().default(false), {
      title: 'Check directly',
      description: 'Also solves without reduction, for the error plot. That costs several times the rest.',
    }),
    padding: advanced(z.number().int().min(1).max(30).default(5), {
      title: 'Padding',
      unit: 'cells',
      description: 'They grow outwards, and continue the model’s sides.',
    }),
    reach: advanced(positive.optional(), {
      title: 'Reach of the padding',
      unit: 'm',
      description: 'By default three diffusion distances of the last time.',
    }),
  }),
  examples: [polarisedBodyExample, anisotropicCubeExample],

  plan(parameters, planning) {
    const { subspace, shifts, tolerance, padding, order = DEFAULT_ORDERS[subspace] } = parameters;
    const { from, to, count } = parameters.times;
    if (!(to > from))
      throw new InputError(`The times run from ${from} to ${to} s. Give the earlier first.`, ['times']);
    const times = logSpaced(from, to, count);
    const { core, typical, ...ground } = readGround(parameters, planning);
    if (subspace === 'polynomial' && ground.polarisations.length) {
      throw new InputError('A polynomial space takes no polarisation. Set subspace to rational.', [
        'subspace',
      ]);
    }
    const distanceAt = (time: number, sigma: number): number =>
      Math.sqrt((2 * time) / (VACUUM_PERMEABILITY * sigma));
    const { reach = WALL_DISTANCES * distanceAt(to, typical) } = parameters;
    const mesh = paddedMesh(core, padding, reach);
    if (growthOf(mesh) > STEEPEST_GROWTH) {
      planning.warn(
        `Padding cells grow ${formatNumber(growthOf(mesh), 2)} times each to reach ${formatNumber(reach, 3)} m, which spoils late times. Raise padding, or end earlier.`,
      );
    }
    const cell = Math.max(core.x.step, core.y.step, core.z.step);
    if (distanceAt(from, typical) < cell / 2) {
      planning.warn(
        `By ${from} s fields have diffused ${formatNumber(distanceAt(from, typical), 2)} m, and cells are ${formatNumber(cell)} m. Early times are inaccurate: start later, or refine the model.`,
      );
    }
    const dipolesOf = (given: z.output<typeof dipoles>, key: string): Dipole[] =>
      positionsOf(given, core, key).map((position) => ({ ...given, ...position }));
    const sources = dipolesOf(parameters.sources, 'sources');
    const receivers = parameters.receivers && dipolesOf(parameters.receivers, 'receivers');
    if (sources.length * (receivers?.length ?? 1) > MOST_TRACES) {
      throw new InputError(
        `${sources.length} sources and ${receivers?.length ?? 1} receivers give more than ${MOST_TRACES} curves. Split the survey.`,
        ['sources'],
      );
    }
    const soundings: Sounding[] = sources.map((source) => ({ source, receivers: receivers ?? [source] }));
    const pairs = soundings.flatMap((one, i) =>
      one.receivers.map((_, j): Pair => [i + 1, receivers ? j + 1 : i + 1]),
    );
    const { type } = soundings[0].receivers[0];

    const complex = subspace === 'direct' || parameters.check;
    const factor =
      subspace === 'polynomial' && !complex
        ? { bytes: 4000 * mesh.edges, seconds: 5e-4 * mesh.edges }
        : curlFactorCost(mesh.edges, complex);
    const held = 8 * mesh.edges * sources.length * (subspace === 'rational' ? 4 * order : 5);
    const limit = memoryLimit(planning, {
      factor: factor.bytes,
      held,
      remedy: 'coarsen the model, or without polarisation set subspace to polynomial',
    });
    const survey = sectionOf(
      core,
      sources[0].y,
      { label: 'Conductivity', unit: 'S/m' },
      overlaysOf(sources, receivers ?? []),
    );
    const label = subspace === 'polynomial' ? 'Lanczos steps' : 'Shifts';

    return {
      seconds: factor.seconds * (complex ? 35 * Math.log10(to / from) : 20),
      memoryBytes: PROCESS_BYTES + held + factor.bytes,
      facts: {
        Mesh: `${mesh.cells.join(' × ')} cells, ${mesh.edges} unknowns`,
        Survey: counted(pairs.length, 'curve'),
      },
      chosen: { order, reach },
      sketch: () => [survey],
      async run(context) {
        const options = { times, subspace, shifts, order, tolerance, limit };
        const reference =
          parameters.check && subspace !== 'direct'
            ? transients({ ...ground, mesh }, soundings, { ...options, subspace: 'direct' }).decays
            : undefined;
        const { decays, steps, converged, factorisations } = transients({ ...ground, mesh }, soundings, {
          ...options,
          reference,
          observe(done, partial) {
            context.progress(shareSettled(done, options));
            context.preview(() => [decayCurves(partial, times, pairs, type), convergenceCurves(done, label)]);
          },
        });
        if (!converged && tolerance) context.warn(unsettledWarning(steps, tolerance));
        await context.output(decayCurves(decays, times, pairs, type));
        await context.output(decayTable(decays, times, pairs, type));
        if (steps.length) await context.output(convergenceCurves(steps, label));
        await context.output(survey);
        return {
          unknowns: mesh.edges,
          factorisations,
          ...convergenceMetrics(steps),
          reversals: reversalsOf(decays, times),
        };
      },
    };
  },
});
