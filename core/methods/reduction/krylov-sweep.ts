/** Method `krylov-sweep`: spectra and traces of acoustic, lossy and dispersive models from one small model a source. */
import { z } from 'zod';
import { InputError, inField } from '../../data/errors';
import { field, positive } from '../../data/fields';
import type { Output } from '../../data/outputs';
import { counted, formatNumber } from '../../data/quantities';
import { complex, div } from '../../numerics/complex';
import type { Matrix } from '../../numerics/dense';
import { scaleColumns } from '../../numerics/dense';
import { rowsOf, scaledRows } from '../../reduction/blocks';
import type { Synthesis } from '../../reduction/synthesis';
import { tracesOf } from '../../reduction/synthesis';
import type { Position } from '../../traveltime/space';
import { cornersOf, weightedSum } from '../../traveltime/space';
import { waveletField, waveletOf } from '../common/wavelet';
import type { PlanContext } from '../method';
import { defineMethod } from '../method';
import { toleranceField } from './convergence';
import { sectionOf } from './properties';
import { directionField, overlaysOf, positionsFields, positionsOf } from './stations';
import {
  bandField,
  bandOf,
  checkedSynthesis,
  checkSampling,
  matchedFor,
  recordOf,
  subspaceNote,
  subspaces,
  sweepFields,
} from './sweep-fields';
import { responsesCsv, spectraCurves, tracesOutput } from './sweep-outputs';
import { planSweep } from './sweep-plan';
import { runSweep, sweepTask } from './sweeps';
import { boxExample, lossyLayersExample } from './wave-examples';
import { mediumField, readMedium } from './wave-medium';

const MOST_VALUES = 5e6;

const tracesField = z.strictObject({
  wavelet: waveletField,
  duration: field(positive, { title: 'Duration', unit: 's' }),
  sampleInterval: field(positive, { title: 'Sample interval', unit: 's' }),
});

function planTraces(
  traces: z.output<typeof tracesField>,
  { from, to }: z.output<typeof bandField>,
  planning: PlanContext,
): Synthesis {
  const wavelet = inField(['traces'], () => waveletOf(traces.wavelet, planning));
  if (wavelet.maxFrequency > to || 4 * from > wavelet.peakFrequency) {
    throw new InputError(
      `The wavelet needs the band from ${formatNumber(wavelet.peakFrequency / 4, 3)} to ${formatNumber(1.005 * wavelet.maxFrequency, 3)} Hz, ` +
        `and it runs from ${formatNumber(from)} to ${formatNumber(to)} Hz. Widen it, or change the wavelet.`,
      ['band'],
    );
  }
  const time = recordOf(traces.duration, traces.sampleInterval, ['traces', 'sampleInterval']);
  return checkedSynthesis(wavelet, time, ['traces', 'duration'], planning.warn);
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
    traces: field(tracesField.optional(), {
      title: 'Traces',
      description: 'The band must hold the wavelet’s.',
    }),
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
    const synthesis = parameters.traces && planTraces(parameters.traces, parameters.band, planning);
    const extra = synthesis?.points ?? [];
    const plan = planSweep(
      { ...parameters, medium, band, extra, matched: matchedFor(parameters.band) },
      sources.map((source) => ({ source, receivers })),
      planning,
    );
    const pairs = sources.flatMap((_, i) => receivers.map((_, j) => ({ source: i + 1, receiver: j + 1 })));
    const reading = acoustic
      ? { label: 'Pressure', unit: '' }
      : { label: 'Field of a unit current', unit: 'V/m' };
    // The source of `model` is δ / ρ, and a current gives E = −Z J.
    const densityAt = (point: Position): number =>
      weightedSum(
        cornersOf(shown, point, () => true),
        medium.permeability,
      );
    const perPoint = [...band.points, ...extra].map((s) => (acoustic ? div(complex(1), s) : complex(-1)));
    const perTrace = sources.flatMap((source) => receivers.map(() => (acoustic ? 1 / densityAt(source) : 1)));
    const fieldsOf = (impedances: Matrix): Matrix => scaleColumns(scaledRows(impedances, perPoint), perTrace);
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
        const { impedances, metrics } = await runSweep(plan, context, { checks: parameters.checks, preview });
        const fields = fieldsOf(impedances);
        await context.output(spectraCurves(fields, band.points, pairs, reading));
        context.file('responses.csv', 'Complex responses', responsesCsv(fields, band.points, pairs, reading));
        if (synthesis) {
          await context.output(
            tracesOutput(
              tracesOf(synthesis, rowsOf(fields, band.points.length)),
              synthesis.time,
              pairs,
              reading,
            ),
          );
        }
        await context.output(survey);
        return { unknowns: plan.unknowns, ...metrics };
      },
    };
  },
});
