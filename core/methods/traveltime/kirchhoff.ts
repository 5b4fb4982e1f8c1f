/** Method `kirchhoff`: prestack depth migration from first-arrival tables. */
import { InputError, inField } from '../../data/errors';
import type { Grid } from '../../data/grid';
import { axisEnd, zeroGrid } from '../../data/grid';
import type { GridOutput } from '../../data/outputs';
import { AMPLITUDE } from '../../data/outputs';
import { counted, formatNumber } from '../../data/quantities';
import { extent } from '../../data/statistics';
import { maskAir, surfaceOverlays } from '../../data/surface';
import type { Gather } from '../../data/survey';
import { openSurvey } from '../../formats/shots-source';
import { muteDirectWave } from '../../imaging/direct-wave';
import type { GatherLayout } from '../../imaging/kirchhoff/gathers';
import { gatherLayout, gatherPanel, offsetClass, takeGathers } from '../../imaging/kirchhoff/gathers';
import type { KirchhoffSettings } from '../../imaging/kirchhoff/migration';
import { KirchhoffMigrator } from '../../imaging/kirchhoff/migration';
import { coarsened, coarseShape, onAllColumns, planTables } from '../../imaging/kirchhoff/tables';
import { addScaled } from '../../numerics/optimise/vectors';
import { allowanceFor } from '../common/budget';
import { waveletOf } from '../common/wavelet';
import { saltMigration } from '../imaging/rtm-examples';
import type { Example, Task } from '../method';
import { defineMethod } from '../method';
import { kirchhoffParameters } from './kirchhoff-parameters';
import { readRock } from './kirchhoff-rock';
import { solvedTables, solveTables, tableCost } from './kirchhoff-tables';
import { surveyPicture } from './pictures';
import { checkShots } from './stations';
import { gridFact, groundSlowness, readVelocityKey, terrainUnder } from './terrain';

/** For one trace at one node of its aperture. */
const SECONDS_PER_SAMPLE = 8e-9;

interface Setup {
  settings: KirchhoffSettings;
  layout?: GatherLayout;
  /** The velocity that the direct wave is muted by. */
  muteBy?: Grid;
}

interface Stacks {
  image: Float32Array;
  gathers: Float32Array;
  seconds: number;
}

const migrateShots: Task<Setup, Gather, Stacks> = {
  id: 'kirchhoff-shot',
  async start({ settings, layout, muteBy }, tools) {
    const migrator = new KirchhoffMigrator(settings);
    const classes = Array.from({ length: layout?.offsets.count ?? 1 }, () => zeroGrid(settings.image).values);
    return (gather) => {
      const started = performance.now();
      if (muteBy) muteDirectWave(gather, { velocity: muteBy, top: 'absorbing' }, settings.wavelet);
      for (const values of classes) values.fill(0);
      const classOf = (r: number): number =>
        layout ? offsetClass(layout, gather.source, gather.receivers[r]) : 0;
      migrator.migrate(gather, (r) => classes[classOf(r)], tools.progress);
      const image = classes.reduce(
        (sum, values) => addScaled(sum, 1, values),
        zeroGrid(settings.image).values,
      );
      const gathers = layout ? takeGathers(layout, classes) : new Float32Array();
      return { image, gathers, seconds: (performance.now() - started) / 1000 };
    };
  },
};

const example: Example = {
  name: 'salt-kirchhoff',
  title: 'Salt dome, Kirchhoff image and offset gathers',
  summary: 'Migrates the shots of the RTM example from first-arrival tables.',
  async prepare(folder) {
    const { model, shots, wavelet } = await saltMigration.prepare(folder);
    return { method: 'kirchhoff', model, shots, wavelet, aperture: 1600, gathers: { offsets: 10 } };
  },
};

