/** Method `model`: shots from p_tt / v² − ρ ∇ · (∇p / ρ) = w(t) δ(x − x_s), or from an elastic point force. */
import { z } from 'zod';
import { InputError } from '../../data/errors';
import { advanced, field, wholeCount } from '../../data/fields';
import type { Axis, Grid } from '../../data/grid';
import type { FramesOutput, GridOutput } from '../../data/outputs';
import { AMPLITUDE, frameOf, stacked } from '../../data/outputs';
import { formatNumber } from '../../data/quantities';
import { surfaceOverlays } from '../../data/surface';
import type { Spread } from '../../data/survey';
import { recordFact, shotsFact } from '../../data/survey';
import type { Device } from '../../stencil/device';
import { shotMovie } from '../../wave/movie';
import { checkStations } from '../../wave/station-checks';
import { elasticShots, shearVelocityField } from '../common/elastic';
import type { Propagation } from '../common/propagation';
import { mediumFields, planSpacePropagation, solverFields } from '../common/propagation';
import { anisotropyField, attenuationFields } from '../common/rock';
import { waveletCurves } from '../common/sketch';
import { surveyField, surveyOf } from '../common/survey';
import { refuseInVolume, spaceModelField, surveyView } from '../common/volume';
import { domeShots3d } from '../common/volume-examples';
import { waveletField } from '../common/wavelet';
import { defineMethod } from '../method';
import { foothillsShots, saltShots } from './model-examples';
import { acousticRecording, acousticShots, elasticRecording } from './recording';

const modelParameters = z.strictObject({
  model: spaceModelField,
  wavelet: waveletField,
  survey: surveyField,
  ...mediumFields,
  anisotropy: anisotropyField,
  attenuation: advanced(z.strictObject(attenuationFields).optional(), { title: 'Attenuation' }),
  elastic: advanced(
    z
      .strictObject({
        shearVelocity: shearVelocityField,
        force: field(z.enum(['z', 'x']).default('z'), {
          title: 'Force',
          labels: { z: 'Vertical', x: 'Horizontal' },
        }),
      })
      .optional(),
    {
      title: 'Elastic waves',
      description: 'Models the particle velocity from a point force, in place of pressure.',
    },
  ),
  movie: advanced(
    z
      .strictObject({
        shot: wholeCount.default(1).meta({ title: 'Shot' }),
        frames: z.number().int().min(2).max(1000).default(50).meta({ title: 'Frames' }),
      })
      .optional(),
    { title: 'Wavefield movie', description: 'Snapshots of one shot.' },
  ),
  ...solverFields,
});

function checkOptions(parameters: z.output<typeof modelParameters>, shots: number): void {
  const { movie, elastic } = parameters;
  const acousticKey = (['movie', 'anisotropy', 'attenuation'] as const).find((key) => parameters[key]);
  if (elastic && acousticKey) {
    throw new InputError(`Elastic waves are modelled without ${acousticKey}. Remove one of the two.`, [
      acousticKey,
    ]);
  }
  if (movie && movie.shot > shots) {
    throw new InputError(`There is no shot ${movie.shot} to film. Choose one from 1 to ${shots}.`, [
      'movie',
      'shot',
    ]);
  }
}

function movieOf(
  device: Device,
  { medium, scheme, wavelet, surface, toPhysical }: Propagation,
  spread: Spread,
  length: { time: Axis; frames: number },
): FramesOutput {
  const movie = shotMovie(device, { medium, scheme, spread }, wavelet, length);
  const inTrueDepth = (_: unknown, i: number): Grid => toPhysical(frameOf(movie, i), 'sinc');
  return {
    kind: 'frames',
    name: 'wavefield',
    title: `Wavefield of shot ${spread.id}`,
    role: 'field',
    quantity: AMPLITUDE,
    featured: Math.floor(movie.along.count / 3),
    overlays: surfaceOverlays(surface),
    ...movie,
    ...(surface && stacked(Array.from({ length: movie.along.count }, inTrueDepth))),
  };
}

export const model = defineMethod({
  id: 'model',
  title: 'Shot modelling',
  summary: 'Models acoustic or elastic shot gathers in a velocity model by finite differences.',
  family: 'Modelling and processing',
  parameters: modelParameters,
  examples: [saltShots, foothillsShots, domeShots3d],
  tasks: [acousticShots, elasticShots],

  plan(parameters, planning) {
    const propagation = planSpacePropagation(parameters, planning);
    const { medium, wavelet, surface } = propagation;
    const { movie, elastic } = parameters;
    refuseInVolume(propagation.model, parameters, ['movie', 'elastic']);
    const survey = surveyOf(parameters.survey, propagation.model, propagation.ground);
    const { spreads, time } = survey;
    checkOptions(parameters, spreads.length);
    // A geophone on a free surface still moves.
    checkStations(elastic ? { ...medium, top: 'absorbing' } : medium, spreads, 'survey');
    if (0.5 / time.step < wavelet.maxFrequency) {
      planning.warn(
        `Samples every ${time.step} s cut the wavelet's band at ${formatNumber(0.5 / time.step)} Hz. ` +
          `Sample every ${formatNumber(0.5 / wavelet.maxFrequency, 2)} s to keep all of it.`,
      );
    }
    const sharedBytes = propagation.model.values.byteLength * (3 + (surface ? 3 : 1) * (movie?.frames ?? 0));
    const recording = elastic
      ? elasticRecording(propagation, { ...survey, sharedBytes, ...elastic }, planning)
      : acousticRecording(propagation, { ...survey, sharedBytes }, planning);
    const stations = (): GridOutput => surveyView(propagation.model, spreads, surfaceOverlays(surface));

    return {
      ...recording,
      facts: {
        Shots: shotsFact(spreads),
        Record: recordFact(time),
        ...propagation.facts,
        ...recording.facts,
      },
      chosen: propagation.chosen,
      sketch: () => [stations(), ...waveletCurves(wavelet)],
      async run(context) {
        const metrics = await recording.run(context);
        await context.output(stations());
        if (movie) {
          const length = { time, frames: movie.frames };
          await context.output(movieOf(await context.device(), propagation, spreads[movie.shot - 1], length));
        }
        return { shots: spreads.length, ...metrics };
      },
    };
  },
});
