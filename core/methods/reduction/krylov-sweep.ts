/** Method `krylov-sweep`: spectra and traces of acoustic, lossy and dispersive models from one small model a source. */
import { z } from 'zod';
import { InputError, inField } from '../../data/errors';
import { field, positive } from '../../data/fields';
import type { Axis } from '../../data/grid';
import { coordinates, countingAxis } from '../../data/grid';
import type { CurvesOutput, Output, Quantity } from '../../data/outputs';
import { AMPLITUDE } from '../../data/outputs';
import { counted, formatNumber } from '../../data/quantities';
import { csvOf } from '../../formats/csv';
import type { Complex } from '../../numerics/complex';
import { abs, complex, div } from '../../numerics/complex';
import type { Matrix } from '../../numerics/dense';
import { scaleColumns } from '../../numerics/dense';
import { entryOf, rowsOf, scaledRows } from '../../reduction/blocks';
import { synthesisFor, tracesOf } from '../../reduction/synthesis';
import { cornersOf, weightedSum } from '../../traveltime/space';
import { waveletField, waveletOf } from '../common/wavelet';
import { defineMethod } from '../method';
import { toleranceField } from './convergence';
import { sectionOf } from './properties';
import { directionField, overlaysOf, positionsFields, positionsOf } from './stations';
import {
  bandField,
  bandOf,
  checkSampling,
  matchedFor,
  planSweep,
  recordOf,
  runSweep,
  subspaceNote,
  subspaces,
  sweepFields,
  sweepTask,
} from './sweeps';
import { boxExample, lossyLayersExample } from './wave-examples';
import { mediumField, readMedium } from './wave-medium';

const MOST_CURVES = 8;
const MOST_VALUES = 5e6;
const FREQUENCY: Quantity = { label: 'Frequency', unit: 'Hz' };

interface Pair {
  source: number;
  receiver: number;
}

const nameOf = ({ source, receiver }: Pair): string => `Source ${source}, receiver ${receiver}`;
const hertz = ({ im }: Complex): number => im / (2 * Math.PI);

/** A few traces, spread over all. */
function shownOf(pairs: Pair[]): number[] {
  const every = Math.ceil(pairs.length / MOST_CURVES);
  return [...pairs.keys()].filter((trace) => trace % every === 0);
}

function spectraCurves(fields: Matrix, points: Complex[], pairs: Pair[], quantity: Quantity): CurvesOutput {
  const series = shownOf(pairs).map((trace) => ({
    name: nameOf(pairs[trace]),
    x: points.map(hertz),
    y: points.map((_, k) => abs(entryOf(fields, k, trace))),
  }));
  return {
    kind: 'curves',
    name: 'spectra',
    title: 'Amplitude spectra',
    x: FREQUENCY,
    y: { ...quantity, log: true },
    series,
  };
}

function responsesCsv(fields: Matrix, points: Complex[], pairs: Pair[], { unit }: Quantity): string {
  const columns = [
    { label: 'Source', unit: '' },
    { label: 'Receiver', unit: '' },
    FREQUENCY,
    { label: 'Real', unit },
    { label: 'Imaginary', unit },
  ];
  const rows = pairs.flatMap(({ source, receiver }, trace) =>
    points.map((s, k) => [
      source,
      receiver,
      hertz(s),
      entryOf(fields, k, trace).re,
      entryOf(fields, k, trace).im,
    ]),
  );
  return csvOf({ columns, rows });
}

/** Curves where the traces are few, and else a section. */
function tracesOutput(values: Float32Array, time: Axis, pairs: Pair[]): Output {
  const named = { name: 'traces', title: 'Traces' };
  if (pairs.length > MOST_CURVES) {
    return {
      kind: 'grid',
      ...named,
      role: 'gather',
      quantity: AMPLITUDE,
      grid: { x: countingAxis('Trace', pairs.length), z: time, values },
    };
  }
  const series = pairs.map((pair, trace) => ({
    name: nameOf(pair),
    x: coordinates(time),
    y: Array.from(values.subarray(trace * time.count, (trace + 1) * time.count)),
  }));
  return { kind: 'curves', ...named, x: { label: 'Time', unit: 's' }, y: AMPLITUDE, series };
}

