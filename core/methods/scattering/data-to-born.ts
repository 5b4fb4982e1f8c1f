/** Method `data-to-born`: removes multiples of every order, without picking or subtraction (Borcea et al., 2018 and 2019). */
import { InputError, inField } from '../../data/errors';
import { counted } from '../../data/quantities';
import type { Gather } from '../../data/survey';
import { trace } from '../../data/survey';
import { figureOf } from '../../figure/figure';
import { openSurvey } from '../../formats/shots-source';
import { PROCESS_BYTES } from '../common/budget';
import { elasticShots } from '../common/elastic';
import { waveletCurves } from '../common/sketch';
import { waveletOf } from '../common/wavelet';
import { migrateShots } from '../imaging/rtm';
import type { Plan, PlanContext } from '../method';
import { defineMethod } from '../method';
import { acousticShots } from '../modelling/recording';
import { planArray } from './born-array';
import { elasticMultiples, radarMultiples, slabMultiples } from './born-examples';
import { algebraCost, spectrumCurves, warnOfLoading } from './born-fields';
import type { BornJob } from './born-parameters';
import { bornParameters } from './born-parameters';
import { gatherPanel, sideBySide, VERSIONS, writeGathers } from './born-views';
import type { PlaneWaveParameters } from './plane-waves';
import { echoesOf, planeWaveTransformer, traceSettings } from './plane-waves';

function planLayered(job: BornJob & PlaneWaveParameters, planning: PlanContext): Plan {
  const unused = (['model', 'density', 'truth'] as const).find((key) => job[key]);
  if (unused)
    throw new InputError(`Plane-wave traces are transformed without a medium. Remove ${unused}.`, [unused]);
  const wavelet = waveletOf(job.wavelet, planning);
  const survey = inField(['shots'], () => openSurvey(job.shots, planning));
  const settings = traceSettings(job, wavelet, survey.time);
  const { even, output } = settings.sampling;
  echoesOf(trace(survey.read(0), 0), job, settings, planning.warn);
  const traces = survey.spreads.reduce((sum, { receivers }) => sum + receivers.length, 0);
  const cost = algebraCost(settings.sampling, 1, planning);
  return {
    seconds: traces * (cost.seconds + 1e-4 * even.count),
    memoryBytes: PROCESS_BYTES + cost.bytes + 8 * traces * output.count,
    facts: { Data: `${counted(traces, 'trace')} of ${settings.time.count} samples`, ...cost.facts },
    chosen: { interval: even.step },
    sketch: () => waveletCurves(wavelet),
    async run(context) {
      const transform = planeWaveTransformer(job, settings);
      const gathers: Record<'raw' | 'primaries', Gather[]> = { raw: [], primaries: [] };
      const shown = (i: number): ReturnType<typeof sideBySide> =>
        sideBySide(
          'gather',
          { raw: gatherPanel(gathers.raw[i]), primaries: gatherPanel(gathers.primaries[i]) },
          `shot ${survey.spreads[i].id}`,
        );
      let loading = 0;
      let done = 0;
      for (const [i, spread] of survey.spreads.entries()) {
        const recorded = survey.read(i);
        for (const list of Object.values(gathers))
          list.push({
            ...spread,
            time: output,
            samples: new Float32Array(spread.receivers.length * output.count),
          });
        for (const r of spread.receivers.keys()) {
          const {
            transform: result,
            raw,
            primaries,
          } = transform(trace(recorded, r), `Trace ${r + 1} of shot ${spread.id}`);
          trace(gathers.raw[i], r).set(raw);
          trace(gathers.primaries[i], r).set(primaries);
          loading = Math.max(loading, result.loading);
          if (done++ === 0) await context.output(spectrumCurves(result));
          context.progress(done / traces);
          context.preview(() => shown(i));
        }
      }
      warnOfLoading(loading, context.warn);
      const panels = shown(survey.spreads.length >> 1);
      await context.figure('comparison', 'Before and after', figureOf(panels));
      for (const panel of panels) await context.output(panel);
      for (const version of ['raw', 'primaries'] as const)
        await writeGathers(context, version, VERSIONS[version], gathers[version]);
      return { traces, snapshots: even.count / 2, loading };
    },
  };
}

export const dataToBorn = defineMethod({
  id: 'data-to-born',
  title: 'Data-to-Born',
  summary:
    'Removes surface and internal multiples from the shots of an array, and migrates them before and after.',
  family: 'Data-driven ROMs',
  parameters: bornParameters,
  examples: [slabMultiples, elasticMultiples, radarMultiples],
  tasks: [acousticShots, elasticShots, migrateShots],
  plan(job, planning) {
    const truncates = job.regularisation === 'shared' || job.regularisation === 'truncated';
    const idle =
      job.rank && !truncates
        ? 'rank'
        : job.loading !== undefined && job.regularisation !== 'loading'
          ? 'loading'
          : undefined;
    if (idle)
      throw new InputError(
        `The regularisation ${job.regularisation} has no ${idle}. Remove it, or choose another.`,
        [idle],
      );
    if (job.regularisation === 'truncated') {
      planning.warn(
        "With the paper's truncation only about the first half of the record is reliable. For all of it, set regularisation to loading or shared.",
      );
    }
    return job.physics.type === 'layered'
      ? planLayered({ ...job, ...job.physics }, planning)
      : planArray(job, planning);
  },
});
