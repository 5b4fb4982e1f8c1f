/** Method `process`: prepares shots for imaging and inversion, picks their first breaks and estimates their wavelet. */
import { InputError, inField } from '../../data/errors';
import { valuesOf } from '../../data/fields';
import type { Output } from '../../data/outputs';
import type { Picks } from '../../data/picks';
import { pickedSpread, pickList, tableOfPicks } from '../../data/picks';
import { counted, formatNumber } from '../../data/quantities';
import type { Gather, Spread } from '../../data/survey';
import { hillElevation, refractionSurvey } from '../../examples/refraction';
import { figureOf } from '../../figure/figure';
import { axisText } from '../../formats/describe';
import { sgtOf } from '../../formats/sgt';
import { indexSurvey } from '../../formats/shots-source';
import { writeSurvey } from '../../formats/write';
import type { Flow, Processed } from '../../processing/flow';
import { chosenReceivers, processShot, UNALIASED_SHARE } from '../../processing/flow';
import { dominantFrequency, statisticalWavelet } from '../../processing/spectra';
import { offsetsOf } from '../../processing/traces';
import { allowanceFor } from '../common/budget';
import { waveletCurves } from '../common/sketch';
import type { Example, Metrics, RunContext, Task } from '../method';
import { defineMethod } from '../method';
import type { ProcessParameters } from './process-parameters';
import { needsGeometry, outputTime, processParameters } from './process-parameters';
import { beforeAndAfter, spectra, traveltimeCurves } from './process-views';

/** Through a filter or two, on one core. */
const SAMPLES_PER_SECOND = 2e6;
const WAVELET_PERIODS = 4;

const processShots: Task<Flow, Gather, Processed> = {
  id: 'process-shot',
  start: (flow) => Promise.resolve((gather) => processShot(gather, flow)),
};

const example: Example = {
  name: 'first-breaks',
  title: 'First breaks of a hammer survey',
  summary: 'Filters five noisy shots over a hill, picks their first arrivals and mutes the ground roll.',
  prepare(folder) {
    writeSurvey(folder.path('hammer.sgy'), refractionSurvey(), 'Hammer survey');
    const profile = Array.from({ length: 99 }, (_, i) => 1.5 * (i - 1)).map(
      (x) => `${x},${hillElevation(x).toFixed(3)}\n`,
    );
    return {
      method: 'process',
      shots: {
        file: 'hammer.sgy',
        topography: folder.text('topography.csv', `x (m),elevation (m)\n${profile.join('')}`),
      },
      bandPass: { high: 400, order: 2, phase: 'minimum' },
      picking: {},
      mutes: [{ side: 'below', time: 0, velocity: 195, taper: 0.005 }],
      gain: { balance: true },
      resample: { interval: 0.0005, end: 0.15 },
    };
  },
};

/** The indices of the chosen shots that keep a trace. */
function chosenShots(spreads: Spread[], { select }: ProcessParameters): number[] {
  const wanted = select?.shots === undefined ? undefined : new Set(valuesOf(select.shots));
  const ids = new Set(spreads.map(({ id }) => id));
  const absent = [...(wanted ?? [])].find((id) => !ids.has(id));
  if (absent !== undefined) {
    throw new InputError(
      `There is no shot ${absent}. The shots are numbered from ${spreads[0].id} to ${spreads.at(-1)?.id}.`,
      ['select', 'shots'],
    );
  }
  const chosen = spreads.flatMap((spread, i) =>
    (wanted?.has(spread.id) ?? true) && chosenReceivers(offsetsOf(spread), select).length ? [i] : [],
  );
  if (!chosen.length)
    throw new InputError('The selection leaves no trace. Widen the range of offsets.', ['select']);
  return chosen;
}

async function writePicks(picks: Picks, traces: number, context: RunContext): Promise<Metrics> {
  const count = pickList(picks).length;
  if (count < traces)
    context.warn(
      `${counted(traces - count, 'trace')} of ${traces} show no clear first break, and have no pick.`,
    );
  if (count) {
    context.file('picks.sgt', 'Picks for tomography', sgtOf(picks));
    await context.output({ kind: 'table', name: 'picks', title: 'Picks', ...tableOfPicks(picks) });
    await context.output(traveltimeCurves(picks));
  }
  return { picks: count };
}