export const krylovSweep = defineMethod({
  id: 'krylov-sweep',
  title: 'Krylov frequency sweep',
  summary:
    'Gives the spectra and traces of an acoustic, lossy or dispersive model from a small reduced model.',
  family: 'Model reduction',
  parameters: z.strictObject({
    medium: mediumField,
    sources: field(z.strictObject(positionsFields), { title: 'Sources' }),
    receivers: field(z.strictObject(positionsFields), { title: 'Receivers' }),
    direction: directionField('Of the electric dipoles. In 2D, y is across the section.', 'y'),
    band: bandField,
    traces: field(
      z
        .strictObject({
          wavelet: waveletField,
          duration: field(positive, { title: 'Duration', unit: 's' }),
          sampleInterval: field(positive, { title: 'Sample interval', unit: 's' }),
        })
        .optional(),
      { title: 'Traces', description: 'The band must hold the wavelet’s.' },
    ),
    subspace: field(subspaces.default('rational'), subspaceNote),
    tolerance: toleranceField(1e-5),
    ...sweepFields,
  }),
  examples: [boxExample, lossyLayersExample],
  tasks: [sweepTask],

  plan(parameters, planning) {
    const { medium, shown, quantity } = readMedium(parameters.medium, planning);
    const acoustic = parameters.medium.type === 'acoustic';
    if (acoustic && parameters.direction !== 'y') {
      throw new InputError('An acoustic source has no direction. Remove the key.', ['direction']);
    }
    const sources = positionsOf(parameters.sources, medium.space, 'sources');
    const receivers = positionsOf(parameters.receivers, medium.space, 'receivers');
    const band = bandOf(parameters.band);
    if (sources.length * receivers.length * band.points.length > MOST_VALUES) {
      throw new InputError(
        `${sources.length} sources, ${receivers.length} receivers and ${band.points.length} frequencies give more than ${MOST_VALUES} values. Split the survey.`,
        ['receivers'],
      );
    }
    const points = checkSampling(medium, parameters.band.to, 'band', planning.warn);
    const { traces } = parameters;
    const wavelet = traces && inField(['traces'], () => waveletOf(traces.wavelet, planning));
    const synthesis =
      wavelet &&
      synthesisFor(wavelet, recordOf(traces.duration, traces.sampleInterval, ['traces', 'sampleInterval']));
    if (
      wavelet &&
      (wavelet.maxFrequency > parameters.band.to || 4 * parameters.band.from > wavelet.peakFrequency)
    ) {
      throw new InputError(
        `The wavelet needs the band from ${formatNumber(wavelet.peakFrequency / 4, 3)} to ${formatNumber(1.005 * wavelet.maxFrequency, 3)} Hz, ` +
          `and it runs from ${parameters.band.from} to ${parameters.band.to} Hz. Widen it, or change the wavelet.`,
        ['band'],
      );
    }
    const { direction, subspace, shifts, order, tolerance, correction, checks } = parameters;
    const extra = synthesis?.points ?? [];
    const plan = planSweep(
      {
        medium,
        layerCells: parameters.absorbingCells,
        direction,
        band,
        extra,
        matched: matchedFor(parameters.band),
        subspace,
        shifts,
        order,
        tolerance,
        correction,
      },
      sources.map((source) => ({ source, receivers })),
      planning,
    );
    const pairs = sources.flatMap((_, i) => receivers.map((_, j) => ({ source: i + 1, receiver: j + 1 })));
    const reading = acoustic
      ? { label: 'Pressure', unit: '' }
      : { label: 'Field of a unit current', unit: 'V/m' };
    /** The source of `model` is δ / ρ, and a current gives E = −Z J. */
    const fieldsOf = (impedances: Matrix): Matrix =>
      scaleColumns(
        scaledRows(
          impedances,
          [...band.points, ...extra].map((s) => (acoustic ? div(complex(1), s) : complex(-1))),
        ),
        pairs.map(({ source }) =>
          acoustic
            ? 1 /
              weightedSum(
                cornersOf(shown, sources[source - 1], () => true),
                medium.permeability,
              )
            : 1,
        ),
      );
    const survey = sectionOf(shown, sources[0].y, quantity, overlaysOf(sources, receivers));

    return {
      seconds: plan.seconds,
      memoryBytes: plan.memoryBytes,
      facts: {
        Survey: `${counted(sources.length, 'source')}, ${counted(receivers.length, 'receiver')}`,
        Unknowns: String(plan.unknowns),
        'Points per wavelength': formatNumber(points, 2),
      },
      chosen: { order: plan.sweep.order },
      sketch: () => [survey],
      async run(context) {
        const preview = (partial: Matrix): Output[] => [
          spectraCurves(fieldsOf(partial), band.points, pairs, reading),
        ];
        const { impedances, metrics } = await runSweep(plan, context, { checks, preview });
        const fields = fieldsOf(impedances);
        await context.output(spectraCurves(fields, band.points, pairs, reading));
        context.file('responses.csv', 'Complex responses', responsesCsv(fields, band.points, pairs, reading));
        if (synthesis) {
          await context.output(
            tracesOutput(tracesOf(synthesis, rowsOf(fields, band.points.length)), synthesis.time, pairs),
          );
        }
        await context.output(survey);
        return { unknowns: plan.unknowns, ...metrics };
      },
    };
  },
});
