/** Method `complex-traveltime`: phase and absorption of any strength, and Gaussian beams, in smooth isotropic media. */
import { z } from 'zod';
import { InputError } from '../../data/errors';
import { advanced, field, positive } from '../../data/fields';
import type { Grid } from '../../data/grid';
import { coordinate } from '../../data/grid';
import type { Output, Overlay, Quantity } from '../../data/outputs';
import { counted, formatNumber } from '../../data/quantities';
import { extent } from '../../data/statistics';
import { gridSource, velocitySource } from '../../formats/grid-source';
import type { ReadContext } from '../../formats/trace-file';
import type { LossyModel } from '../../traveltime/media/complex/gradient';
import type { ComplexTimes, Course } from '../../traveltime/media/complex/straight-lines';
import { marchLines } from '../../traveltime/media/complex/straight-lines';
import { marchWavefronts } from '../../traveltime/media/complex/wavefronts';
import { derivativeAlong, directionsOf, rangesOf } from '../../traveltime/media/lattice';
import { nodeCount } from '../../traveltime/space';
import { defineMethod } from '../method';
import { fieldOutput, isochrons, onModel, surveyPicture, TRAVELTIME } from '../traveltime/pictures';
import { gridFact } from '../traveltime/terrain';
import { COMPLEX_EXAMPLES } from './complex-examples';
import { readStart, startField } from './complex-start';
import { memoryFor, readModel, readVelocityModel, requireEverywhere, requireSection } from './models';
import { ABSORPTION, planeSourceField, sourceIn, sourceMark } from './point-source';

const LEAST_NODES = 5;

const parameters = z.strictObject({
  model: field(velocitySource, {
    title: 'Velocity model',
    unit: 'm/s',
    description: 'Its real part. It must be smooth.',
  }),
  q: field(gridSource.optional(), {
    title: 'Q',
    description: 'The velocity is v (1 − i/(2Q)). By default there is no loss.',
  }),
  imaginaryVelocity: advanced(gridSource.optional(), {
    title: 'Imaginary velocity',
    unit: 'm/s',
    description: 'In place of Q: zero or negative.',
  }),
  source: planeSourceField,
  beam: field(
    z
      .strictObject({
        x: field(z.number(), { title: 'x', unit: 'm' }),
        z: field(z.number(), { title: 'z', unit: 'm' }),
      })
      .optional(),
    {
      title: 'Gaussian beam',
      description:
        "The imaginary part of the source's position. It points along the beam, and its length is the Rayleigh range.",
    },
  ),
  march: field(z.enum(['derivatives', 'values', 'wavefronts']).default('derivatives'), {
    title: 'March',
    labels: {
      derivatives: 'Times and their slopes, line by line',
      values: 'Times alone, line by line',
      wavefronts: 'Along lossless wavefronts, from the source',
    },
  }),
  start: startField,
  frequency: field(positive.default(30), {
    title: 'Frequency',
    unit: 'Hz',
    description: 'At which the envelope is mapped.',
  }),
  relaxation: advanced(z.number().min(0).max(1).default(0.002), {
    title: 'Relaxation',
    description: 'The share by which marched slopes are drawn to the differences of the times at each line.',
  }),
  rays: advanced(z.number().int().min(16).max(20000).default(720), {
    title: 'Rays',
    description: 'Of a march along wavefronts.',
  }),
});

type Parameters = z.output<typeof parameters>;

function readLossyModel(model: Grid, { q, imaginaryVelocity }: Parameters, context: ReadContext): LossyModel {
  requireSection(model);
  if (Math.min(model.x.count, model.z.count) < LEAST_NODES) {
    throw new InputError(
      `The model has ${gridFact(model).Grid} nodes. Give it at least ${LEAST_NODES} along each axis.`,
      ['model'],
    );
  }
  if (q && imaginaryVelocity) throw new InputError('Give either q or imaginaryVelocity.', ['q']);
  const im = q
    ? readModel(q, context, { key: ['q'], name: 'Q', like: model, above: 0 }).values.map(
        (value, node) => -model.values[node] / (2 * value),
      )
    : readModel(imaginaryVelocity ?? { value: 0 }, context, {
        key: ['imaginaryVelocity'],
        name: 'The imaginary velocity',
        like: model,
      }).values;
  requireEverywhere(model, {
    key: [q ? 'q' : 'imaginaryVelocity'],
    holds: (node) => im[node] <= 0 && -im[node] < model.values[node],
    fault: (node) => `The velocity is ${formatNumber(model.values[node])} + (${formatNumber(im[node])})i m/s`,
    remedy: 'Keep its imaginary part from 0 down to minus its real part, which is a Q of ½.',
  });
  return { x: model.x, z: model.z, re: model.values, im };
}