export const processing = defineMethod({
  id: 'process',
  title: 'Trace processing',
  summary: 'Selects, filters, mutes and resamples shots, picks first breaks and estimates the wavelet.',
  family: 'Modelling and processing',
  parameters: processParameters,
  examples: [example],
  tasks: [processShots],

  plan(parameters, planning) {
    const survey = inField(['shots'], () => {
      const indexed = indexSurvey(parameters.shots, planning);
      if (indexed.question && needsGeometry(parameters)) throw indexed.question;
      if (indexed.question) planning.warn(indexed.question.message);
      return indexed;
    });
    const time = outputTime(parameters, survey.time);
    const { select, bandPass, picking, lineSource, mutes, gain, estimateWavelet, show } = parameters;
    const flow = { select, bandPass, picking, lineSource, mutes, gain, time };
    const chosen = chosenShots(survey.spreads, parameters);
    const shown =
      show === undefined ? chosen[chosen.length >> 1] : chosen.find((i) => survey.spreads[i].id === show);
    if (shown === undefined)
      throw new InputError(`Shot ${show} is not among those selected. Choose one that is.`, ['show']);
    const counts = chosen.map((i) => survey.spreads[i].receivers.length);
    const shotBytes = 4 * counts.reduce((a, b) => Math.max(a, b)) * (8 * survey.time.count + time.count);
    const allowance = allowanceFor({ shots: chosen.length, shotBytes, sharedBytes: shotBytes }, planning);

    const waveletOf = (power: Float64Array, sample: Gather): Output[] => {
      if (!estimateWavelet) return [];
      const length = estimateWavelet.length ?? WAVELET_PERIODS / dominantFrequency(sample);
      return waveletCurves(statisticalWavelet(power, survey.time, length, estimateWavelet.phase)).slice(0, 1);
    };
    const sampleShot = (): { input: Gather; result: Processed } => {
      const input = survey.read(shown);
      return { input, result: processShot(input, flow) };
    };

    return {
      seconds: (counts.reduce((a, b) => a + b) * survey.time.count) / SAMPLES_PER_SECOND / allowance.workers,
      memoryBytes: allowance.total(shotBytes),
      facts: {
        ...survey.facts,
        Output: `${counted(chosen.length, 'shot')}, ${axisText(time)}`,
        ...(time.step > survey.time.step && {
          'Kept in full': `up to ${formatNumber((0.5 * UNALIASED_SHARE) / time.step)} Hz`,
        }),
      },
      sketch() {
        const { input, result } = sampleShot();
        const power = result.amplitude.map((value) => value ** 2);
        return [
          ...beforeAndAfter(input, result),
          spectra(input, result.gather),
          ...waveletOf(power, result.gather),
        ];
      },
      async run(context) {
        const shots = context.gathers('shots', 'Processed shots', time);
        const { traces, picks, power } = await context.fold({
          task: processShots,
          setup: flow,
          count: chosen.length,
          workers: allowance.workers,
          item: (i) => survey.read(chosen[i]),
          initial: { traces: 0, picks: [] as Picks, power: new Float64Array() },
          checkpoint: 'shots',
          absorb(state, result: Processed, i) {
            shots.write(result.gather, state.traces);
            state.traces += result.gather.receivers.length;
            state.power = result.amplitude.map((value, k) => value ** 2 + (state.power[k] ?? 0));
            if (result.picks?.some((pick) => pick >= 0))
              state.picks.push(pickedSpread(result.gather, result.picks));
            context.preview(() => beforeAndAfter(survey.read(chosen[i]), result));
          },
        });
        await shots.finish();
        const { input, result } = sampleShot();
        const pair = beforeAndAfter(input, result);
        await context.figure('comparison', 'Before and after', figureOf(pair));
        for (const output of [spectra(input, result.gather), ...pair, ...waveletOf(power, result.gather)])
          await context.output(output);
        return { shots: chosen.length, traces, ...(picking && (await writePicks(picks, traces, context))) };
      },
    };
  },
});
