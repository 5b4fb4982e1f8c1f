/** Method `rtm`: a survey migrated with several imaging conditions at once (Gao et al., 2025). */
import { inField } from '../../data/errors';
import type { Grid } from '../../data/grid';
import { axisEnd, zeroGrid } from '../../data/grid';
import type { GridOutput } from '../../data/outputs';
import { AMPLITUDE } from '../../data/outputs';
import { counted, formatBytes } from '../../data/quantities';
import type { Gather, Spread } from '../../data/survey';
import { figureOf } from '../../figure/figure';
import { openSurvey } from '../../formats/shots-source';
import { CONDITIONS } from '../../imaging/conditions';
import { laplacianFilter } from '../../imaging/image-filter';
import type { ShotImages } from '../../imaging/rtm';
import { createMigrator } from '../../imaging/rtm';
import type { RtmSettings, RtmStorage } from '../../imaging/rtm-plan';
import { rtmStorage, rtmTimes } from '../../imaging/rtm-plan';
import { widestAperture } from '../../wave/aperture';
import { checkStations } from '../../wave/station-checks';
import { layoutOf } from '../../wave/layout';
import { cropMedium } from '../../wave/medium';
import { modelFieldBytes } from '../../wave/source-history';
import { allowanceFor, passSeconds, stepCounter, wavefieldBytes } from '../common/budget';
import { planPropagation } from '../common/propagation';
import type { Resources, Task } from '../method';
import { defineMethod } from '../method';
import { saltMigration } from './rtm-example';
import { rtmParameters } from './rtm-parameters';

const migrateShots: Task<{ settings: RtmSettings; steps: number }, Gather, ShotImages & { seconds: number }> =
  {
    id: 'rtm-shot',
    async start({ settings, steps }, tools) {
      const migrate = createMigrator(await tools.device(), settings);
      return (gather, index) => {
        const started = performance.now();
        const result = migrate(gather, index, stepCounter(steps, tools.progress));
        return { ...result, seconds: (performance.now() - started) / 1000 };
      };
    },
  };

interface Sizing {
  settings: RtmSettings;
  storage: RtmStorage;
  /** Of one shot, over all its passes. */
  steps: number;
  workers: number;
  seconds: number;
  memoryBytes: number;
}

/** Shares the memory between workers, and gives what is left to the source wavefield's history. */
function sized(least: RtmSettings, spreads: Spread[], resources: Resources): Sizing {
  const { medium, scheme, conditions } = least;
  const times = rtmTimes(least);
  const widest = widestAperture(medium.velocity.x, spreads, least.aperture);
  const layout = layoutOf(cropMedium(medium, widest.first, widest.count), scheme);
  const receivers = spreads.reduce((most, spread) => Math.max(most, spread.receivers.length), 0);
  const fields = conditions.reduce((sum, id) => sum + 4 + CONDITIONS[id].storedFields(times.halfWindow), 4);
  const working = 2 * wavefieldBytes(layout, times.clock.count, receivers) + fields * modelFieldBytes(layout);
  const allowance = allowanceFor(
    {
      shots: spreads.length,
      shotBytes: working + (rtmStorage(least, times, layout).history?.bytes ?? 0),
      sharedBytes: medium.velocity.values.byteLength * (2 + 4 * conditions.length),
    },
    resources,
  );
  const settings = { ...least, historyBudget: allowance.shotBytes - working };
  const storage = rtmStorage(settings, times, layout);
  const passes = 3 - 1 / (storage.history?.segments ?? 1);
  const rounds = Math.ceil(spreads.length / allowance.workers);
  return {
    settings,
    storage,
    steps: passes * times.clock.count,
    workers: allowance.workers,
    seconds: rounds * (passes + 0.25 * conditions.length) * passSeconds(layout, times.clock.count, resources),
    memoryBytes: allowance.total(working + (storage.history?.bytes ?? 0)),
  };
}

function addShot(stacks: Grid[], { first, images }: ShotImages): void {
  stacks.forEach(({ values, z }, c) => {
    const image = images[c];
    for (let i = 0, at = first * z.count; i < image.length; i++) values[at + i] += image[i];
  });
}

export const rtm = defineMethod({
  id: 'rtm',
  title: 'Reverse time migration',
  summary: 'Migrates shots to depth with any set of imaging conditions, side by side.',
  family: 'Imaging',
  parameters: rtmParameters,
  examples: [saltMigration],
  tasks: [migrateShots],

  plan(parameters, planning) {
    const { medium, scheme, wavelet, facts, chosen } = planPropagation(parameters, planning);
    const survey = inField(['shots'], () => openSurvey(parameters.shots, planning));
    const { spreads, time } = survey;
    checkStations(medium, spreads, 'shots');
    const { directWave, normalise, noise, window, taper } = parameters;
    const conditions = [...new Set(parameters.conditions)];
    const aperture = parameters.aperture ?? axisEnd(medium.velocity.z) - medium.velocity.z.origin;
    const { settings, storage, steps, workers, seconds, memoryBytes } = sized(
      {
        medium,
        scheme,
        wavelet,
        time,
        conditions,
        directWave,
        normalise,
        noise,
        window,
        taper,
        aperture,
        historyBudget: 0,
      },
      spreads,
      planning,
    );
    const { history } = storage;
    const kept =
      history &&
      `${formatBytes(history.bytes)} of ${history.segments > 1 ? 'checkpoints' : 'snapshots'} a shot`;

    const imagesOf = (stacks: Grid[], spent: number): GridOutput[] =>
      conditions.map((id, c) => ({
        kind: 'grid',
        name: id,
        title: CONDITIONS[id].title,
        role: 'image',
        quantity: AMPLITUDE,
        grid: parameters.filter === 'laplacian' ? laplacianFilter(stacks[c]) : stacks[c],
        cost: {
          storageBytes: storage.bytes[id],
          seconds: spent,
          sharedWith: conditions.filter((other) => other !== id),
        },
      }));

    return {
      seconds,
      memoryBytes,
      facts: {
        Survey: `${counted(spreads.length, 'shot')} of ${time.count} samples`,
        ...facts,
        ...(kept && { 'Source wavefield': kept }),
      },
      chosen: { ...chosen, aperture },
      async run(context) {
        const { stacks, spent } = await context.fold({
          task: migrateShots,
          setup: { settings, steps },
          count: spreads.length,
          workers,
          item: survey.read,
          initial: { stacks: conditions.map(() => zeroGrid(medium.velocity)), spent: 0 },
          checkpoint: 'stacks',
          absorb(state, shot) {
            addShot(state.stacks, shot);
            state.spent += shot.seconds;
            context.preview(() => imagesOf(state.stacks, state.spent));
          },
        });
        const images = imagesOf(stacks, spent);
        for (const image of images) await context.output(image);
        await context.figure('comparison', 'Imaging conditions', figureOf(images));
        return {
          shots: spreads.length,
          timeStep: scheme.timeStep,
          coreSeconds: spent,
          storageBytes: storage.bytes,
          sourceWavefield: history ? (history.segments > 1 ? 'checkpoints' : 'snapshots') : 'local',
        };
      },
    };
  },
});