export const kirchhoff = defineMethod({
  id: 'kirchhoff',
  title: 'Kirchhoff migration',
  summary: 'Migrates shots to depth from first-arrival tables, for a quick image and offset gathers.',
  family: 'Imaging',
  parameters: kirchhoffParameters,
  examples: [example],
  tasks: [solveTables, migrateShots],

  plan(parameters, planning) {
    const model = readVelocityKey(parameters.model, planning);
    if (model.y)
      throw new InputError('This method is for 2D models. Export one line of the volume.', ['model']);
    const survey = inField(['shots'], () => openSurvey(parameters.shots, planning, model));
    const { spreads, time } = survey;
    const terrain = terrainUnder(model, parameters.surface, planning, spreads);
    const { filled: fine } = terrain;
    const surface = terrain.surfaces?.[0];
    checkShots(groundSlowness(terrain), spreads, 'shots');
    const wavelet = waveletOf(parameters.wavelet, planning);
    const wavelength = extent(fine.values)[0] / wavelet.peakFrequency;
    const {
      aperture = 0.6 * (axisEnd(fine.z) - fine.z.origin),
      imageStep = wavelength / 6,
      tableStep = 0.4 * wavelength,
      tableSpacing = (2 * wavelength) / 3,
      traveltimes: solver,
    } = parameters;
    if (fine.z.step > wavelength / 6) {
      planning.warn(
        `Depth samples ${formatNumber(fine.z.step)} m apart alias a shallow image at ${formatNumber(wavelet.peakFrequency, 3)} Hz. ` +
          `Resample the model to ${formatNumber(wavelength / 6, 2)} m.`,
      );
    }
    const image = { x: coarseShape(fine, imageStep).x, z: fine.z };
    const coarse = coarsened(fine, coarseShape(image, tableStep));
    const tableSetup = {
      solver,
      fine,
      coarse,
      surface,
      ...readRock(parameters, { fine, coarse, surface }, planning),
    };
    const lines = [spreads.map(({ source }) => source), spreads.flatMap(({ receivers }) => receivers)];
    const plans = lines.map((line) => planTables(line, tableSpacing));
    const tables = plans[0].stations.length + plans[1].stations.length;
    const layout = parameters.gathers && gatherLayout(image, spreads, parameters.gathers);
    const cost = tableCost(tableSetup);
    const shotBytes = cost.workingBytes + fine.values.byteLength * (5 + 2 * (layout?.offsets.count ?? 0));
    const sharedBytes = tables * cost.bytes + 6 * fine.values.byteLength;
    const { workers, total } = allowanceFor({ shots: spreads.length, shotBytes, sharedBytes }, planning);
    const reached = Math.min(image.x.count, (2 * aperture) / image.x.step) * fine.z.count;
    const [tableSeconds, sumSeconds] = [
      tables * cost.seconds,
      lines[1].length * reached * SECONDS_PER_SAMPLE,
    ];
    const share = tableSeconds / (tableSeconds + sumSeconds);

    const imageOf = ({ image: values, seconds }: Stacks): GridOutput => {
      const grid = onAllColumns({ ...image, values }, fine);
      return {
        kind: 'grid',
        name: 'kirchhoff',
        title: 'Kirchhoff image',
        role: 'image',
        quantity: AMPLITUDE,
        grid: surface ? maskAir(grid, surface) : grid,
        overlays: surfaceOverlays(surface),
        cost: { seconds, storageBytes: tables * cost.bytes, sharedWith: [] },
      };
    };

    return {
      seconds: (tableSeconds + sumSeconds) / workers,
      memoryBytes: total(shotBytes),
      facts: {
        ...survey.facts,
        Record: counted(time.count, 'sample'),
        ...gridFact(fine),
        'Time tables': `${tables}, each ${coarse.x.count} × ${coarse.z.count}`,
      },
      chosen: { aperture, imageStep, tableStep, tableSpacing },
      sketch: () => [surveyPicture(terrain, spreads)],
      async run(context) {
        const started = performance.now();
        const [sources, receivers] = await solvedTables(context, tableSetup, plans, { workers, share });
        const seconds = (workers * (performance.now() - started)) / 1000;
        const { weights, maxAngle, maxDip, antiAlias, taper, spreading } = parameters;
        const gainLimit = parameters.attenuation?.gainLimit ?? 0;
        const limits = { weights, maxAngle, maxDip, antiAlias, taper, spreading, aperture, gainLimit };

        const settings = { ...limits, time, wavelet, image, velocity: coarse, sources, receivers };
        const stacks = await context.fold({
          task: migrateShots,
          setup: { settings, layout, muteBy: parameters.directWave === 'mute' ? fine : undefined },
          count: spreads.length,
          workers,
          item: survey.read,
          initial: { image: zeroGrid(image).values, gathers: new Float32Array(layout?.size ?? 0), seconds },
          checkpoint: 'stacks',
          absorb(state, shot) {
            addScaled(state.image, 1, shot.image);
            addScaled(state.gathers, 1, shot.gathers);
            state.seconds += shot.seconds;
            context.preview(() => [imageOf(state)]);
          },
          progress: (fraction, done) =>
            context.progress(share + (1 - share) * fraction, `${done} of ${spreads.length} shots`),
        });
        await context.output(imageOf(stacks));
        if (layout) {
          const notes = { title: 'Offset gathers', role: 'image', quantity: AMPLITUDE } as const;
          const { offsets: x, positions: along } = layout;
          await context.output({
            ...notes,
            kind: 'frames',
            name: 'gathers',
            x,
            z: fine.z,
            along,
            values: stacks.gathers,
            featured: along.count >> 1,
          });
          await context.output({
            ...notes,
            kind: 'grid',
            name: 'gather-panel',
            title: 'Offset gathers along the line, offset rising to the right',
            grid: gatherPanel(layout, stacks.gathers),
          });
        }
        return { shots: spreads.length, traces: lines[1].length, tables, coreSeconds: stacks.seconds };
      },
    };
  },
});
