/** Method `fwi`: velocity from whole waveforms (Gauthier et al., 1986). */
import { InputError } from '../../data/errors';
import { valuesOf } from '../../data/fields';
import type { Grid } from '../../data/grid';
import { axisEnd, coordinate } from '../../data/grid';
import { counted, formatNumber } from '../../data/quantities';
import { surfaceOverlays } from '../../data/surface';
import { figureOf } from '../../figure/figure';
import type { InversionState } from '../../inversion/waveform-loop';
import { checkPositive } from '../../wave/checks';
import { planSpacePropagation, readOnModel } from '../common/propagation';
import { recordedShots } from '../common/recorded';
import { waveletCurves } from '../common/sketch';
import { middleSection, surveyView, writeSpaceOutput } from '../common/volume';
import { lensInversion3d } from '../common/volume-examples';
import { defineMethod } from '../method';
import { foothillsFwi } from './foothills-example';
import { frameRecord, frameStepFor } from './frames';
import type { StageParameters } from './fwi-parameters';
import { fwiParameters } from './fwi-parameters';
import { fastestOf, planInversion } from './fwi-plan';
import { inversionViews } from './fwi-views';
import { paperInversions } from './paper-examples';
import { saltFwi } from './salt-examples';
import { misfitShots } from './survey-misfit';

const OVERVIEW = ['velocity', 'update', 'gradient', 'gathers', 'misfit', 'log-1'];

interface Checkpoint {
  state: InversionState;
  stages: StageParameters[];
  errors: number[];
}

/** A run may gain iterations in the stage that it reached, and any stages after it. */
function checkContinues({ state, stages: before }: Checkpoint, stages: StageParameters[]): void {
  for (let i = 0; i <= state.stage; i++) {
    const extended = i === state.stage && stages[i]?.iterations >= state.descent.iterations;
    const expected = extended ? { ...before[i], iterations: stages[i].iterations } : before[i];
    if (JSON.stringify(stages[i]) === JSON.stringify(expected)) continue;
    throw new InputError(
      `The earlier run reached ${counted(state.descent.iterations, 'iteration')} of stage ${state.stage + 1}, and stage ${i + 1} has changed since. ` +
        'Restore it and add iterations or stages after that point, or run without --resume to start again.',
      ['stages', i],
    );
  }
}

/** Over the nodes below ground. */
function rmsDifference(velocity: Grid, reference: Grid): number {
  const squares = velocity.values.map((v, i) => (v - reference.values[i]) ** 2).filter(Number.isFinite);
  return Math.sqrt(squares.reduce((sum, square) => sum + square, 0) / squares.length);
}

function logPositions(given: number[] | undefined, { x }: Grid): number[] {
  const stray = given?.find((position) => position < x.origin || position > axisEnd(x));
  if (stray === undefined) return given ?? [coordinate(x, x.count >> 1)];
  throw new InputError(
    `x = ${stray} m lies outside the model (${formatNumber(x.origin, 7)} to ${formatNumber(axisEnd(x), 7)} m). Move that log.`,
    ['logs'],
  );
}

export const fwi = defineMethod({
  id: 'fwi',
  title: 'Full-waveform inversion',
  summary: 'Builds a velocity model by fitting whole shot records, from low frequencies to high.',
  family: 'Velocity inversion',
  parameters: fwiParameters,
  examples: [saltFwi, foothillsFwi, lensInversion3d, ...paperInversions],
  tasks: [misfitShots],
  continuity: ({ stages, logs, shownShot, sourceWavefield, ...fixed }) => fixed,

  plan(parameters, planning) {
    const propagation = planSpacePropagation(parameters, planning, fastestOf(parameters));
    const { model, wavelet, surface } = propagation;
    const survey = recordedShots(parameters.shots, propagation, planning);
    const inversion = planInversion(parameters, propagation, survey, planning);
    const { stages } = inversion;
    const reference =
      parameters.reference && readOnModel(parameters.reference, model, planning, ['reference'], 'velocity');
    if (reference) checkPositive(propagation.toSolver(reference), 'velocity', 'reference');
    const modulusOf = parameters.parameter === 'modulus' ? parameters.density : undefined;
    const density = modulusOf && readOnModel(modulusOf, model, planning, ['density']);
    const logs = logPositions(parameters.logs === undefined ? undefined : valuesOf(parameters.logs), model);
    const scene = { propagation, stages, reference, density, logs };
    const frames = stages.reduce((sum, stage) => sum + stage.iterations, 1);

    return {
      seconds: inversion.seconds,
      memoryBytes: inversion.memoryBytes,
      facts: { ...survey.facts, ...inversion.facts, ...propagation.facts },
      chosen: { ...propagation.chosen, ...inversion.chosen },
      sketch: () => [surveyView(model, survey.spreads, surfaceOverlays(surface)), ...waveletCurves(wavelet)],
      async run(context) {
        const saved = context.restore<Checkpoint>('inversion');
        if (saved) checkContinues(saved, stages);
        const errors = saved?.errors ?? [];
        const record = frameRecord(context, {
          first: 0,
          step: frameStepFor(middleSection(model), frames),
          restored: saved?.state.milestones.at(-1)?.iteration ?? -1,
        });
        const { state, velocity, misfitRatio } = await inversion.run(context, {
          resumed: saved?.state,
          observe(reached, current) {
            const { iteration } = reached.milestones[reached.milestones.length - 1];
            record.add(iteration, middleSection(current));
            if (reference) errors[iteration] = rmsDifference(current, reference);
            context.save('inversion', { state: reached, stages, errors });
            context.preview(() =>
              inversionViews(scene, { record, errors, state: reached, velocity: current }),
            );
          },
        });
        const views = inversionViews(scene, { record, errors, state, velocity });
        for (const view of views) await writeSpaceOutput(context, view, model);
        if (model.y) await context.output(surveyView(model, survey.spreads));
        const overview = OVERVIEW.flatMap((name) => views.filter((view) => view.name === name));
        await context.figure('overview', 'Waveform inversion', figureOf(overview));
        return {
          iterations: state.milestones.at(-1)?.iteration,
          misfitRatio,
          stages: stages.map((_, stage) => {
            const own = state.milestones.filter((milestone) => milestone.stage === stage);
            return {
              misfits: own.map(({ misfit }) => misfit),
              skippedShares: own.map(({ skipped }) => skipped),
            };
          }),
          ...(reference && { modelError: { start: errors[0], final: errors.at(-1) } }),
        };
      },
    };
  },
});
