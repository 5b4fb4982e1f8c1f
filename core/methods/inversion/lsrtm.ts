/** Method `lsrtm`: the image whose Born modelling fits the data, by preconditioned conjugate gradients. */
import { z } from 'zod';
import { InputError } from '../../data/errors';
import { advanced, field, wholeCount } from '../../data/fields';
import { formatBytes, formatNumber } from '../../data/quantities';
import { surfaceOverlays } from '../../data/surface';
import type { Gather } from '../../data/survey';
import type { Energies, LsrtmSettings, NormalTerm } from '../../imaging/lsrtm';
import { normalTerm } from '../../imaging/lsrtm';
import { illuminationGain, meanWavelength } from '../../inversion/illumination';
import { passbandOf, stopFrequency } from '../../inversion/selection';
import type { SymmetricSystem } from '../../numerics/optimise/linear';
import { conjugateStep, startConjugate } from '../../numerics/optimise/linear';
import { masked } from '../../numerics/optimise/problem';
import type { Vector } from '../../numerics/optimise/vectors';
import { bornTiming } from '../../wave/born-timing';
import { addWindow } from '../../wave/volume/window';
import { mediumFields, modelField, planPropagation, shotsField, solverFields } from '../common/propagation';
import { recordedShots } from '../common/recorded';
import { stationsOnModel, waveletCurves } from '../common/sketch';
import { waveletField } from '../common/wavelet';
import { rtmParameters } from '../imaging/rtm-parameters';
import type { Task } from '../method';
import { defineMethod } from '../method';
import { apertureField, checkSelection, selectionFields, weightsField } from './data-fields';
import { frameRecord, frameStepFor } from './frames';
import { frozenField, frozenNodes } from './frozen';
import { saltLsrtm } from './salt-examples';
import type { Migration } from './lsrtm-views';
import { migrationViews, reflectivityOf } from './lsrtm-views';
import { sizeShots } from './sizing';

/** Copies of the model in double precision. */
const MODEL_COPIES = 20;
/** The modelled direct wave tells the data's units if it correlates with them this well. */
const LEAST_CORRELATION = 0.7;

const normalShots: Task<{ settings: LsrtmSettings; direction?: Vector }, Gather, NormalTerm | undefined> = {
  id: 'lsrtm-shot',
  async start({ settings, direction }, tools) {
    const device = await tools.device();
    return (gather) => normalTerm(device, settings, gather, direction);
  },
};

interface Sums {
  product: Vector;
  illumination: Vector;
  energies: Energies;
}

