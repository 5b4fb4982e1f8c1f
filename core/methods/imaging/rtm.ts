/** Method `rtm`: a survey migrated with several imaging conditions at once (Gao et al., 2025). */
import type { Grid } from '../../data/grid';
import type { Output } from '../../data/outputs';
import { AMPLITUDE } from '../../data/outputs';
import { formatBytes, formatNumber } from '../../data/quantities';
import { surfaceOverlays } from '../../data/surface';
import type { Gather } from '../../data/survey';
import { figureOf } from '../../figure/figure';
import { CONDITIONS } from '../../imaging/conditions';
import { laplacianFilter } from '../../imaging/image-filter';
import type { ShotImages } from '../../imaging/rtm';
import { createMigrator } from '../../imaging/rtm';
import type { RtmSettings } from '../../imaging/rtm-plan';
import { addScaled } from '../../numerics/optimise/vectors';
import { addWindow } from '../../wave/volume/window';
import { stepCounter } from '../common/budget';
import { planSpacePropagation } from '../common/propagation';
import { recordedShots } from '../common/recorded';
import { waveletCurves } from '../common/sketch';
import { spaceOutput, surveyView, writeSpaceOutput } from '../common/volume';
import { domeMigration3d } from '../common/volume-examples';
import type { Task } from '../method';
import { defineMethod } from '../method';
import { gathersOutput, gathersPanel } from './gathers-output';
import { RTM_EXAMPLES } from './rtm-examples';
import { rtmParameters } from './rtm-parameters';
import { settingsOf } from './rtm-settings';
import { sized } from './rtm-sizing';

export const migrateShots: Task<
  { settings: RtmSettings; steps: number },
  Gather,
  ShotImages & { seconds: number }
> = {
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

/** The sums over shots, on the solver's grid. */
interface Stacks {
  images: Grid[];
  /** For each place, angle after angle. */
  gathers: Float32Array[];
  seconds: number;
}

export function emptyStacks({ conditions, gathers, medium }: RtmSettings): Stacks {
  const length = (gathers?.angles.count ?? 0) * medium.velocity.z.count;
  return {
    images: conditions.map(() => ({
      ...medium.velocity,
      values: new Float32Array(medium.velocity.values.length),
    })),
    gathers: Array.from({ length: gathers?.places.count ?? 0 }, () => new Float32Array(length)),
    seconds: 0,
  };
}

export function addShot(stacks: Stacks, shot: ShotImages & { seconds: number }): void {
  stacks.images.forEach((image, c) => addWindow(image, shot, image.values, shot.images[c]));
  for (const { place, values } of shot.gathers) addScaled(stacks.gathers[place], 1, values);
  stacks.seconds += shot.seconds;
}

export const rtm = defineMethod({
  id: 'rtm',
  title: 'Reverse time migration',
  summary: 'Migrates shots to depth with any set of imaging conditions, side by side.',
  family: 'Imaging',
  parameters: rtmParameters,
  examples: [...RTM_EXAMPLES, domeMigration3d],
  tasks: [migrateShots],

  plan(parameters, planning) {
    const propagation = planSpacePropagation(parameters, planning);
    const { model, scheme, wavelet, surface } = propagation;
    const survey = recordedShots(parameters.shots, propagation, planning);
    const { spreads, time } = survey;
    const least = settingsOf(parameters, propagation, time, planning.warn);
    const { settings, storage, steps, workers, seconds, memoryBytes } = sized(least, spreads, planning);
    const { conditions, aperture, compensation, gathers } = settings;
    const { history } = storage;
    const kept =
      history &&
      `${formatBytes(history.bytes)} of ${history.segments > 1 ? 'checkpoints' : 'snapshots'} a shot`;

    const imagesOf = (stacks: Stacks): Output[] =>
      conditions.map((id, c) => {
        const image = propagation.toPhysical(stacks.images[c], 'sinc');
        const filtered = parameters.filter === 'laplacian' && !CONDITIONS[id].rejectsBackscatter;
        return spaceOutput({
          kind: 'grid',
          name: id,
          title: CONDITIONS[id].title,
          role: 'image',
          quantity: AMPLITUDE,
          grid: filtered ? laplacianFilter(image) : image,
          overlays: surfaceOverlays(surface),
          cost: {
            storageBytes: storage.bytes[id],
            seconds: stacks.seconds,
            sharedWith: conditions.filter((other) => other !== id),
          },
        });
      });

    return {
      seconds,
      memoryBytes,
      facts: {
        ...survey.facts,
        ...propagation.facts,
        ...(compensation && { 'Full compensation': `up to ${formatNumber(compensation.ceiling, 3)} Hz` }),
        ...(kept && { 'Source wavefield': kept }),
      },
      chosen: {
        ...propagation.chosen,
        aperture,
        ...(compensation && { attenuation: { ...parameters.attenuation, compensate: compensation.fields } }),
      },
      sketch: () => [surveyView(model, spreads, surfaceOverlays(surface)), ...waveletCurves(wavelet)],
      async run(context) {
        const stacks = await context.fold({
          task: migrateShots,
          setup: { settings, steps },
          count: spreads.length,
          workers,
          item: survey.read,
          initial: emptyStacks(settings),
          checkpoint: 'stacks',
          absorb(state, shot) {
            addShot(state, shot);
            context.preview(() => [
              ...imagesOf(state),
              ...(gathers ? [gathersOutput(state.gathers, gathers, propagation)] : []),
            ]);
          },
        });
        const images = imagesOf(stacks);
        for (const image of images) await writeSpaceOutput(context, image, model);
        if (model.y) await context.output(surveyView(model, spreads));
        await context.figure('comparison', 'Imaging conditions', {
          ...figureOf(images, images.length > 6 ? 3 : undefined),
          linked: { bar: false },
        });
        if (gathers) {
          const output = gathersOutput(stacks.gathers, gathers, propagation);
          await context.output(output);
          await context.output(gathersPanel(output));
        }
        return {
          shots: spreads.length,
          timeStep: scheme.timeStep,
          coreSeconds: stacks.seconds,
          storageBytes: storage.bytes,
          sourceWavefield: history ? (history.segments > 1 ? 'checkpoints' : 'snapshots') : 'local',
        };
      },
    };
  },
});