function firstLine(model: Grid, { axis, first }: Course): Overlay {
  const [xs, , zs] = rangesOf(model);
  const at = coordinate(model[axis], first);
  return {
    kind: 'lines',
    label: 'First line',
    lines: [axis === 'x' ? zs.map((z) => ({ x: at, z })) : xs.map((x) => ({ x, z: at }))],
  };
}

/** `axial` is the imaginary time at which the envelope is 1. */
function outputsOf(
  model: Grid,
  { re, im }: ComplexTimes,
  { frequency, axial }: { frequency: number; axial: number },
  marks: Overlay[],
): Output[] {
  const map = (
    name: string,
    title: string,
    quantity: Quantity,
    values: Float64Array,
    more: Overlay[] = [],
  ): Output =>
    fieldOutput(onModel(model, values), {
      name,
      title,
      quantity,
      role: 'model',
      overlays: [...more, ...marks],
    });
  const fronts = [isochrons(onModel(model, re))];
  const envelope = im.map((time) => Math.exp(-2 * Math.PI * frequency * (time - axial)));
  const slownesses = Object.entries({ real: re, imaginary: im }).flatMap(([part, times]) =>
    directionsOf(model).map((direction) => {
      const name = 'xyz'[direction.axis];
      return map(
        `slowness-${name}-${part}`,
        `${part === 'real' ? 'Real' : 'Imaginary'} ${name} slowness`,
        { label: 'Slowness', unit: 's/m' },
        derivativeAlong(times, direction),
      );
    }),
  );
  return [
    map('traveltime', 'Phase time', TRAVELTIME, re, fronts),
    map('absorption', 'Imaginary time', ABSORPTION, im),
    map('envelope', `Envelope at ${frequency} Hz`, { label: 'Envelope', unit: '' }, envelope, fronts),
    ...slownesses,
  ];
}

export const complexTraveltime = defineMethod({
  id: 'complex-traveltime',
  title: 'Complex traveltimes and beams',
  summary: 'Phase and absorption of any strength, and exact Gaussian beams, in a smooth isotropic medium.',
  family: 'Traveltimes',
  parameters,
  examples: COMPLEX_EXAMPLES,

  plan(given, planning) {
    const model = readVelocityModel(given.model, planning);
    const lossy = readLossyModel(model, given, planning);
    const source = sourceIn(model, given.source);
    const unused = (['beam', 'start'] as const).find((key) => given.march === 'wavefronts' && given[key]);
    if (unused)
      throw new InputError(
        `A march along wavefronts starts from a point source. Remove ${unused}, or march line by line.`,
        [unused],
      );
    const lines = given.march === 'wavefronts' ? undefined : readStart(lossy, source, given, planning);
    const marks = lines ? [firstLine(model, lines)] : [];

    return {
      seconds: 1 + nodeCount(model) * 20e-6,
      memoryBytes: memoryFor(200 * nodeCount(model), planning),
      facts: gridFact(model),
      sketch: () => [surveyPicture({ model }, [{ id: 1, source, receivers: [] }], marks)],
      async run(context) {
        context.progress(0, 'Marching');
        const times = lines
          ? {
              ...marchLines(lossy, {
                ...lines,
                relaxation: given.march === 'derivatives' ? given.relaxation : undefined,
              }),
              focused: 0,
            }
          : marchWavefronts(lossy, source, given.rays);
        if (times.focused) {
          context.warn(
            `${counted(times.focused, 'ray')} of the lossless model came to caustics and ended there, leaving gaps. Smooth the velocity to fill them.`,
          );
        }
        const imaginary = extent(times.im);
        const envelope = {
          frequency: given.frequency,
          axial: given.beam ? imaginary[0] : Math.min(0, imaginary[0]),
        };
        const outputs = outputsOf(model, times, envelope, [sourceMark(source)]);
        context.preview(() => outputs.slice(0, 3));
        for (const output of outputs) await context.output(output);
        const covered = times.re.filter(Number.isFinite).length / times.re.length;
        return { real: extent(times.re), imaginary, covered, ripple: times.ripple };
      },
    };
  },
});
