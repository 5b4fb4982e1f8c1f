/** Method `radar`: a common-offset radargram along a profile, in 2D or 3D (Zimmerling et al., 2018). */
import { z } from 'zod';
import { advanced, field, positive, wholeCount } from '../../data/fields';
import type { Grid } from '../../data/grid';
import { coordinates, distanceAxis } from '../../data/grid';
import type { GridOutput } from '../../data/outputs';
import { counted, formatNumber } from '../../data/quantities';
import { speedRange } from '../../reduction/medium';
import type { Matrix } from '../../numerics/dense';
import { scale } from '../../numerics/dense';
import { tracesOf } from '../../reduction/synthesis';
import { waveletField, waveletOf } from '../common/wavelet';
import { defineMethod } from '../method';
import { toleranceField } from '../reduction/convergence';
import { sectionOf } from '../reduction/properties';
import { checkInside, directionField, overlaysOf, positionFields } from '../reduction/stations';
import {
  checkedSynthesis,
  checkSampling,
  recordOf,
  subspaceNote,
  subspaces,
  sweepFields,
} from '../reduction/sweep-fields';
import { planSweep } from '../reduction/sweep-plan';
import { runSweep, sweepTask } from '../reduction/sweeps';
import { electromagneticField, readMedium } from '../reduction/wave-medium';
import { buriedCubeExample, buriedPipesExample } from './radar-examples';

const SAMPLES_PER_PERIOD = 8;

function section(name: string, title: string, grid: Grid): GridOutput {
  return {
    kind: 'grid',
    name,
    title,
    role: 'gather',
    quantity: { label: 'Electric field', unit: 'V/m' },
    grid,
  };
}

/** Removes what all traces share: the direct waves and flat layers. */
function withoutBackground(grid: Grid): Grid {
  const samples = grid.z.count;
  const background = Array.from(
    { length: samples },
    (_, i) =>
      Array.from({ length: grid.x.count }, (_, trace) => grid.values[trace * samples + i]).reduce(
        (a, b) => a + b,
      ) / grid.x.count,
  );
  return { ...grid, values: grid.values.map((value, at) => value - background[at % samples]) };
}

export const radar = defineMethod({
  id: 'radar',
  title: 'Ground-penetrating radar',
  summary:
    'Models a radargram along a profile over a 2D or 3D ground, with one reduced model for each position.',
  family: 'Electromagnetic and borehole',
  parameters: z.strictObject({
    medium: electromagneticField,
    wavelet: waveletField,
    profile: field(
      z.strictObject({
        first: field(z.number(), {
          title: 'First midpoint',
          unit: 'm',
          description: 'The profile runs along x.',
        }),
        step: field(positive, { title: 'Step', unit: 'm' }),
        count: field(wholeCount.max(100000), { title: 'Traces' }),
        y: positionFields.y,
        z: positionFields.z,
        offset: field(z.number(), {
          title: 'Offset',
          unit: 'm',
          description: 'From transmitter to receiver, along x.',
        }),
      }),
      { title: 'Profile' },
    ),
    duration: field(positive, { title: 'Duration', unit: 's', description: '20 ns is 20e-9.' }),
    direction: directionField('Of both antennas. y is broadside.', 'y'),
    sampleInterval: advanced(positive.optional(), {
      title: 'Sample interval',
      unit: 's',
      description: 'By default chosen from the wavelet.',
    }),
    aperture: advanced(positive.optional(), {
      title: 'Aperture',
      unit: 'm',
      description:
        'How far along the profile the ground matters to a trace. By default as far as an echo can come from.',
    }),
    subspace: advanced(subspaces.default('polynomial'), subspaceNote),
    tolerance: toleranceField(1e-3),
    ...sweepFields,
  }),
  examples: [buriedPipesExample, buriedCubeExample],
  tasks: [sweepTask],

  plan(parameters, planning) {
    const { profile, duration, checks } = parameters;
    const { medium, shown, quantity } = readMedium(parameters.medium, planning);
    const wavelet = waveletOf(parameters.wavelet, planning);
    const points = checkSampling(medium, wavelet.maxFrequency, 'wavelet', planning.warn);
    const sampleInterval =
      parameters.sampleInterval ?? Number((1 / (SAMPLES_PER_PERIOD * wavelet.maxFrequency)).toPrecision(1));
    const time = recordOf(duration, sampleInterval, ['duration']);
    const synthesis = checkedSynthesis(wavelet, time, ['duration'], planning.warn);
    const midpoints = distanceAxis(profile.count, profile.step, profile.first);
    const spreads = coordinates(midpoints).map((x, i) => {
      const [source, receiver] = [-0.5, 0.5].map((side) => ({
        x: x + side * profile.offset,
        y: profile.y,
        z: profile.z,
      }));
      checkInside(medium.space, source, `Transmitter ${i + 1}`, 'profile');
      checkInside(medium.space, receiver, `Receiver ${i + 1}`, 'profile');
      return { source, receivers: [receiver] };
    });
    const band = { points: synthesis.points, weights: synthesis.weights };
    const aperture = parameters.aperture ?? (speedRange(medium)[1] * duration) / 2;
    const matched = 2 * Math.PI * wavelet.peakFrequency;
    const plan = planSweep({ ...parameters, medium, band, extra: [], matched, aperture }, spreads, planning);
    const overlays = overlaysOf(
      spreads.map(({ source }) => source),
      spreads.flatMap(({ receivers }) => receivers),
    );
    const survey = sectionOf(shown, profile.y, quantity, overlays);
    const radargram = (impedances: Matrix): Grid => ({
      x: midpoints,
      z: { ...time, unit: 'ns', step: Number((1e9 * time.step).toPrecision(12)) },
      values: tracesOf(synthesis, scale(impedances, -1)),
    });

    return {
      seconds: plan.seconds,
      memoryBytes: plan.memoryBytes,
      facts: {
        Profile: `${counted(profile.count, 'trace')} of ${time.count} samples`,
        Unknowns: String(plan.unknowns),
        'Points per wavelength': formatNumber(points, 2),
      },
      chosen: { order: plan.sweep.order, sampleInterval, aperture },
      sketch: () => [survey],
      async run(context) {
        const preview = (partial: Matrix): GridOutput[] => [
          section('radargram', 'Radargram', radargram(partial)),
        ];
        const { impedances, metrics } = await runSweep(plan, context, { checks, preview });
        const grid = radargram(impedances);
        await context.output(section('radargram', 'Radargram', grid));
        if (profile.count > 2)
          await context.output(
            section('reflections', 'Radargram less its mean trace', withoutBackground(grid)),
          );
        await context.output(survey);
        return { unknowns: plan.unknowns, ...metrics };
      },
    };
  },
});
