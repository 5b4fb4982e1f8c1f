/** Method `model`: shots from p_tt / v² − ∇²p = w(t) δ(x − x_s). */
import { z } from 'zod';
import { InputError } from '../../data/errors';
import { advanced, wholeCount } from '../../data/fields';
import type { Axis } from '../../data/grid';
import { axisEnd } from '../../data/grid';
import { AMPLITUDE, VELOCITY } from '../../data/outputs';
import { counted, formatNumber } from '../../data/quantities';
import type { Spread } from '../../data/survey';
import { gatherGrid, stationOverlays } from '../../data/survey';
import { saltModel } from '../../examples/salt';
import { apertureOf, widestAperture } from '../../wave/aperture';
import { checkStations } from '../../wave/checks';
import { layoutOf } from '../../wave/layout';
import { cropMedium } from '../../wave/medium';
import { shotMovie } from '../../wave/movie';
import { modellingClock, modellingTiming, modelShot } from '../../wave/shot';
import { allowanceFor, passSeconds, stepCounter, wavefieldBytes } from '../common/budget';
import type { Propagation } from '../common/propagation';
import { modelField, planPropagation, solverFields } from '../common/propagation';
import { surveyField, surveyOf } from '../common/survey';
import { waveletField } from '../common/wavelet';
import type { Example, Task } from '../method';
import { defineMethod } from '../method';

interface Setup extends Pick<Propagation, 'medium' | 'scheme' | 'wavelet'> {
  time: Axis;
  /** No wave can go this far beyond the stations and return in time. */
  reach: number;
}

const modelShots: Task<Setup, Spread, Float32Array> = {
  id: 'model-shot',
  async start({ medium, scheme, wavelet, time, reach }, tools) {
    const device = await tools.device();
    const timing = modellingTiming(wavelet, time, scheme.timeStep);
    return (spread) => {
      const { first, count } = apertureOf(medium.velocity.x, spread, reach);
      const advance = stepCounter(timing.clock.count, tools.progress);
      return modelShot(
        device,
        { medium: cropMedium(medium, first, count), scheme, spread, advance },
        timing,
      ) as Float32Array;
    };
  },
};

const example: Example = {
  name: 'salt-shots',
  title: 'Shots over a salt dome',
  summary: 'Three shots and a wavefield movie in folded, faulted sediments.',
  prepare: (folder) => ({
    method: 'model',
    model: folder.grid('velocity.sgy', saltModel(), VELOCITY),
    wavelet: { type: 'ricker', frequency: 15, delay: 0.1 },
    survey: {
      sources: { x: [1000, 3000, 5000], depth: 20 },
      receivers: { x: { first: 0, step: 20, count: 301 }, depth: 20 },
      duration: 2.6,
      sampleInterval: 0.004,
    },
    movie: { shot: 2, frames: 60 },
  }),
};

export const model = defineMethod({
  id: 'model',
  title: 'Acoustic modelling',
  summary: 'Models shot gathers in a velocity model by finite differences.',
  family: 'Modelling and processing',
  parameters: z.strictObject({
    model: modelField,
    wavelet: waveletField,
    survey: surveyField,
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
  }),
  examples: [example],
  tasks: [modelShots],

  plan(parameters, planning) {
    const { medium, scheme, wavelet, facts, chosen } = planPropagation(parameters, planning);
    const { velocity } = medium;
    const { movie } = parameters;
    const { spreads, time } = surveyOf(parameters.survey, velocity);
    checkStations(medium, spreads, 'survey');
    if (movie && movie.shot > spreads.length) {
      throw new InputError(
        `There is no shot ${movie.shot} to film. Choose one from 1 to ${spreads.length}.`,
        ['movie', 'shot'],
      );
    }
    if (0.5 / time.step < wavelet.maxFrequency) {
      planning.warn(
        `Samples every ${time.step} s cut the wavelet's band at ${formatNumber(0.5 / time.step)} Hz. ` +
          `Sample every ${formatNumber(0.5 / wavelet.maxFrequency, 2)} s to keep all of it.`,
      );
    }
    const clock = modellingClock(wavelet, time, scheme.timeStep);
    const reach = (scheme.absorbing.velocity * (axisEnd(clock) - clock.origin)) / 2;
    const widest = widestAperture(velocity.x, spreads, reach);
    const layout = layoutOf(cropMedium(medium, widest.first, widest.count), scheme);
    const receivers = spreads.reduce((most, spread) => Math.max(most, spread.receivers.length), 0);
    const shotBytes = wavefieldBytes(layout, clock.count, receivers) + velocity.values.byteLength;
    const sharedBytes = velocity.values.byteLength * (2 + (movie?.frames ?? 0));
    const allowance = allowanceFor({ shots: spreads.length, shotBytes, sharedBytes }, planning);

    return {
      seconds: Math.ceil(spreads.length / allowance.workers) * passSeconds(layout, clock.count, planning),
      memoryBytes: allowance.total(shotBytes),
      facts: { Survey: `${counted(spreads.length, 'shot')} of ${time.count} samples`, ...facts },
      chosen,
      async run(context) {
        const shots = context.gathers('shots', 'Modelled shots', time);
        const { traces } = await context.fold({
          task: modelShots,
          setup: { medium, scheme, wavelet, time, reach },
          count: spreads.length,
          workers: allowance.workers,
          item: (i) => spreads[i],
          initial: { traces: 0 },
          checkpoint: 'shots',
          absorb(state, samples, i) {
            const gather = { ...spreads[i], time, samples };
            shots.write(gather, state.traces);
            state.traces += gather.receivers.length;
            context.preview(() => [
              {
                kind: 'grid',
                name: 'shots',
                title: `Shot ${gather.id}`,
                role: 'gather',
                quantity: AMPLITUDE,
                grid: gatherGrid(gather),
              },
            ]);
          },
        });
        await shots.finish();
        const overlays = stationOverlays(spreads);
        await context.output({
          kind: 'grid',
          name: 'survey',
          title: 'Model and stations',
          role: 'model',
          quantity: VELOCITY,
          grid: velocity,
          overlays,
        });
        if (movie) {
          const spread = spreads[movie.shot - 1];
          const frames = shotMovie(await context.device(), { medium, scheme, spread }, wavelet, {
            time,
            frames: movie.frames,
          });
          const title = `Wavefield of shot ${spread.id}`;
          await context.output({
            kind: 'frames',
            name: 'wavefield',
            title,
            role: 'field',
            quantity: AMPLITUDE,
            featured: Math.floor(frames.along.count / 3),
            ...frames,
          });
        }
        return { shots: spreads.length, traces, timeStep: scheme.timeStep, steps: clock.count };
      },
    };
  },
});