export const lsrtm = defineMethod({
  id: 'lsrtm',
  title: 'Least-squares migration',
  summary:
    'Refines a migrated image until its Born modelling fits the shots, which sharpens it and balances it.',
  family: 'Imaging',
  parameters: z.strictObject({
    model: modelField,
    ...mediumFields,
    shots: shotsField,
    wavelet: waveletField,
    iterations: field(wholeCount.max(1000).default(10), {
      title: 'Iterations',
      description: 'Few resist noise, and many resolve more.',
    }),
    directWave: rtmParameters.shape.directWave,
    data: advanced(z.strictObject(selectionFields).prefault({}), { title: 'Data fitted' }),
    weights: weightsField,
    frozen: frozenField,
    aperture: apertureField,
    ...solverFields,
  }),
  examples: [saltLsrtm],
  tasks: [normalShots],
  continuity: ({ iterations, ...fixed }) => fixed,

  plan(parameters, planning) {
    const { iterations, directWave, weights, data: selection } = parameters;
    const propagation = planPropagation(parameters, planning);
    const { model, medium, scheme, wavelet, surface } = propagation;
    const { velocity } = medium;
    const survey = recordedShots(parameters.shots, propagation, planning);
    const { spreads, time } = survey;
    checkSelection(selection, wavelet, survey, ['data']);
    const free = Float64Array.from(
      frozenNodes(parameters.frozen, propagation, spreads, planning),
      (held) => 1 - held,
    );
    const needs = {
      aperture: parameters.aperture,
      stop: stopFrequency(selection, wavelet, time),
      wavefields: 3,
      sharedBytes: MODEL_COPIES * free.byteLength,
    };
    const sizing = sizeShots(propagation, survey, needs, planning);
    const { aperture, history, workers } = sizing;

    return {
      seconds: sizing.sweepSeconds * (iterations + 1) * (sizing.gradientSweeps + 1),
      memoryBytes: sizing.memoryBytes,
      facts: {
        ...survey.facts,
        ...propagation.facts,
        'Source wavefield': `${formatBytes(sizing.keptBytes)} of ${sizing.kept} a shot`,
      },
      chosen: { ...propagation.chosen, aperture },
      sketch: () => [stationsOnModel(model, spreads, surfaceOverlays(surface)), ...waveletCurves(wavelet)],
      async run(context) {
        const band = passbandOf(selection, wavelet, time);
        const timing = bornTiming(wavelet, band.input, scheme.timeStep, band);
        const settings = {
          medium,
          scheme,
          timing,
          aperture,
          history,
          band,
          selection,
          weights,
          wavelet,
          directWave,
        };
        let seconds = 0;
        async function sweep(iteration: number, direction?: Vector): Promise<Sums> {
          const started = performance.now();
          const sums = await context.fold({
            task: normalShots,
            setup: { settings, direction },
            count: spreads.length,
            workers,
            item: survey.read,
            initial: {
              product: new Float64Array(free.length),
              illumination: new Float64Array(free.length),
              energies: { observed: 0, modelled: 0, cross: 0, scattered: 0 },
            },
            progress: (fraction) =>
              context.progress(
                (iteration + fraction) / (iterations + 1),
                iteration ? `Iteration ${iteration} of ${iterations}` : 'Migrating',
              ),
            absorb({ product, illumination, energies }, term) {
              if (!term) return;
              addWindow(velocity, term, product, term.gradient);
              if (term.illumination) addWindow(velocity, term, illumination, term.illumination);
              for (const key of ['observed', 'modelled', 'cross', 'scattered'] as const)
                energies[key] += term.energies?.[key] ?? 0;
            },
          });
          seconds += (workers * (performance.now() - started)) / 1000;
          return sums;
        }
        const systemOf = (gain: Vector, iteration: number): SymmetricSystem => ({
          apply: async (direction) => (await sweep(iteration, direction)).product,
          precondition: (residual) => masked(masked(residual, gain), gain),
        });

        async function begin(): Promise<Migration> {
          const { product, illumination, energies } = await sweep(0);
          const wavelength = meanWavelength(velocity.values, band.frequency);
          const gain = illuminationGain(
            [velocity.x, velocity.z],
            velocity.values,
            illumination,
            free,
            wavelength,
          );
          const likeness = Math.abs(energies.cross) / Math.sqrt(energies.observed * energies.modelled);
          if (directWave === 'subtract' && !(likeness >= LEAST_CORRELATION)) {
            context.warn(
              `Traces modelled in the migration velocity correlate with the data by only ${formatNumber(likeness, 2)}, so much of the direct wave may remain. Check the wavelet, or set directWave to mute.`,
            );
          }
          return {
            solver: startConjugate(systemOf(gain, 0), product),
            gain,
            energy: energies.scattered / 2,
            dataScale: likeness >= LEAST_CORRELATION ? energies.cross / energies.modelled : undefined,
            misfits: [1],
            seconds,
          };
        }

        const state = context.restore<Migration>('migration') ?? (await begin());
        const { solver } = state;
        seconds = state.seconds;
        if (solver.iterations > iterations) {
          throw new InputError(
            `The earlier run made ${solver.iterations} iterations. Ask for at least as many, or run without --resume.`,
            ['iterations'],
          );
        }
        const record = frameRecord(context, {
          first: 1,
          step: frameStepFor(model, iterations),
          restored: solver.iterations,
        });
        const views = (): ReturnType<typeof migrationViews> =>
          migrationViews(propagation, state, record, sizing.keptBytes);
        while (
          solver.iterations < iterations &&
          (await conjugateStep(systemOf(state.gain, solver.iterations + 1), solver))
        ) {
          state.misfits.push(1 - solver.decrease / state.energy);
          state.seconds = seconds;
          record.add(solver.iterations, reflectivityOf(propagation, state));
          context.save('migration', state);
          context.preview(views);
        }
        if (!solver.iterations) {
          throw new InputError(
            'Nothing is left of the data to image. Check that the traces are not empty, and widen `data` or change directWave.',
            ['shots'],
          );
        }
        for (const view of views()) await context.output(view);
        return {
          iterations: solver.iterations,
          misfits: state.misfits,
          dataScale: state.dataScale,
          coreSeconds: seconds,
        };
      },
    };
  },
});
